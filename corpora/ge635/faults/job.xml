<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>The program's own fault vector takes every fault, and notes which pair of words it came through.</description>
  <program file="program.gmap"/>
  <resume count="1"/>
  <dump from="RESULT" count="15"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
