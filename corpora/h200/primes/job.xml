<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h120">
  <description>The primes below 1,000, sieved with item marks on the smallest model.</description>
  <program file="program.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
