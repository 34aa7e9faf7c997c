<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>A mistyped program loads two others by name. Errata correct it, a stub stands in for its lost routine, and a script supplies that routine's result.</description>
  <program file="ledger.argus"/>
  <errata file="errata.txt"/>
  <overlay file="sums.argus" segments="ADDUP"/>
  <overlay file="report.argus" segments="REPORT"/>
  <stub name="REBATE"/>
  <only-code/>
  <script file="operator.txt"/>
  <expect stop="exit" address="DONE">
    <console file="expected.txt"/>
  </expect>
</job>
