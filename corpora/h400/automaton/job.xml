<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>A row of 48 cells in one word, each the left neighbour exclusive-or (itself or the right).</description>
  <program file="program.ezy"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
