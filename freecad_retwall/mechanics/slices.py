"""Many circles cut into slices at once: one row for each circle, one column for each slice.

Slices span equal angles, and are cut again where the soil, the ground or a load changes. So each
base lies in one soil, and a safety factor varies smoothly with its circle.
"""

from dataclasses import dataclass

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Indices, Mask
from freecad_retwall.mechanics.slip_ground import Ground
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

_VERTICAL = 1 - 1e-10  # the sine of the steepest base


@dataclass(frozen=True, eq=False)
class Circles:
    """Slip arcs by centre, radius and ends, in m: one entry for each in every array."""

    x: Array
    z: Array
    radius: Array
    left: Array  # the x where the arc leaves the ground
    right: Array  # and where it enters

    def __len__(self) -> int:
        return len(self.x)

    def pick(self, chosen: slice | Indices | Mask) -> "Circles":
        """The chosen circles, as a set of their own."""
        parts = (self.x, self.z, self.radius, self.left, self.right)
        return Circles(*(part[chosen] for part in parts))

    def level_at(self, x: Array) -> Array:
        """The z of each circle's lower half at its own x, in m."""
        return np.asarray(self.z - np.sqrt(np.maximum(self.radius**2 - (x - self.x) ** 2, 0.0)))


@dataclass(frozen=True, eq=False)
class Slices:
    """Rows are padded to one length with slices of no width."""

    circles: Circles
    edges: Array  # the sine of the arc's inclination at each edge
    x: Array  # of the base's middle
    width: Array
    sine: Array  # of the base's inclination; positive where the weight drives
    cosine: Array
    weight: Array  # of the soil, kN/m
    sway_moment: Array  # that weight times its depth below the centre, over the radius
    stratum: Indices
    pore_pressure: Array | None
    pond_pressure: Array | None


def cut(ground: Ground, circles: Circles, count: int, breaks: Array, sway: bool = True) -> Slices:
    """`count` slices of each circle, and more at the x of `breaks`. `sway` asks for its moment."""
    radius = circles.radius[:, None]
    edges = _edges(ground, circles, count, breaks)
    drops = np.sqrt(1 - edges * edges)
    sine, cosine = edges[:, 1:] + edges[:, :-1], drops[:, 1:] + drops[:, :-1]
    scale = 1 / np.sqrt(sine * sine + cosine * cosine)
    sine *= scale
    cosine *= scale
    width = (edges[:, 1:] - edges[:, :-1]) * radius
    x, z = circles.x[:, None] + radius * sine, circles.z[:, None] - radius * cosine

    tops_above, stress, first_moment = ground.dry.above(x, z, sway)
    if ground.wet:
        _, more_stress, more_moment = ground.wet.above(x, z, sway)
        stress, first_moment = stress + more_stress, first_moment + more_moment
    weight = stress * width
    sway_moment = weight * cosine - first_moment * width * (0.5 / radius) if sway else first_moment
    water, pond = ground.water, ground.pond
    return Slices(
        circles=circles,
        edges=edges,
        x=x,
        width=width,
        sine=sine,
        cosine=cosine,
        weight=weight,
        sway_moment=sway_moment,
        stratum=np.maximum(tops_above - 1, 0),
        pore_pressure=WATER_UNIT_WEIGHT * np.maximum(water.at(x) - z, 0.0) if water else None,
        pond_pressure=WATER_UNIT_WEIGHT * pond.at(x) if pond else None,
    )


def _edges(ground: Ground, circles: Circles, count: int, breaks: Array) -> Array:
    x, radius = circles.x[:, None], circles.radius[:, None]
    first = np.maximum((circles.left[:, None] - x) / radius, -_VERTICAL)
    last = np.minimum((circles.right[:, None] - x) / radius, _VERTICAL)
    start = np.arcsin(first)
    even = np.sin(start + (np.arcsin(last) - start) * (np.arange(1, count) / count))
    further = (np.concatenate((breaks + 0 * x, *_crossings(ground, circles)), axis=1) - x) / radius
    inside = (further > first) & (further < last)
    edges = np.concatenate((first, even, last, np.where(inside, further, last)), axis=1)
    edges.sort(axis=1, kind="stable")
    return np.asarray(edges[:, : count + 1 + int(inside.sum(axis=1).max(initial=0))])


def _crossings(ground: Ground, circles: Circles) -> list[Array]:
    """The x where each circle crosses each boundary, going down and going up; or infinity."""
    if not len(ground.boundaries):
        return []
    x, z, along_x, along_z, length = ground.boundaries.T
    to_x, to_z = circles.x[:, None] - x, circles.z[:, None] - z
    nearest = to_x * along_x + to_z * along_z
    square = circles.radius[:, None] ** 2 - (to_z * along_x - to_x * along_z) ** 2
    half = np.sqrt(np.where(square > 0, square, 1e30))
    return [
        np.where((distance >= 0) & (distance <= length), x + distance * along_x, np.inf)
        for distance in (nearest - half, nearest + half)
    ]
