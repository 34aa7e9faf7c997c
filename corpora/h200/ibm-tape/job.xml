<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Lists a BCD tape from an IBM machine, and writes it another with each record marked as paid.</description>
  <program file="program.ezc"/>
  <tape unit="1" file="input.p7b"/>
  <set name="ibm-tape" value="1,2"/>
  <expect>
    <print file="expected.txt"/>
    <tape unit="2" file="expected.p7b"/>
  </expect>
</job>
