<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Copies a BCD tape through the 436-1 as far as its tape mark, exchanging the halves of each record.</description>
  <program file="program.ezy"/>
  <tape unit="1" file="input.p7b"/>
  <tapes layout="straight"/>
  <set name="ibm-tape" value="1,2"/>
  <expect>
    <tape unit="2" file="expected.p7b"/>
  </expect>
</job>
