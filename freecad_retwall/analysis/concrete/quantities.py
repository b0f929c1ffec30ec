"""What a model takes to build, and what that costs at the user's unit prices."""

import math
from dataclasses import dataclass
from itertools import pairwise

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.geometry.outlines.polygons import area, clip
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.geometry.paths.panels import Panel
from freecad_retwall.geometry.solids.panel_supports import member_frames
from freecad_retwall.geometry.solids.supports import anchor_axes, pile_axes
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.cantilever.bodies import concrete_volumes
from freecad_retwall.units.measures import Quantity, Unit
from freecad_retwall.units.quantities import AREA, LENGTH, MASS, VOLUME

WORKING_SPACE = 0.5  # m, beside the toe and the heel

# By the name of each unit price.
_ITEMS = {
    "concrete": (say("Concrete"), VOLUME),
    "masonry": (say("Masonry"), VOLUME),
    "blinding": (say("Blinding"), VOLUME),
    "formwork": (say("Formed faces"), AREA),
    "steel": (say("Steel"), MASS),
    "excavation": (say("Excavation"), VOLUME),
    "fill": (say("Fill"), VOLUME),
    "pile": (say("Piles"), VOLUME),
    "anchor": (say("Anchors"), LENGTH),
}


@dataclass(frozen=True)
class Item:
    name: str  # that of its unit price
    label: str
    amount: float
    quantity: Quantity
    price: float

    @property
    def unit(self) -> str:
        return self.quantity.metric.symbol

    @property
    def cost(self) -> float:
        return self.amount * self.price


@dataclass(frozen=True)
class Quantities:
    items: tuple[Item, ...] = ()
    currency: str = ""

    @property
    def cost(self) -> float:
        return sum(item.cost for item in self.items)

    def amount(self, name: str) -> float:
        return sum(item.amount for item in self.items if item.name == name)


def quantities(result: Result) -> Quantities:
    """Of a whole wall. Empty for a footing or a slope."""
    wall = result.model
    if not isinstance(wall, Wall):
        return Quantities()
    amounts: dict[str, float] = dict.fromkeys(_ITEMS, 0.0)
    for entry in result.panels:
        for name, amount in _of_panel(entry.panel).items():
            amounts[name] += amount
    # Each joint is formed once, and so is the wall's last end.
    amounts["formwork"] += _formed_end(result.panels[-1].panel.wall)
    amounts["steel"] = bar_schedule(result).mass
    items = (
        Item(name, label, amounts[name], unit, getattr(wall.prices, name))
        for name, (label, unit) in _ITEMS.items()
    )
    return Quantities(tuple(item for item in items if item.amount > 0), wall.prices.currency)


def quantities_table(result: Result) -> ResultTable:
    found = quantities(result)
    rows = [(item.label, item.amount, item.quantity, item.price, item.cost) for item in found.items]
    return ResultTable(
        "quantities",
        say("Quantities and cost"),
        (
            Column(say("Item")),
            Column(say("Amount")),
            Column(say("Unit")),
            Column(say("Unit price"), Quantity(Unit(found.currency))),
            Column(say("Cost"), Quantity(Unit(found.currency))),
        ),
        (*rows, (say("Total"), None, None, None, found.cost)) if rows else (),
        say(
            "Excavation is the trench below the ground in front, 0.5 m wider than the base on "
            "each side. Fill closes that trench and, behind the wall, rises to the ground line."
        ),
    )


def cost_per_metre(wall: Wall, steel_mass: float = 0.0) -> float:
    """Of an endless straight wall with this steel, in kg/m. With none it is a lower bound."""
    amounts = {**amounts_per_metre(wall), "steel": steel_mass}
    return float(sum(amount * getattr(wall.prices, name) for name, amount in amounts.items()))


def amounts_per_metre(wall: Wall) -> dict[str, float]:
    """All but the steel."""
    section, drainage = Section(wall), wall.drainage
    amounts = _by_material(wall, {role: area(part) for role, part in section.concrete.items()})
    key_width = wall.key.width if wall.key else 0.0
    blinded = wall.width + 2 * drainage.blinding_projection - key_width
    amounts["blinding"] = drainage.blinding_thickness * blinded
    amounts["formwork"] = _formed_faces(wall)

    depth, heel_end = wall.embedment.depth, section.heel_end[1]
    trench = wall.width * (depth - heel_end / 2) + WORKING_SPACE * (2 * depth - heel_end)
    amounts["excavation"] = trench + amounts["blinding"] + area(section.key)
    behind = area(clip(section.backfill(wall.width + WORKING_SPACE), 1, heel_end, math.inf))
    amounts["fill"] = behind + area(section.in_front_below(depth)) + WORKING_SPACE * depth
    amounts["pile"] = sum(_pile_volume(wall) / axis.spacing for axis in pile_axes(wall))
    amounts["anchor"] = sum(
        (row.free_length + row.bond_length) / row.spacing for row in wall.anchor
    )
    return amounts


def _of_panel(panel: Panel) -> dict[str, float]:
    """Concrete as built. Under a sloping top the rest is the mean of the two ends."""
    wall = panel.wall
    ends = [amounts_per_metre(end) for end in (wall, panel.low_section) if end]
    length = panel.length_at(wall.width / 2)
    amounts = {name: length * sum(end[name] for end in ends) / len(ends) for name in ends[0]}
    amounts |= _by_material(wall, concrete_volumes(panel))
    amounts["formwork"] += _formed_end(wall)

    def count(x: float, spacing: float) -> int:
        return len(member_frames(panel, x, spacing))

    amounts["pile"] = _pile_volume(wall) * sum(count(a.head[0], a.spacing) for a in pile_axes(wall))
    amounts["anchor"] = sum(
        count(axis.head[0], axis.spacing) * math.dist(axis.head, axis.end)
        for axis in anchor_axes(wall)
    )
    return amounts


def _by_material(wall: Wall, sizes: dict[str, float]) -> dict[str, float]:
    """A masonry wall's footing and key are concrete."""
    amounts = {"concrete": 0.0, "masonry": 0.0}
    for role, size in sizes.items():
        built = wall.concrete.material == "masonry" and role in ("stem", "backwall")
        amounts["masonry" if built else "concrete"] += size
    return amounts


def _formed_faces(wall: Wall) -> float:
    """Both faces and the footing's edges. A key is cast against the ground."""
    section = Section(wall)
    edges = 2 * wall.stem_foot - section.heel_end[1]
    if wall.concrete.material == "masonry":
        return edges if wall.footing else 0.0
    front = math.hypot(wall.stem.height, wall.stem.front_batter) + wall.top - wall.stem_top
    return edges + front + sum(math.dist(*side) for side in pairwise(section.back_face))


def _formed_end(wall: Wall) -> float:
    parts = Section(wall).concrete
    return _by_material(wall, {role: area(part) for role, part in parts.items()})["concrete"]


def _pile_volume(wall: Wall) -> float:
    return math.pi * wall.piles.diameter**2 / 4 * wall.piles.length if wall.piles else 0.0
