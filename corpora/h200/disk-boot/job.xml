<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>Boots from the first track of a pack, whose two records hold a program and its message.</description>
  <boot medium="disk"/>
  <disk unit="0" file="pack.dpi"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
