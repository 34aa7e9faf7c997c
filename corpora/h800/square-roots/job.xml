<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1800">
  <description>Finds the square roots of 2 to 12 by Newton's method in decimal floating point, and types seven digits of each.</description>
  <program file="program.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
