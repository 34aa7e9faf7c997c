<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>The primes below 200, by trial division with detract.</description>
  <program file="program.mon"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
