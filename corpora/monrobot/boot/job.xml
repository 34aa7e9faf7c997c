<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="monrobot">
  <description>Boots a program tape that is kept as a picture. At each halt the operator puts a word in A, which is typed and punched.</description>
  <boot medium="paper-tape"/>
  <script file="operator.txt"/>
  <paper-tape unit="2" file="tape.txt"/>
  <expect>
    <print file="expected.txt"/>
    <paper-tape unit="3" file="expected.bin"/>
  </expect>
</job>
