<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h6000">
  <description>The Honeywell 6000 moves, translates, scans and edits characters, and combines bits.</description>
  <program file="program.gmap"/>
  <dump from="R" count="23"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
