<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Fibonacci numbers below 100,000,000, kept in fast registers.</description>
  <program file="program.mon"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
