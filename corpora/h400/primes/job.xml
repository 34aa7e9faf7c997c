<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>The primes below 1000 by the sieve of Eratosthenes, twelve to a line.</description>
  <program file="program.ezy"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
