<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Refills text to 40 columns. Two coroutines, one finding words and one setting them, take turns by CSM.</description>
  <program file="program.ezc"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
