<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>A common segment and two overlays that hand control back and forth: Euclid's algorithm.</description>
  <program file="program.ezy"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
