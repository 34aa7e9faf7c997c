<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Adds the digits on an eight-level tape with even parity, then rewinds and punches them without it.</description>
  <program file="program.ezc"/>
  <paper-tape unit="0" file="input.bin"/>
  <expect>
    <print file="expected.txt"/>
    <paper-tape unit="0" file="expected.bin"/>
  </expect>
</job>
