"""A further type of wall, with a part of a role that RetWall does not know."""

from dataclasses import replace

from freecad_retwall.geometry.outlines.section import rectangle
from freecad_retwall.geometry.paths.panels import Frame
from freecad_retwall.geometry.solids.bodies import Body, Prism
from freecad_retwall.model.fields import number
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import Part, WeightNames
from freecad_retwall.structures.cantilever.structure import Cantilever


class ShelvedWall(Wall):
    reach: float = number("Reach", "m", 0.1, 5, "Of the shelf.", default=1.0)


class Shelved(Cantilever):
    def outline(self):
        return rectangle(1.5, 2.0, 1.5 + self.model.reach, 2.2)

    def assembly(self):
        plain = super().assembly()
        shelf = Part("shelf", self.outline(), 25.0, WeightNames("Shelf", "Shelf's inertia", "h"))
        return replace(plain, parts=(*plain.parts, shelf))

    def bodies(self):
        plain = [body for body in super().bodies() if body.role != "shelf"]
        return (*plain, Body("shelf", 1, 1, (Prism(self.outline(), Frame(), self.model.length),)))
