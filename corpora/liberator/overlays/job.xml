<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Easytran: Autocoder in two phases, with an area, and tape that carries word marks.</description>
  <program file="program.aut"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
