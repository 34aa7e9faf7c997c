<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Prints the time of day at each of four interrupts of the interval timer, across midnight.</description>
  <program file="program.ezc"/>
  <set name="time" value="23:59:55"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
