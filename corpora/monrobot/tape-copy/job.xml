<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Copies a paper tape and types it, with a hyphen for each row of bad parity.</description>
  <program file="program.mon"/>
  <paper-tape unit="2" file="input.bin"/>
  <expect>
    <print file="expected.txt"/>
    <paper-tape unit="3" file="expected.bin"/>
  </expect>
</job>
