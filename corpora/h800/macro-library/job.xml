<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Finds greatest common divisors with macro routines from a library deck.</description>
  <program file="program.argus"/>
  <library file="library.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
