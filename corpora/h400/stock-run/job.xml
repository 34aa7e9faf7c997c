<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h400">
  <description>Three programs from one run tape, built on the library: cards to a tape file, an update
    of the stock file, and a valuation. run.htap is `hwlib new cardin.ezy update.ezy report.ezy |
    hwlib select - CARDIN UPDATE REPORT`; stock.txt shows the records of stock.htap.</description>
  <boot medium="tape"/>
  <tape unit="0" file="run.htap"/>
  <tape unit="1" file="stock.htap"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
    <console file="expected-console.txt"/>
  </expect>
</job>
