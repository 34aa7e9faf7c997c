<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Reads 2,000 scattered records of an H-460. With --stats it shows about 139 ms for each.</description>
  <program file="program.ezy"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
