<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Automath-800: the temperature of a plate, by relaxation, drawn as a map on the printer.</description>
  <program file="program.f"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
