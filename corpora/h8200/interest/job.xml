<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h8200">
  <description>The character processor reads and edits savings cards, the word processor compounds their interest, and the character processor prints the result.</description>
  <program file="edit.ezc"/>
  <program file="compute.argus"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
