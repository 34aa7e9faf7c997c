<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>A program that seeks on a disc file stops with a fault, after what it had printed.</description>
  <program file="program.ezy"/>
  <expect status="1">
    <print file="expected.txt"/>
  </expect>
</job>
