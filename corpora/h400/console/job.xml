<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Types decimal numbers in binary. It halts for its switches, of which 2 asks for the decimal too.</description>
  <program file="program.ezy"/>
  <cards file="cards.txt"/>
  <switch number="2"/>
  <resume count="1"/>
  <expect>
    <console file="expected-console.txt"/>
  </expect>
</job>
