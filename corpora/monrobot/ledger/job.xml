<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Adds a year of interest to the balance on each magnetic card.</description>
  <program file="program.mon"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
