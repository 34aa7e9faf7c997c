<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Gathers three items from scattered places into one tape record, reads them back to other places, and moves items and records in memory.</description>
  <program file="program.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
