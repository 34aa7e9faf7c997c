<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Easytran: 1401 SPS that multiplies, rounds and edits.</description>
  <program file="program.sps"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
