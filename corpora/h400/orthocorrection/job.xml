<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Serves a tape read error itself: finds the bad word with CHP, and rebuilds it from the orthowords.</description>
  <program file="program.ezy"/>
  <tape unit="1" file="damaged.htap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
