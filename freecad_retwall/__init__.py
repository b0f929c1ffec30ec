"""RetWall: retaining walls, bridge abutments and footings. FreeCAD imports this at start-up."""

__version__ = "1.1.0"
