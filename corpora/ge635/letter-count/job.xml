<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Counts the letters on its cards by character tallies, and reports through GESYOT.</description>
  <program file="program.gmap"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
