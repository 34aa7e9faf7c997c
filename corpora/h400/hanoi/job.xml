<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>The towers of Hanoi: a recursive subroutine with its frames on an indexed stack.</description>
  <program file="program.ezy"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
