<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Bridge: a condensed 1401 deck that sieves with two index registers and changes its own addresses.</description>
  <program file="program.cd"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
