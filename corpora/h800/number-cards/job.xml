<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Copies a deck to the punch, with a serial number in columns 73 to 80, until the reader is empty.</description>
  <program file="program.argus"/>
  <cards file="cards.txt"/>
  <expect>
    <punch file="expected.txt"/>
  </expect>
</job>
