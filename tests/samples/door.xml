<?xml version="1.0" encoding="UTF-8"?>
<register-automaton>
  <states>
    <state><id>idle</id><available-registers/></state>
    <state>
      <id>busy</id>
      <available-registers><register>1</register></available-registers>
    </state>
  </states>
  <initial-state>idle</initial-state>
  <transitions>
    <transition><from>idle</from><input>open</input><op>GFresh</op><register>1</register><to>busy</to></transition>
    <transition><from>busy</from><input>café</input><op>LFresh</op><register>1</register><to>busy</to></transition>
    <transition><from>busy</from><input>mu</input><op>Read</op><register>1</register><to>idle</to></transition>
  </transitions>
</register-automaton>
