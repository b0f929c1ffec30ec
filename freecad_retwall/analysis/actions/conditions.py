"""A wall with its code, loads and combinations: what every force is worked out from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

import numpy as np

from freecad_retwall.analysis.actions.applied_loads import AppliedLoad
from freecad_retwall.analysis.actions.earthquake import Earthquake
from freecad_retwall.analysis.core.combinations import Choices, Combinations, LoadSlot
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.geometry.outlines.boundary import Boundary
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.language import say
from freecad_retwall.model.soil import Soil
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import RetainingAssembly

# These give the pressure on a vertical plane, so the soil over a batter counts as a weight.
VERTICAL_PLANE_METHODS = ("rankine", "at-rest", "equivalent-fluid")


@dataclass(frozen=True)
class Conditions:
    assembly: RetainingAssembly
    earthquake: Earthquake | None
    loads: tuple[AppliedLoad, ...]
    combinations: Combinations
    samples: Mapping[str, Array] = field(default_factory=dict)

    @property
    def wall(self) -> Wall:
        """The inputs: soils, water, loads and assumptions. The shape is the assembly's."""
        return self.assembly.model

    @property
    def boundary(self) -> Boundary:
        """Where the section meets the soil."""
        return self.assembly.boundary

    @cached_property
    def section(self) -> Section:
        return Section(self.wall)

    @property
    def code(self) -> DesignCode:
        """As it was resolved for this structure."""
        return self.assembly.code

    def sampled(self, path: str, default: float) -> Numbers:
        """One value for each row where the input at `path` is being sampled."""
        return self.samples.get(path, default)

    @cached_property
    def front_level(self) -> float:
        """The ground in front, less the unplanned excavation of EN 1997-1 9.3.2.2, NTC 6.5.2.2."""
        wall, rule = self.wall, self.wall.assumptions.unplanned_excavation
        if rule == "never" or (rule == "code" and not self.code.unplanned_excavation):
            return wall.embedment.depth
        return max(wall.embedment.depth - min(0.1 * (wall.top - wall.embedment.depth), 0.5), 0.0)

    def unit_weight(self, soil: Soil, path: str, wet: bool) -> Numbers:
        """A sampled unit weight carries the saturated one with it."""
        extra = soil.wet_unit_weight - soil.unit_weight if wet else 0.0
        return self.sampled(f"{path}.unit_weight", soil.unit_weight) + extra

    def is_undrained(self, soil: Soil) -> Array:
        """1 in the rows where this soil has its undrained strength, else 0."""
        if soil.friction_angle is None or soil.undrained_strength is None:
            return np.full(len(self.combinations), float(soil.friction_angle is None))
        return self.combinations.undrained.astype(float)

    def design_strength(self, soil: Soil, path: str) -> tuple[Array, Array]:
        """tan φ and c in each row, after the soil factors."""
        factor, undrained = self.combinations.factor, self.is_undrained(soil)
        angle = self.sampled(f"{path}.friction_angle", soil.friction_angle or 0.0)
        drained = self.sampled(f"{path}.cohesion", soil.cohesion) / factor("cohesion")
        strength = self.sampled(f"{path}.undrained_strength", soil.undrained_strength or 0.0)
        return (
            (1 - undrained) * np.tan(np.radians(angle)) / factor("friction"),
            np.where(undrained, strength / factor("undrained"), drained),
        )


def is_restrained(wall: Wall) -> bool:
    return bool(wall.piles or wall.anchor) or wall.assumptions.earth_pressure == "at-rest"


def carries_fill(wall: Wall) -> bool:
    """Whether the thrust acts on a vertical plane, with soil between it and the back face."""
    return wall.heel > 0 or wall.assumptions.earth_pressure in VERTICAL_PLANE_METHODS


def is_local(load: AppliedLoad, wall: Wall, plane: float) -> bool:
    """Whether more of it lies in front of the vertical plane at this x than on the wedge behind."""
    if wall.assumptions.surcharge_on_heel == "ignored" or plane <= wall.back_edge:
        return False
    places = (plane, plane + 0.6 * wall.top)
    strips = load.strips
    if load.path.startswith("ground"):  # one side of a load that is kept apart only for sampling
        ends = list(accumulate((side.length for side in wall.ground), initial=wall.back_edge))
        strips = tuple(zip(ends, ends[1:], (side.surcharge for side in wall.ground), strict=False))
    behind = min(sum(q for near, far, q in strips if near <= x < far) for x in places)
    heavier = any(near < plane and q > behind for near, _, q in load.strips)
    return heavier or any(x < plane for x, _ in load.lines)


def load_slots(wall: Wall, loads: tuple[AppliedLoad, ...]) -> tuple[LoadSlot, ...]:
    """One for each load, in order; anchors come last, as one permanent load."""
    reach = wall.width if carries_fill(wall) else wall.back_edge
    slots = tuple(
        LoadSlot(
            load.key,
            load.label,
            load.nature,
            load.psi,
            load.on_fill,
            bool(load.between(wall.back_edge, reach)),
            is_local(load, wall, reach),
        )
        for load in loads
    )
    return (*slots, LoadSlot("anchors", say("anchors"), "permanent")) if wall.anchor else slots


def choices_of(
    wall: Wall, code: DesignCode, earthquake: Earthquake | None, loads: tuple[AppliedLoad, ...]
) -> Choices:
    soils = [*wall.backfill, *wall.foundation]
    undrained: tuple[bool, ...] = (any(soil.undrained_strength for soil in soils),)
    if any(soil.undrained_strength and soil.friction_angle is not None for soil in soils):
        undrained = (False, True)
    water, lowest = wall.water, wall.underside(wall.width)
    pervious: tuple[bool | None, ...] = (None,)
    if water and water.behind > lowest:
        pervious = (True, False) if water.fill == "worst" else (water.fill == "pervious",)
    return Choices(
        sets=code.sets,
        loads=load_slots(wall, loads),
        shaking=(earthquake.kh, earthquake.kv) if earthquake else None,
        overturning_shaking=(
            (earthquake.kh_overturning, earthquake.kv_overturning) if earthquake else None
        ),
        undrained=undrained,
        pervious=pervious,
        surcharge_on_heel=wall.assumptions.surcharge_on_heel,
        has_uplift=bool(water and (water.behind > lowest or water.front_level > 0)),
        unfactored_geometry=code.unfactored_geometry,
    )
