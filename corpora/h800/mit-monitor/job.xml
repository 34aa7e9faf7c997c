<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1800">
  <description>Reads, splits and sums cards through MIT's monitor, with a work tape, a side group and a segment loaded by name. The sum is decimal 400, typed in octal.</description>
  <program file="program.argus"/>
  <cards file="cards.txt"/>
  <set name="monitor" value="mit"/>
  <expect stop="exit">
    <print file="expected.txt"/>
    <console file="expected-console.txt"/>
  </expect>
</job>
