<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>FORTRAN D: three integrals by Romberg's method, with functions passed as arguments.</description>
  <program file="program.f"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
