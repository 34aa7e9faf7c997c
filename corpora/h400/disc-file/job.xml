<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Posts three payments to accounts on an H-460. The call that ends each search reads the record.</description>
  <program file="program.ezy"/>
  <disk unit="2" file="accounts.hdsk"/>
  <expect>
    <console file="expected.txt"/>
    <disk unit="2" file="expected.hdsk"/>
  </expect>
</job>
