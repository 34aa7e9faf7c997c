<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>A sum, a search, a copy and a linked list by the repeats; XEC and XED; and storing registers.</description>
  <program file="program.gmap"/>
  <dump from="RESULT" count="19"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
