<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Numbers the messages on one line of the DATANET-30, passes them to another, and acknowledges each.</description>
  <program file="program.gmap"/>
  <line unit="0" file="input.txt"/>
  <expect stop="empty">
    <line unit="0" file="expected-0.txt"/>
    <line unit="1" file="expected-1.txt"/>
  </expect>
</job>
