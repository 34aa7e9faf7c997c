<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1200">
  <description>Prices parcels from a table of weights with TLU, after MOS has stripped each weight's zones.</description>
  <program file="program.ezc"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
