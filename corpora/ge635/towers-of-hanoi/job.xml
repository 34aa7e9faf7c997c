<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>A recursive subroutine, with a stack that a tally word keeps by AD and SD.</description>
  <program file="program.gmap"/>
  <program file="output.gmap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
