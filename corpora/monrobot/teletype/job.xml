<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Prints a five-track tape on the Teletype under a heading, and punches a copy without its blanks and repeated shifts.</description>
  <program file="program.sap"/>
  <paper-tape unit="2" file="message.txt"/>
  <set name="five-track" value="1,2,3"/>
  <expect>
    <print file="expected.txt"/>
    <paper-tape unit="3" file="expected.bin"/>
  </expect>
</job>
