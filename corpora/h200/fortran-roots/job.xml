<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1200">
  <description>FORTRAN H: all the roots of a polynomial in complex arithmetic, and a real one to 16 places.</description>
  <program file="program.f"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
