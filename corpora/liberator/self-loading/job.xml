<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Bridge: a 1401 deck whose first part returns to its loader, which puts a second over it.</description>
  <program file="program.cd"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
