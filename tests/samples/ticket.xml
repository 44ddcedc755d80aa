<?xml version="1.0" encoding="UTF-8"?>
<register-automaton>
  <alphabet>
    <inputs>
      <symbol name="Ask"/>
      <symbol name="Show"><param type="int" name="p"/></symbol>
      <symbol name="Echo"><param name="p"/></symbol>
    </inputs>
    <outputs>
      <symbol name="Ticket"><param name="a"/><param name="b"/><param name="c"/></symbol>
      <symbol name="Echo"><param name="p"/></symbol>
      <symbol name="Entrée"/>
    </outputs>
  </alphabet>
  <constants><constant name="staff">7</constant><constant name="unused">8</constant></constants>
  <globals><variable name="fresh">0</variable><variable name="old">-1</variable></globals>
  <locations>
    <location name="initial" initial="true"/>
    <location name="asked"/><location name="sold"/><location name="shown"/><location name="heard"/>
  </locations>
  <transitions>
    <transition from="initial" to="asked" symbol="Ask"/>
    <transition from="asked" to="sold" symbol="Ticket" params="fresh, old, fresh">
      <guard>fresh != staff</guard>
      <assignments><assign to="fresh">__fresh__</assign><assign to="old">fresh</assign></assignments>
    </transition>
    <transition from="sold" to="shown" symbol="Show">
      <guard>p == fresh &amp;&amp; !(p == old) || p == 007</guard>
    </transition>
    <transition from="shown" to="initial" symbol="Entrée"/>
    <transition from="initial" to="heard" symbol="Echo" params="old">
      <assignments><assign to="fresh">old</assign></assignments>
    </transition>
    <transition from="heard" to="initial" symbol="Echo" params="fresh"/>
  </transitions>
</register-automaton>
