<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Reads, through the 204A, the reel that writer.ezy wrote on the H-400, and proves each record's orthowords.</description>
  <program file="program.ezc"/>
  <tape unit="1" file="reel.htap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
