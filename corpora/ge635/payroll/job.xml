<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Gross pay with overtime, tax and net pay from time cards, with totals.</description>
  <program file="program.gmap"/>
  <program file="output.gmap"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
