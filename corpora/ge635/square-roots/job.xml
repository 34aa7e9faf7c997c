<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Square roots to ten places by Newton's method in double precision, in a subprogram that shares labelled common.</description>
  <program file="program.gmap"/>
  <program file="output.gmap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
