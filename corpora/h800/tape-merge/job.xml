<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Writes multiples of 7 and of 11 on two tapes, merges them onto a third, and types that one backward.</description>
  <program file="program.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
