<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h120">
  <description>Rule 30, a row of cells at a time, with half-add and extract on whole fields.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
