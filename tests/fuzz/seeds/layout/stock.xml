<layout xmlns="urn:orthotools:descriptors" code="h800" header-words="1" item-words="3">
  <field name="a" type="alphanumeric" word="1" start="2" length="9"/>
  <field name="s" type="signed" word="2" decimals="2"/>
  <field name="u" type="unsigned" word="3" length="4"/>
  <field name="n" type="numerals" word="3"/>
  <field name="o" type="octal" word="3"/>
  <field name="b" type="binary" word="1" start="40" length="30" decimals="20"/>
  <only field="u" equals="0"/>
  <omit field="s" equals="1.00"/>
</layout>
