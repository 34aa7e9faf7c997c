<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Easytran: an Autocoder report with macros, control breaks, expanded editing and summary cards.</description>
  <program file="program.aut"/>
  <library file="macros.aut"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
    <punch file="expected-punch.txt"/>
  </expect>
</job>
