<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Reads an item, a quantity and a price from each card, and punches and types the amount. In the Symbolic Assembly Program, with a correction.</description>
  <program file="program.sap"/>
  <cards file="items.txt"/>
  <expect>
    <print file="expected.txt"/>
    <punch file="expected-punch.txt"/>
  </expect>
</job>
