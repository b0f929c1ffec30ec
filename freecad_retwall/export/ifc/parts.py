"""A model's bodies, regrouped into the things that an IFC file lists one by one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from freecad_retwall.export.ifc.classes import GROUND_ROLES, Class
from freecad_retwall.export.ifc.makeup import Makeup
from freecad_retwall.export.ifc.shapes import Colour
from freecad_retwall.geometry.solids.bodies import Body, Solid
from freecad_retwall.model.language import say
from freecad_retwall.model.materials import Concrete
from freecad_retwall.model.soil import Soil


@dataclass(frozen=True)
class Part:
    """One product of a panel: a member, a layer, a pile or an anchor."""

    makeup: Makeup  # of its panel
    role: str
    index: int  # the layer, or the row
    solids: tuple[Solid, ...]
    position: int = 0  # of a pile or an anchor in its row, from 1

    @property
    def name(self) -> str:
        """Its role's, with a number where there may be several."""
        name = self.makeup.roles[self.role].name
        if self.position:
            return say("{name} {number}", name=name, number=f"{self.index}.{self.position}")
        if self.role in ("backfill", "foundation") or self.index > 1:
            return say("{name} {number}", name=name, number=self.index)
        return name

    @property
    def ifc4(self) -> Class:
        """Its role's class, narrowed to a kind such as a pile cap."""
        usual = self.makeup.roles[self.role].ifc4
        return usual._replace(kind=self.makeup.kinds.get((self.role, self.index), usual.kind))

    @property
    def colour(self) -> Colour:
        """Its role's, but every other layer of soil is darker."""
        red, green, blue, clear = self.makeup.roles[self.role].colour
        shade = 0.82 if self.role in GROUND_ROLES and self.index % 2 == 0 else 1.0
        return round(red * shade, 3), round(green * shade, 3), round(blue * shade, 3), clear

    @property
    def soil(self) -> Soil | None:
        """What it is made of, if it is ground."""
        layers = self.makeup.soils.get(self.role)
        return layers[self.index - 1] if layers else None

    @property
    def concrete(self) -> Concrete | None:
        """What it is made of, if it bears load as a wall, a footing or a pile."""
        is_structural = self.ifc4.entity in ("IfcWall", "IfcFooting", "IfcPile")
        return self.makeup.concrete if is_structural else None

    @property
    def is_masonry(self) -> bool:
        """The piles under a masonry wall are still concrete."""
        return bool(self.concrete and self.concrete.material == "masonry" and self.role != "pile")


def parts_of(bodies: Iterable[Body], makeup: Makeup) -> Iterator[Part]:
    """Of one panel. Each pile is a part, and so is each anchor together with its bond."""
    by_identity = {(body.role, body.index): body.solids for body in bodies}
    for (role, index), solids in by_identity.items():
        if role in ("pile", "anchor"):
            bonds = [by_identity["anchor_bond", index]] if role == "anchor" else []
            for position, member in enumerate(zip(solids, *bonds, strict=True), 1):
                yield Part(makeup, role, index, member, position)
        elif solids and role != "anchor_bond":
            yield Part(makeup, role, index, solids)
