<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Forty places of e, from its series 2 + 1/2 (1 + 1/3 (1 + ...)).</description>
  <program file="program.mon"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
