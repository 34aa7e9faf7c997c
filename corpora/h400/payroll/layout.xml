<?xml version="1.0" encoding="UTF-8"?>
<layout xmlns="urn:orthotools:descriptors" version="1">
  <description>The time cards, as deck2tape puts them on tape: eight columns to a word.</description>
  <field name="number" type="numerals" word="1" length="5"/>
  <field name="name" type="alphanumeric" word="1" start="7" length="20"/>
  <field name="hours" type="numerals" word="4" start="4" length="3" decimals="1"/>
  <field name="rate" type="numerals" word="4" start="8" length="4" decimals="2"/>
  <field name="exemptions" type="numerals" word="5" start="5" length="1"/>
  <omit field="number" equals="99999"/>
</layout>
