<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h2200">
  <description>Square roots to seven places by Newton's method on the scientific unit.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
