<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Formats a protected record on the last strip of a 253, which then refuses to overwrite it.</description>
  <program file="program.ezc"/>
  <set name="mass-memory" value="253"/>
  <expect>
    <print file="expected.txt"/>
    <disk unit="22" file="expected.hdsk"/>
  </expect>
</job>
