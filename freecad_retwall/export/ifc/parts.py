"""A model's bodies, regrouped into the things that an IFC file lists one by one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from freecad_retwall.export.ifc.classes import NAMES
from freecad_retwall.geometry.solids.bodies import Body, Solid
from freecad_retwall.model.language import say


@dataclass(frozen=True)
class Part:
    role: str
    panel: int
    index: int  # the layer, or the row
    solids: tuple[Solid, ...]
    position: int = 0  # of a pile or an anchor in its row, from 1

    @property
    def key(self) -> str:
        return f"panel {self.panel}/{self.role} {self.index}.{self.position}"

    @property
    def name(self) -> str:
        name = NAMES[self.role]
        if self.position:
            return say("{name} {number}", name=name, number=f"{self.index}.{self.position}")
        if self.role in ("backfill", "foundation") or self.index > 1:
            return say("{name} {number}", name=name, number=self.index)
        return name


def parts_of(bodies: Iterable[Body]) -> Iterator[Part]:
    """Each pile is a part, and so is each anchor together with its bond."""
    by_identity = {(body.role, body.panel, body.index): body.solids for body in bodies}
    for (role, panel, index), solids in by_identity.items():
        if role == "pile":
            members: Iterable[tuple[Solid, ...]] = zip(solids, strict=True)
        elif role == "anchor":
            members = zip(solids, by_identity["anchor_bond", panel, index], strict=True)
        else:
            if solids and role != "anchor_bond":
                yield Part(role, panel, index, solids)
            continue
        for position, member in enumerate(members, 1):
            yield Part(role, panel, index, member, position)
