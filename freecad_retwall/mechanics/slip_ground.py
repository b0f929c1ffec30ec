"""The ground that slip circles cut, prepared once. The mass slides toward -x."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.mechanics.soil_column import Columns

STEP_WIDTH = 1e-5  # m: a vertical face leans this much, so that a line is a function of x
SAME_LEVEL = 1e-4  # m
MOST_CORNERS = 24  # of the ground, that get a slice's edge of their own


@dataclass(frozen=True, eq=False)
class Profile:
    """A level for each x: straight between corners, and constant past the ends."""

    x: Array
    z: Array

    @staticmethod
    def through(points: Iterable[Point]) -> "Profile":
        """From points that run left to right. A vertical step gets `STEP_WIDTH`."""
        x, z = np.array(list(points), dtype=float).T
        lean = STEP_WIDTH * np.arange(len(x))
        return Profile(np.maximum.accumulate(x - lean) + lean, z.copy())

    def at(self, x: Numbers) -> Array:
        """The level at each x, in m."""
        return np.asarray(np.interp(x, self.x, self.z))

    def under(self, other: "Profile") -> "Profile":
        """The lower of two profiles, over this one's width."""
        x = np.union1d(self.x, other.x[(other.x > self.x[0]) & (other.x < self.x[-1])])
        gap = self.at(x) - other.at(x)
        cross = np.flatnonzero(gap[:-1] * gap[1:] < 0)
        if cross.size:
            share = gap[cross] / (gap[cross] - gap[cross + 1])
            x = np.union1d(x, x[cross] + share * (x[cross + 1] - x[cross]))
        return Profile(x, np.minimum(self.at(x), other.at(x)))

    def turns(self) -> Array:
        """The change of direction at each inner corner, in radians; positive in a hollow."""
        heading = np.arctan2(self.z[1:] - self.z[:-1], self.x[1:] - self.x[:-1])
        return np.asarray(heading[1:] - heading[:-1])

    def main_corners(self, most: int) -> Array:
        """The x of the corners that shape the line most."""
        sides = np.hypot(np.diff(self.x), np.diff(self.z))
        size = np.abs(self.turns()) * np.sqrt(sides[1:] * sides[:-1])
        chosen = np.argsort(-size, kind="stable")[:most]
        return np.sort(self.x[1:-1][chosen[size[chosen] > 1e-6]])


@dataclass(frozen=True, eq=False)
class SlipLayer:
    """A stratum's top, and its total unit weights above and below the water in kN/m³."""

    top: Profile  # it is cut off by the tops above it
    unit_weight: float
    wet_unit_weight: float


@dataclass(frozen=True, eq=False)
class Ground:
    """The strata and water of a cross-section: all that no combination changes."""

    tops: tuple[Profile, ...]  # of each stratum; the first is the soil's surface
    dry: Columns
    wet: Columns | None  # what saturation adds
    water: Profile | None  # the piezometric line
    pond: Profile | None  # the depth of standing water
    surface: Profile  # where loads stand: over a wall, not under it
    corners: Array  # x
    boundaries: Array  # rows of x, z, unit x, unit z, length: the buried sides of the strata


def ground_of(
    strata: Sequence[SlipLayer],
    water: Profile | None = None,
    surface: Profile | None = None,
    covered: tuple[float, float] | None = None,
) -> Ground:
    """The strata, from the top down, tabled for slicing.

    `covered` is the range of x under a structure, whose weight includes any water on it.
    """
    tops = [strata[0].top]
    for stratum in strata[1:]:
        tops.append(tops[-1].under(stratum.top))
    dry = np.diff([0.0, *(stratum.unit_weight for stratum in strata)])
    soaked = np.diff([0.0, *(stratum.wet_unit_weight for stratum in strata)]) - dry
    wet = [
        (top.under(water), float(extra))
        for top, extra in zip(tops, soaked, strict=True)
        if water and abs(extra) > 1e-9
    ]
    return Ground(
        tops=tuple(tops),
        dry=_columns(tops, dry.tolist()),
        wet=_columns(*zip(*wet, strict=True)) if wet else None,
        water=water,
        pond=_pond(tops[0], water, covered) if water else None,
        surface=surface or tops[0],
        corners=tops[0].main_corners(MOST_CORNERS),
        boundaries=_buried_sides(tops),
    )


def _columns(lines: Sequence[Profile], weights: Sequence[float]) -> Columns:
    x = np.unique(np.concatenate([line.x for line in lines]))
    return Columns(x, np.array([line.at(x) for line in lines]), weights)


def _pond(soil: Profile, water: Profile, covered: tuple[float, float] | None) -> Profile | None:
    x = soil.under(water).x
    depth = np.maximum(water.at(x) - soil.at(x), 0.0)
    if covered:
        depth[(x > covered[0]) & (x <= covered[1])] = 0.0
    return Profile(x, depth) if depth.max() > SAME_LEVEL else None


def _buried_sides(tops: Sequence[Profile]) -> Array:
    sides: dict[tuple[float, ...], None] = {}
    for top in tops[1:]:
        corner = np.concatenate(([True], np.abs(top.turns()) > 1e-9, [True]))
        x, z = top.x[corner], top.z[corner]
        run, rise = np.diff(x), np.diff(z)
        # A straight side may run on from the surface into the ground, so test all along it.
        depth = np.maximum.reduceat(tops[0].at(top.x) - top.z, np.flatnonzero(corner)[:-1])
        depth = np.maximum(depth, tops[0].at(x[1:]) - z[1:])
        length = np.hypot(run, rise)
        rows = np.column_stack((x[:-1], z[:-1], run / length, rise / length, length))
        sides |= dict.fromkeys(map(tuple, rows[(depth > SAME_LEVEL) & (length > 1e-3)].tolist()))
    return np.array(list(sides), dtype=float).reshape(-1, 5)
