<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h8200">
  <description>The word processor builds a table of cubes, gives it word marks and unlocks it; the character processor adds it up and prints it in place.</description>
  <program file="cubes.argus"/>
  <program file="totals.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
