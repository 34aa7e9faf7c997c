<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Greatest common divisors of pairs of numbers from the keyboard.</description>
  <program file="program.mon"/>
  <keyboard file="keys.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
