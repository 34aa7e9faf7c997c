<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Every floating-point instruction, on numbers whose results are exact.</description>
  <program file="program.gmap"/>
  <dump from="RESULT" count="21"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
