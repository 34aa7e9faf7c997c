<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="ge635">
  <description>A card lister in two relocatable subprograms. lister.comdk is lister.gmap compressed; print.cards is the binary deck of print.gmap, assembled from COMDK.</description>
  <program file="lister.comdk"/>
  <library file="print.cards"/>
  <cards file="cards.txt"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
