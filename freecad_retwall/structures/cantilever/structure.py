"""A stem, with or without a footing, a key and a backwall, as a type of structure."""

from collections.abc import Iterator

from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.geometry.solids.supports import anchor_axes, pile_axes
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import (
    Member,
    Part,
    RetainingAssembly,
    Seat,
    WeightNames,
    sliding_planes,
)
from freecad_retwall.structures.structure_type import StructureType, register

_NAMES = {
    "footing": WeightNames(say("Weight of the footing"), say("Inertia of the footing"), "f"),
    "key": WeightNames(say("Weight of the key"), say("Inertia of the key"), "k"),
    "stem": WeightNames(say("Weight of the stem"), say("Inertia of the stem"), "s"),
    "backwall": WeightNames(say("Weight of the backwall"), say("Inertia of the backwall"), "b"),
}


@register(Wall)
class Cantilever(StructureType[Wall]):
    """A gravity wall is one with no footing, and an abutment one with a deck."""

    main_roles = ("stem", "footing")

    @property
    def name(self) -> str:
        """An abutment, or else a wall."""
        return say("Bridge abutment") if self.model.deck else say("Retaining wall")

    def assembly(self) -> RetainingAssembly:
        """From the same outlines as the solids."""
        wall, section = self.model, Section(self.model)
        weight, standing = wall.concrete.unit_weight, ("stem", "backwall")
        parts = tuple(
            Part(role, outline, weight, _NAMES[role], role in standing, role == "key")
            for role, outline in section.concrete.items()
        )
        members = {member.name: member for member in _members(section)}
        carriers = {"deck": members["stem"], "top": members.get("backwall", members["stem"])}
        seats = {
            name: Seat(on.name, wall.back_edge - on.thicknesses[1], on.thicknesses[1], on.end)
            for name, on in carriers.items()
        }
        return RetainingAssembly(
            model=wall,
            parts=parts,
            width=wall.width,
            thickness=wall.stem_foot or wall.top,
            planes=sliding_planes(wall, wall.width, section.key),
            boundary=section,
            members=members,
            seats=seats,
            key=section.key,
            piles=pile_axes(wall),
            anchors=anchor_axes(wall),
        )

    def bodies(self) -> tuple[Body, ...]:
        """Panel by panel."""
        from freecad_retwall.structures.cantilever.bodies import wall_bodies  # no check needs it

        return wall_bodies(self.model, lambda section: type(self)(section).assembly())


def _members(section: Section) -> Iterator[Member]:
    wall, stem = section.wall, section.wall.stem
    sizes = (wall.stem_foot, wall.stem_top, (stem.foot_thickness, stem.top_thickness))
    faces = ((wall.toe, stem.front_batter), (section.stem_back, -stem.back_batter))
    heads = tuple(row.level for row in wall.anchor)
    yield Member("stem", say("Stem"), "stem", "upright", *sizes, faces, heads)
    if backwall := wall.backwall:
        back = section.stem_back - stem.back_batter
        sizes = (wall.stem_top, wall.top, (backwall.thickness, backwall.thickness))
        faces = ((back - backwall.thickness, 0.0), (back, 0.0))
        yield Member("backwall", say("Backwall"), "backwall", "upright", *sizes, faces)
    heads = tuple(row.offset for row in wall.piles.row) if wall.piles else ()
    slabs = (
        ("toe", say("Toe"), wall.toe, 0.0),
        ("heel", say("Heel"), section.stem_back, wall.width),
    )
    for name, label, root, end in slabs:
        if root != end:
            depths = (wall.stem_foot - wall.underside(root), wall.stem_foot - wall.underside(end))
            yield Member(name, label, "footing", "slab", root, end, depths, jumps=heads)
    if wall.key:
        levels, width = (section.key[3][1], section.key[0][1]), wall.key.width
        yield Member("key", say("Key"), "key", "key", *levels, (width, width))
