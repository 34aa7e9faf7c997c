<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1400">
  <description>Fills banks 1 and 2 of an H-1400, sums them by a routine in bank 7, and passes the sums over tape 12.</description>
  <program file="program.ezy"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
