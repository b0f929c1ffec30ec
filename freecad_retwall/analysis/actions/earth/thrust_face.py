"""The plane on which the earth presses, cut into slices, and the ground that lies behind it."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from freecad_retwall.analysis.actions.applied_loads import AppliedLoad
from freecad_retwall.geometry.outlines.polygons import TOLERANCE, Point
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.mechanics.arrays import Array

_NEAREST_LINE_LOAD = 0.05  # m; any nearer, and a wedge with no friction has no maximum


@dataclass(frozen=True)
class Portion:
    """A straight part of the face. Its pressure is that on its own line, carried to the ground."""

    bottom: Point
    top: Point
    at_ground: Point

    @property
    def x_gradient(self) -> float:
        return (self.top[0] - self.bottom[0]) / (self.top[1] - self.bottom[1])

    @property
    def x_origin(self) -> float:
        return self.bottom[0] - self.x_gradient * self.bottom[1]

    @property
    def lean(self) -> float:
        """From the vertical, positive when the soil rests on it."""
        return math.atan(-self.x_gradient)


Face = tuple[Portion, ...]  # downward


def vertical_face(section: Section, foot: Point) -> Face:
    top = (foot[0], section.ground_level(foot[0]))
    return (Portion(foot, top, top),)


def stem_face(section: Section) -> Face:
    wall = section.wall
    top, foot = (wall.back_edge, wall.top), (section.stem_back, wall.stem_foot)
    if not wall.backwall or not wall.stem.back_batter:
        return (Portion(foot, top, top),)
    seat = (wall.back_edge, wall.stem_top)
    overshoot = wall.stem.back_batter / wall.stem.height * wall.backwall.height
    return Portion(seat, top, top), Portion(foot, seat, (wall.back_edge - overshoot, wall.top))


def back_face(section: Section) -> Face:
    """Of a wall with no heel, down to the underside."""
    wall = section.wall
    if not wall.stem.back_batter:
        return vertical_face(section, section.heel_end)
    if wall.stem_foot - section.heel_end[1] < TOLERANCE:
        return stem_face(section)
    at_ground = (wall.width, section.ground_level(wall.width))
    return *stem_face(section), Portion(section.heel_end, (wall.width, wall.stem_foot), at_ground)


def slice_levels(portion: Portion, interfaces: list[float], thickest: float) -> Array:
    """Downward from the portion's top, with a cut at each interface."""
    top, bottom = portion.top[1], portion.bottom[1]
    inner = [level for level in interfaces if bottom + 1e-6 < level < top - 1e-6]
    levels = [top]
    for upper, lower in pairwise([top, *inner, bottom]):
        count = max(math.ceil((upper - lower) / thickest - 1e-6), 1)
        levels += [upper + (lower - upper) * step / count for step in range(1, count + 1)]
    return np.array(levels)


@dataclass(frozen=True)
class GroundBehind:
    """The corners at which the ground or a load changes. Past the last it is level."""

    x: Array
    z: Array
    pressures: Array  # (loads, corners), characteristic, on the side that starts there
    line_loads: Array

    @property
    def gradients(self) -> Array:
        return np.append(np.diff(self.z) / np.diff(self.x), 0.0)

    def refined(self, height: float) -> "GroundBehind":
        """With more corners on sloping sides, where a layered wedge's weight is not linear."""
        count = math.ceil(math.log(max((self.x[-1] - self.x[0]) / height / 0.05, 1), 1.15))
        extra = self.x[0] + 0.05 * height * 1.15 ** np.arange(count)
        side = np.searchsorted(self.x, extra, side="right") - 1
        return self.with_corners(extra[self.gradients[side] != 0])

    def with_corners(self, extra: Array) -> "GroundBehind":
        side = np.searchsorted(self.x, extra, side="right") - 1
        clear = np.minimum(extra - self.x[side], np.append(self.x, np.inf)[side + 1] - extra)
        x = np.sort(np.append(self.x, extra[clear > 1e-3]))
        side = np.searchsorted(self.x, x, side="right") - 1
        lines = self.line_loads[:, side] * (x == self.x[side])
        return GroundBehind(x, np.interp(x, self.x, self.z), self.pressures[:, side], lines)


def ground_behind(section: Section, start: float, loads: tuple[AppliedLoad, ...]) -> GroundBehind:
    lines = [
        (index, max(x, start + _NEAREST_LINE_LOAD), force)
        for index, load in enumerate(loads)
        for x, force in load.lines
        if x >= start - TOLERANCE
    ]
    edges = [edge for load in loads for strip in load.strips for edge in strip[:2]]
    corners = [start]
    for corner in sorted([*(x for x, _ in section.ground), *edges, *(line[1] for line in lines)]):
        if corners[-1] + 1e-6 < corner < math.inf:
            corners.append(corner)
    x = np.array(corners)
    surface = np.array(section.ground)
    z = np.interp(x, surface[:, 0], surface[:, 1])
    pressures, line_loads = np.zeros((2, len(loads), len(x)))
    for index, load in enumerate(loads):
        for near, far, pressure in load.strips:
            first, last = np.searchsorted(x, (near - 2e-6, far - 2e-6))
            pressures[index, first:last] += pressure
    for index, position, force in lines:
        line_loads[index, np.searchsorted(x, position - 2e-6)] += force
    ground = GroundBehind(x, z, pressures, line_loads)
    state = np.vstack([ground.gradients, pressures])
    changes = np.append(True, (np.abs(np.diff(state)) > 1e-9).any(axis=0)) | line_loads.any(axis=0)
    return GroundBehind(x[changes], z[changes], pressures[:, changes], line_loads[:, changes])
