<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Answers each ASCII character that arrives on the 281 line control with its capital.</description>
  <program file="program.ezc"/>
  <line unit="0" file="input.txt"/>
  <expect>
    <line unit="0" file="expected.txt"/>
  </expect>
</job>
