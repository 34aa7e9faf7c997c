<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h6000">
  <description>The Honeywell 6000's address registers and its other one-word instructions.</description>
  <program file="program.gmap"/>
  <dump from="R" count="37"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
