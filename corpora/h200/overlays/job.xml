<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Three segments take turns in the same storage: EX, SEG, SFX, CLEAR and GEN.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
