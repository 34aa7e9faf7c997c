<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Sends back each block that arrives on the 880 line control, behind a word of acknowledgement.</description>
  <program file="program.argus"/>
  <line unit="0" file="input.bin"/>
  <expect>
    <line unit="0" file="expected.bin"/>
  </expect>
</job>
