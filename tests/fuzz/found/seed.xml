<?xml version="1.0" encoding="ISO-8859-1" standalone="yes"?>
<!DOCTYPE a [<!ELEMENT a (b|c)*><!ATTLIST a x CDATA "1"><!ENTITY e "<b>&f;</b>"><!ENTITY f "t&#65;">
<!ENTITY % p "x"><!ENTITY g SYSTEM "g.xml"><!-- c --><?p i?>]>
<a x="&f;&amp;" xmlns:n='u'>&e;<![CDATA[<x>]]>text&#x41;<n:c/><!-- d --><?q?></a>
