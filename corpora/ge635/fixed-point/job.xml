<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>The arithmetic, Boolean and shift instructions on A, Q and the pair AQ.</description>
  <program file="program.gmap"/>
  <dump from="RESULT" count="43"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
