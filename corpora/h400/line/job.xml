<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1400">
  <description>Answers each block that arrives on a 480 line control with its halves exchanged.</description>
  <program file="program.ezy"/>
  <line unit="1" file="input.bin"/>
  <expect>
    <line unit="1" file="expected.bin"/>
  </expect>
</job>
