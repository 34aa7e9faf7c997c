<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Enciphers cards by translation: MAT for ROT13, and MIT for a Polybius square.</description>
  <program file="program.ezc"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
