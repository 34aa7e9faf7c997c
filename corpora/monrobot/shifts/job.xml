<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Each shift, and a signed product, on the large drum.</description>
  <program file="program.mon"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
