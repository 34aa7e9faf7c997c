<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Calls a routine in a listing of MIT's layout that has two mistyped cards, from a driver in Honeywell's.</description>
  <program file="program.argus"/>
  <program file="driver.argus"/>
  <keep-going/>
  <start address="DRIVE"/>
  <dump from="THE SUM" count="1"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
