<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Copies paper tape, setting the eighth channel so that every frame has even parity.</description>
  <program file="program.ezy"/>
  <paper-tape unit="1" file="input.bin"/>
  <expect>
    <paper-tape unit="1" file="expected.bin"/>
  </expect>
</job>
