"""The IFC class, name and colour of the part that plays each role."""

from typing import NamedTuple

from freecad_retwall.export.ifc.exchange_file import ExchangeFile
from freecad_retwall.export.ifc.shapes import Colour
from freecad_retwall.model.language import say


class Class(NamedTuple):
    """An entity of the schema, and the object type that narrows it."""

    entity: str
    kind: str
    is_standard: bool = False  # `kind` is in the schema's list of predefined types

    @property
    def predefined_type(self) -> str:
        """The kind, where the schema lists it."""
        return self.kind if self.is_standard else "USERDEFINED"

    def in_schema(self, file: ExchangeFile) -> "Class":
        """This class of IFC4, or the civil class that IFC4X3 has in its place."""
        return _IFC4X3.get(self, self) if file.is_infrastructure else self


class Role(NamedTuple):
    """How the parts that play one role appear."""

    name: str
    ifc4: Class
    colour: Colour = (0.75, 0.75, 0.73, 0.0)


ABUTMENT = Class("IfcElementAssembly", "ABUTMENT")
_WALL = Class("IfcWall", "RETAININGWALL")
_PIPE = Class("IfcPipeSegment", "RIGIDSEGMENT", True)
_FILTER = Class("IfcGeographicElement", "DRAINAGELAYER")
_FILL = Class("IfcGeographicElement", "BACKFILL")
_STRATUM = Class("IfcGeographicElement", "STRATUM")
_WATER = Class("IfcGeographicElement", "WATER")
_IFC4X3 = {
    ABUTMENT: Class("IfcElementAssembly", "ABUTMENT", True),
    _WALL: Class("IfcWall", "RETAININGWALL", True),
    _FILTER: Class("IfcCourse", "FILTER", True),
    _FILL: Class("IfcEarthworksFill", "BACKFILL", True),
    _STRATUM: Class("IfcGeotechnicalStratum", "SOLID", True),
    _WATER: Class("IfcGeotechnicalStratum", "WATER", True),
}
_BLUE, _STEEL = (0.15, 0.35, 0.65, 0.0), (0.25, 0.30, 0.40, 0.0)
GROUND_ROLES = ("backfill", "foundation", "front_soil", "water")
ROLES = {
    "stem": Role(say("Stem"), _WALL),
    "backwall": Role(say("Backwall"), _WALL),
    "footing": Role(say("Footing"), Class("IfcFooting", "STRIP_FOOTING", True)),
    "key": Role(say("Shear key"), Class("IfcFooting", "SHEARKEY")),
    "pile": Role(say("Pile"), Class("IfcPile", "BORED", True), (0.62, 0.62, 0.60, 0.0)),
    "anchor": Role(say("Ground anchor"), Class("IfcTendon", "STRAND", True), _STEEL),
    "blinding": Role(say("Blinding"), Class("IfcSlab", "BLINDING"), (0.52, 0.52, 0.50, 0.0)),
    "drainage": Role(say("Drainage layer"), _FILTER, (0.60, 0.66, 0.68, 0.3)),
    "drain_pipe": Role(say("Drain pipe"), _PIPE, _BLUE),
    "weep_hole": Role(say("Weep holes"), Class("IfcPipeSegment", "WEEPHOLE"), _BLUE),
    "backfill": Role(say("Backfill"), _FILL, (0.85, 0.72, 0.47, 0.6)),
    "foundation": Role(say("Foundation soil"), _STRATUM, (0.60, 0.47, 0.33, 0.6)),
    "front_soil": Role(say("Ground in front"), _STRATUM, (0.68, 0.58, 0.40, 0.6)),
    "water": Role(say("Water"), _WATER, (0.30, 0.58, 0.88, 0.75)),
}


def further_role(role: str, in_ground: bool) -> Role:
    """For a part of an assembly that `ROLES` lacks: a wall, or below the underside a footing."""
    kind = Class("IfcFooting" if in_ground else "IfcWall", role.upper().replace("_", ""))
    return Role(say(role.replace("_", " ").capitalize()), kind)
