<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Extends price cards with overlapped reading and punching, and recovers from an error of each device.</description>
  <program file="program.ezy"/>
  <cards file="cards.txt"/>
  <set name="read-error" value="3"/>
  <set name="punch-error" value="1"/>
  <expect>
    <punch file="expected-punch.txt"/>
    <console file="expected-console.txt"/>
  </expect>
</job>
