<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>RetWall</name>
  <description>Retaining walls, bridge abutments and footings: model them, verify them to NTC and the Eurocodes, and export IFC, drawings and a report.</description>
  <version>1.1.0</version>
  <date>2026-12-21</date>
  <!-- To list the add-on, give a real address here and a url of type "repository". The Addon
       Manager updates from that url, so a placeholder would do harm. -->
  <maintainer email="maintainers@retwall.example">RetWall maintainers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>resources/icons/retwall.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <content>
    <workbench>
      <classname>RetWallWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>resources/icons/retwall.svg</icon>
      <!-- No depend: FreeCAD 0.20 takes every one as required. Each export offers to install
           the package that it lacks. -->
      <tag>retaining wall</tag>
      <tag>geotechnics</tag>
      <tag>BIM</tag>
    </workbench>
  </content>
</package>
