<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Writes one area across the end of a zone of the drum, and reads its three sectors back singly.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
    <disk unit="11" file="expected.hdsk"/>
  </expect>
</job>
