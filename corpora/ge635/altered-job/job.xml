<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>A whole job with control cards: ALTER corrects the source, and the data follows $ DATA.</description>
  <program file="program.gmap"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
