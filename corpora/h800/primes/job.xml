<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Prints the primes below 1000, ten to a line, by the sieve of Eratosthenes.</description>
  <program file="program.argus"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
