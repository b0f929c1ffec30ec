"""The circles that are possible, each named by its two ends and half the angle of its arc.

Between two ends, arcs of growing angle lie one below the other. So every limit on a circle (the
concrete, a hollow in the ground, the floor) is a limit on that angle, in closed form.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Indices
from freecad_retwall.mechanics.slices import Circles
from freecad_retwall.mechanics.slip_ground import Ground, Profile

MOST_TANGENTS = 16
CLEARANCE = 1e-6  # radians, to keep an arc on the right side of what it touches


@dataclass(frozen=True, eq=False)
class Stations:
    """Where one end of a circle may lie, as distances along the ground."""

    grid: Array  # the first trials; a search's steps are shares of these intervals
    marks: Array  # where the safety factor may have a kink: a load's edge, a slope's foot

    def refined(self, times: int) -> "Stations":
        """The same range and marks, with each interval of the grid divided so many times."""
        count = len(self.grid)
        places = np.linspace(0, count - 1, times * (count - 1) + 1)
        return Stations(np.interp(places, np.arange(count), self.grid), self.marks)


@dataclass(frozen=True, eq=False)
class Region:
    """Where a search's circles may leave and enter the ground, and what they must clear."""

    ground: Ground
    exits: Stations
    entries: Stations
    enclosed: Array  # rows of x, z: points besides the ground that an arc must pass below
    tips: Array  # rows of x, z: the ends of piles and anchors, which a circle tends to skirt
    floor: float | None = None
    least_depth: float = 0.02  # of an arc below its chord
    least_length: float = 0.0  # of the ground between its ends

    @cached_property
    def hollows(self) -> Array:
        """Rows of x, z that an arc must pass below: dips in the ground, and enclosed points."""
        soil = self.ground.tops[0]
        corners = np.column_stack((soil.x, soil.z))[1:-1]
        return np.concatenate((corners[soil.turns() > 1e-9], self.enclosed))

    @cached_property
    def tangents(self) -> Array:
        """The boundaries that an arc may graze, the longest first."""
        sides = self.ground.boundaries
        return np.asarray(sides[np.argsort(-sides[:, 4], kind="stable")[:MOST_TANGENTS]])

    @cached_property
    def _distances(self) -> Array:
        return distances_along(self.ground.tops[0])

    def chords(self, exits: Array, entries: Array) -> "Chords":
        """Between exits and entries that are given as distances along the ground, in m."""
        soil, along = self.ground.tops[0], self._distances
        if self.least_length:
            # Ends that are too close are moved apart, so that a search can follow the limit.
            short = (entries >= exits) & (entries < exits + self.least_length)
            start = np.clip(
                (exits + entries - self.least_length) / 2, 0, along[-1] - self.least_length
            )
            exits, entries = np.where(short, (start, start + self.least_length), (exits, entries))
        ends = [
            np.interp(end, along, axis) for end in (exits, entries) for axis in (soil.x, soil.z)
        ]
        return Chords(*(end[:, None] for end in ends))

    def limits(self, chords: "Chords") -> tuple[Array, Array]:
        """The least and greatest half angle, in radians. Where they cross there is no circle."""
        least = 2 * np.arctan2(self.least_depth, chords.half[:, 0])
        if len(self.hollows):
            least = np.maximum(least, chords.through(self.hollows).max(axis=1) + CLEARANCE)
        # No overhang: the centre is at least as high as both ends.
        most = np.pi / 2 - np.abs(np.arctan2(chords.rise, chords.run))[:, 0]
        if self.floor is not None:
            most = np.minimum(most, chords.touching(np.array([[0, self.floor, 1, 0]]))[:, 0])
        return least, np.where(chords.run[:, 0] > 0.01, most, -1.0)

    def last_exits(self, exits: Array, entries: Array) -> Array:
        """For each entry, the exit of the smallest circle that holds the enclosed points.

        Its centre is level with the entry. The ground is taken as level at the given exit.
        """
        soil, along = self.ground.tops[0], self._distances
        x, z = (np.interp(entries, along, axis) for axis in (soil.x, soil.z))
        run, drop = x[:, None] - self.enclosed[:, 0], z[:, None] - self.enclosed[:, 1]
        radius = ((run * run + drop * drop) / (2 * run)).max(axis=1)
        fall = z - np.interp(exits, along, soil.z)
        exit_x = x - radius - np.sqrt(np.maximum(radius**2 - fall**2, 0.0))
        return np.asarray(np.interp(exit_x - 1e-3, soil.x, along))

    def kinks(self, chords: "Chords") -> Array:
        """The half angles at which an arc grazes a boundary or a tip."""
        grazing = chords.touching(self.tangents) - CLEARANCE
        if not len(self.tips):
            return grazing
        return np.concatenate((grazing, chords.through(self.tips)), axis=1)


class Chords:
    """One row for each pair of ends."""

    def __init__(self, left_x: Array, left_z: Array, right_x: Array, right_z: Array) -> None:
        self.left_x, self.left_z, self.right_x, self.right_z = left_x, left_z, right_x, right_z
        self.run, self.rise = right_x - left_x, right_z - left_z
        self.half = np.maximum(0.5 * np.hypot(self.run, self.rise), 1e-9)
        self.middle_x, self.middle_z = left_x + 0.5 * self.run, left_z + 0.5 * self.rise

    def through(self, points: Array) -> Array:
        """The half angle of the arc through each point; -1 for one that is not between the ends."""
        x, z = points.T
        in_x, in_z = x - self.left_x, z - self.left_z
        out_x, out_z = self.right_x - x, self.right_z - z
        turn = np.arctan2(in_x * out_z - in_z * out_x, in_x * out_x + in_z * out_z)
        return np.where((in_x > 1e-9) & (out_x > 1e-9), turn, -1.0)

    def touching(self, lines: Array) -> Array:
        """The half angle of the arc tangent to each line; -1 where an end is below the line."""
        x, z, along_x, along_z = lines.T[:4]
        height = (self.middle_z - z) * along_x - (self.middle_x - x) * along_z
        shadow = 0.5 * (self.run * along_x + self.rise * along_z)
        spread = 0.5 * np.abs(self.rise * along_x - self.run * along_z)
        square = np.maximum(height * height - spread * spread, 0.0)
        angle = np.arctan2(height, shadow) + np.arctan2(np.sqrt(square), self.half)
        return np.where(height >= spread - 1e-9, angle, -1.0)

    def circles(self, angles: Array, chosen: Indices) -> Circles:
        """The circle of each half angle, on the chord that `chosen` gives for it."""
        lift = 0.5 / np.tan(angles)
        return Circles(
            x=self.middle_x[chosen, 0] - lift * self.rise[chosen, 0],
            z=self.middle_z[chosen, 0] + lift * self.run[chosen, 0],
            radius=self.half[chosen, 0] / np.sin(angles),
            left=self.left_x[chosen, 0],
            right=self.right_x[chosen, 0],
        )


def distances_along(line: Profile) -> Array:
    """From a line's start to each of its corners, in m along its sides."""
    return np.concatenate(([0.0], np.cumsum(np.hypot(np.diff(line.x), np.diff(line.z)))))


def distance_at(line: Profile, x: Array) -> Array:
    """From a line's start to its point at each x, in m along its sides."""
    return np.asarray(np.interp(x, line.x, distances_along(line)))


def arcs_of(region: Region, x: Array, z: Array, radius: Array) -> tuple[Circles, Indices]:
    """Circles given by centre and radius, and for each the index of the circle that it came from.

    A circle gives one arc for each stretch that it runs underground below its centre, or none.
    """
    soil = region.ground.tops[0]
    run, rise = np.diff(soil.x), np.diff(soil.z)
    length = np.hypot(run, rise)
    to_x, to_z = x[:, None] - soil.x[:-1], z[:, None] - soil.z[:-1]
    nearest = (to_x * run + to_z * rise) / length
    square = radius[:, None] ** 2 - ((to_z * run - to_x * rise) / length) ** 2
    half = np.sqrt(np.where(square > 0, square, 1e30))
    # Along the ground, entering the circle and leaving it alternate.
    shares = np.stack(((nearest - half) / length, (nearest + half) / length), axis=2)
    source, side, leaves = np.nonzero((shares >= -1e-9) & (shares <= 1 + 1e-9))
    share = shares[source, side, leaves]
    end_x, end_z = soil.x[side] + share * run[side], soil.z[side] + share * rise[side]
    low = end_z <= z[source] + 1e-6 * radius[source]
    pairs = (source[1:] == source[:-1]) & (leaves[1:] > leaves[:-1]) & low[1:] & low[:-1]
    first = np.flatnonzero(pairs & (end_x[1:] > end_x[:-1] + 0.01))
    kept = source[first]
    return Circles(x[kept], z[kept], radius[kept], end_x[first], end_x[first + 1]), kept
