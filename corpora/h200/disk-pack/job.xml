<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Formats two linked tracks of a pack from cards, rewrites one record, and lists them all.</description>
  <program file="program.ezc"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
    <disk unit="0" file="expected.dpi"/>
  </expect>
</job>
