<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Merges two sorted half-inch tapes onto a third, then rewinds and lists it.</description>
  <program file="program.ezc"/>
  <tape unit="1" file="east.mti"/>
  <tape unit="2" file="west.mti"/>
  <expect>
    <print file="expected.txt"/>
    <tape unit="3" file="expected.mti"/>
  </expect>
</job>
