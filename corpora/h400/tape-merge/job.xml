<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Writes two sorted decks to tapes 1 and 2, merges them onto tape 3 and lists that.</description>
  <program file="program.ezy"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
