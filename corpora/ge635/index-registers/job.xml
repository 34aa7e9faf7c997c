<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Every index-register instruction on each of the eight registers, from one macro.</description>
  <program file="program.gmap"/>
  <dump from="RESULT" count="32"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
