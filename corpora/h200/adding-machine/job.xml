<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>A dialogue at the console; switch 1 asks for a running total.</description>
  <program file="program.ezc"/>
  <keyboard file="keys.txt"/>
  <switch number="1"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
