<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h2200">
  <description>A supervisor runs a relocated program under protection, serves its calls, and stops it when it strays.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
