<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>A weekly payroll: overtime, tax, an edited register, and a card punched for each cheque.</description>
  <program file="program.ezc"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
    <punch file="expected-punch.txt"/>
  </expect>
</job>
