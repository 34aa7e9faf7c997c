<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Two hundred digits of pi, four at a time, by the spigot of Rabinowitz and Wagon.</description>
  <program file="program.gmap"/>
  <program file="output.gmap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
