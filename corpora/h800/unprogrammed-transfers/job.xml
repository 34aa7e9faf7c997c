<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Provokes overflow, a division by zero, both exponent faults and a tape record with false orthowords; each handler types its name.</description>
  <program file="program.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
