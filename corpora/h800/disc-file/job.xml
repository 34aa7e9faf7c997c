<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h800">
  <description>Writes three squares to records that follow each other on an H-860, and adds them as it reads them back.</description>
  <program file="program.argus"/>
  <set name="disc" value="FA"/>
  <expect>
    <console file="expected.txt"/>
    <disk unit="FA" file="expected.hdsk"/>
  </expect>
</job>
