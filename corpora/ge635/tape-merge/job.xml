<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>Two sorted files go from cards to tape, are merged onto a third, and that is printed.</description>
  <program file="program.gmap"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
