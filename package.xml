<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>RetWall</name>
  <description>Retaining walls, bridge abutments and footings: model them, verify them to NTC and the Eurocodes, and export IFC, drawings and a report.</description>
  <version>1.1.0</version>
  <date>2026-12-21</date>
  <!-- A placeholder: see "Listing in the Addon Index" in docs/install.md. -->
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
      <tag>retaining wall</tag>
      <tag>geotechnics</tag>
      <tag>BIM</tag>
    </workbench>
    <!-- The Addon Manager of 0.20 takes every dependency as required, but skips an item that is
         for a later FreeCAD. ifcopenshell is not among the packages that it may install. -->
    <other>
      <name>RetWall exports</name>
      <freecadmin>1.1.0</freecadmin>
      <depend type="python" optional="true">ezdxf</depend>
      <depend type="python" optional="true">matplotlib</depend>
      <depend type="python" optional="true">python-docx</depend>
    </other>
  </content>
</package>
