<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h6000">
  <description>The Honeywell 6000 works out an invoice line in decimal, and a third in floating decimal.</description>
  <program file="program.gmap"/>
  <dump from="R" count="13"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
