<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>The primes below 1,000, by a sieve kept in the bits of 28 words.</description>
  <program file="program.gmap"/>
  <program file="output.gmap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
