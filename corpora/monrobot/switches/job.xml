<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Adds up the weights of the intervention switches that are on: 1, 3 and 8.</description>
  <program file="program.mon"/>
  <switch number="1"/>
  <switch number="3"/>
  <switch number="8"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
