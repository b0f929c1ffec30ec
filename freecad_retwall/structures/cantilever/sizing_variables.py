"""The sections that may be built: each dimension in its steps, within the user's limits."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freecad_retwall.mechanics.arrays import Array, Mask
from freecad_retwall.model.reinforcement import is_reinforced
from freecad_retwall.model.sizing import Sizing
from freecad_retwall.model.wall import Wall

Steps = NDArray[np.int64]  # a row for each section: which value of each dimension it has
SHALLOWEST_KEY = 0.2  # m
SLACK = 1e-6  # m


class Dimensions(NamedTuple):
    """What sizing may change, in metres."""

    toe: float
    heel: float
    footing_thickness: float
    top_thickness: float
    front_batter: float
    back_batter: float
    key_depth: float


@dataclass(frozen=True)
class Limits:
    """In metres. `behind` and `in_front` are from the front edge of the stem's top."""

    behind: float
    in_front: float
    least_width: float
    width: float
    stem_thickness: float

    def admit(self, sections: Array) -> Mask:
        """Which rows of dimensions keep within them."""
        toe, heel, _, top, front, back, _ = sections.T
        width = toe + front + top + back + heel
        admitted: Mask = (
            (top + back + heel <= self.behind + SLACK)
            & (toe + front <= self.in_front + SLACK)
            & (front + top + back <= self.stem_thickness + SLACK)
            & (width >= self.least_width - SLACK)
            & (width <= self.width + SLACK)
        )
        return admitted


@dataclass(frozen=True)
class Candidates:
    """Every section that may be tried."""

    values: tuple[tuple[float, ...], ...]  # of each of the `Dimensions`, rising
    limits: Limits

    @cached_property
    def counts(self) -> Steps:
        """How many values each dimension has."""
        return np.array([len(values) for values in self.values], dtype=np.int64)

    def sections(self, steps: Steps) -> Array:
        """The dimensions of each row of steps."""
        return np.column_stack([np.take(v, at) for v, at in zip(self.values, steps.T, strict=True)])

    def nearest(self, dimensions: Dimensions) -> Steps:
        """The steps of the candidate that is most like a section."""
        pairs = zip(self.values, dimensions, strict=True)
        return np.array([np.abs(np.subtract(v, wanted)).argmin() for v, wanted in pairs], np.int64)

    def with_key(self, sizing: Sizing) -> "Candidates":
        """The same, with a key of each depth that is allowed."""
        least = min(SHALLOWEST_KEY, sizing.maximum_key_depth)
        depths = _stepped(least, sizing.maximum_key_depth, sizing.length_step)
        return replace(self, values=(*self.values[:-1], depths))


def dimensions_of(wall: Wall) -> Dimensions:
    """Those that a wall has now."""
    stem, key_depth = wall.stem, wall.key.depth if wall.key else 0.0
    batters = (stem.front_batter, stem.back_batter)
    return Dimensions(wall.toe, wall.heel, wall.stem_foot, stem.top_thickness, *batters, key_depth)


def locked_dimensions(wall: Wall, sizing: Sizing) -> set[str]:
    """A bridge's seat is set by its bearings, and only one face's batter is ever sized."""
    face = sizing.battered_face
    if face == "automatic":
        face = "front" if wall.stem.front_batter > wall.stem.back_batter else "back"
    locks = {
        "toe": sizing.lock_toe or not wall.footing,
        "heel": sizing.lock_heel or not wall.footing,
        "footing_thickness": sizing.lock_footing_thickness or not wall.footing,
        "top_thickness": sizing.lock_top_thickness or bool(wall.deck or wall.backwall),
        "front_batter": sizing.lock_batter or face != "front",
        "back_batter": sizing.lock_batter or face != "back",
        "key_depth": sizing.lock_key,
    }
    return {name for name, is_locked in locks.items() if is_locked}


def grid_of(section: Wall, sizing: Sizing, locked: set[str]) -> Candidates:
    """With no key, unless one is locked."""
    own = dimensions_of(section)
    width = sizing.maximum_width or max(1.0 + 1.5 * section.top, section.width)
    thickest = sizing.maximum_thickness or max(0.3 + section.top / 6, own.footing_thickness)
    stem, stem_step = width, sizing.length_step
    if section.footing and is_reinforced(section):
        top = own.top_thickness if "top_thickness" in locked else sizing.minimum_top_thickness
        automatic = max(thickest, top + section.top / 8, section.stem.foot_thickness)
        stem, stem_step = sizing.maximum_thickness or automatic, sizing.thickness_step
    stem = min(stem, 15.0)
    free = (
        _stepped(0.0, min(width, 20.0), sizing.length_step),
        _stepped(0.0, min(width, 30.0), sizing.length_step),
        _stepped(sizing.minimum_footing_thickness, min(thickest, 6.0), sizing.thickness_step),
        _stepped(sizing.minimum_top_thickness, stem, sizing.thickness_step),
        _stepped(0.0, stem, stem_step),
        _stepped(0.0, stem, stem_step),
        (0.0,),
    )
    values = tuple(
        (size,) if name in locked else choices
        for name, size, choices in zip(Dimensions._fields, own, free, strict=True)
    )
    limits = Limits(
        behind=sizing.boundary_behind or math.inf,
        in_front=math.inf if sizing.boundary_in_front is None else sizing.boundary_in_front,
        least_width=_least_width(section, "key_depth" in locked),
        width=width,
        stem_thickness=stem,
    )
    return Candidates(values, limits)


def _least_width(section: Wall, keeps_key: bool) -> float:
    """Rows of piles stay where they are, measured from the toe, and so does a key's offset."""
    width = section.key.width + (section.key.offset or 0) if section.key and keeps_key else 0.0
    if piles := section.piles:
        offsets = [row.offset for row in piles.row]
        edge = min(min(offsets), section.width - max(offsets))
        width = max(width, max(offsets) + edge)
    return width


def _stepped(least: float, most: float, step: float) -> tuple[float, ...]:
    count = max(math.floor((most - least) / step + SLACK), 0)
    return tuple(round(least + index * step, 6) for index in range(count + 1))
