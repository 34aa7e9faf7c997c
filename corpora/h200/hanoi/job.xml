<?xml version="1.0" encoding="UTF-8"?>
<job xmlns="urn:orthotools:descriptors" version="1" model="h200">
  <description>The Towers of Hanoi by recursion, with a stack made of macros from a library deck.</description>
  <program file="program.ezc"/>
  <library file="stack.ezc"/>
  <expect>
    <print file="expected.txt"/>
  </expect>
</job>
