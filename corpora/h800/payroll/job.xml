<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Reads time cards from behind the deck, and prints gross pay, tax and net pay in cents, with totals.</description>
  <program file="program.argus"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
