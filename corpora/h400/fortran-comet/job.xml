<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Automath-400: a comet's path, from Kepler's equation by Newton's method.</description>
  <program file="program.f"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
