<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h1800">
  <description>The binary, unnormalized and extended floating-point instructions, on numbers whose results are exact. Remarks give the arithmetic.</description>
  <program file="program.argus"/>
  <expect>
    <console file="expected.txt"/>
  </expect>
</job>
