"""A panel's ground line and the slope in front of it, from the envelope of the terrain."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from freecad_retwall.geometry.paths.panel_sites import TerrainProfile
from freecad_retwall.geometry.terrain.cross_sections import SPACING, Levels
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.loads import GroundSide
from freecad_retwall.model.path import Terrain
from freecad_retwall.model.soil import Embedment
from freecad_retwall.units.quantities import ANGLE

ROUGHNESS = 0.02  # m; smaller bumps make no corner in a ground line
STEEPEST_FRONT = 45.0  # degrees, the most that `embedment.slope` takes


def ground_line(
    behind: Sequence[float], terrain: Terrain, own: tuple[GroundSide, ...], top_thickness: float
) -> tuple[GroundSide, ...]:
    """Sides from the top's back edge. Each keeps the load of the wall's own side under it."""
    own_ends = np.array([0.0, *accumulate(side.length for side in own)])
    own_levels = np.array([0.0, *accumulate(side.rise for side in own)])
    grid = np.arange(len(behind)) * SPACING - top_thickness
    clear = np.abs(grid[:, None] - own_ends).min(axis=1) > 0.1
    distances = np.sort(np.concatenate([own_ends, grid[clear & (grid > 0)]]))
    levels = np.interp(distances, grid, behind)
    if terrain.cut_slope is not None:
        levels = np.minimum(levels, distances * math.tan(math.radians(terrain.cut_slope)))
    if terrain.filled:
        levels = np.maximum(levels, np.interp(distances, own_ends, own_levels))
    levels[0] = 0.0
    fixed = sorted({*np.searchsorted(distances, own_ends).tolist(), len(distances) - 1})
    kept = [0]
    for first, last in pairwise(fixed):
        kept += _corners(distances, levels, first, last)
    sides = []
    for first, last in pairwise(kept):
        under = int(np.searchsorted(own_ends, distances[last])) - 1
        length = round(float(distances[last] - distances[first]), 6)
        rise = round(round(float(levels[last]), 3) - round(float(levels[first]), 3), 3)
        if under < len(own):
            sides.append(replace(own[under], length=length, rise=rise))
        elif rise or last != kept[-1]:
            sides.append(GroundSide(length=length, rise=rise))
    return tuple(sides)


def _corners(distances: Levels, levels: Levels, first: int, last: int) -> list[int]:
    """The points after the first that keep the line within its roughness (Douglas and Peucker)."""
    span = slice(first, last + 1)
    chord = np.interp(distances[span], distances[[first, last]], levels[[first, last]])
    errors = np.round(np.abs(levels[span] - chord), 6)
    if errors.max() <= ROUGHNESS:
        return [last]
    worst = first + int(errors.argmax())
    return _corners(distances, levels, first, worst) + _corners(distances, levels, worst, last)


def lowest_in_front(profile: TerrainProfile, toe: float) -> float:
    """Between the path and the toe's edge, which is `toe` in front of it."""
    offsets = np.arange(len(profile.in_front)) * SPACING
    at_edge = float(np.interp(toe, offsets, profile.in_front))
    return min(at_edge, *profile.in_front[: int(toe / SPACING) + 1])


def with_front_slope(
    embedment: Embedment, profile: TerrainProfile, toe: float, level: float
) -> Embedment:
    """A berm and one slope that stay under the terrain, and under any typed slope."""
    runs = np.arange(len(profile.in_front)) * SPACING - toe
    falls = level - np.array(profile.in_front)
    below = (runs > 0) & (falls > ROUGHNESS)
    if not below.any():
        return embedment
    berms = [0.0, *runs[(runs > 0) & (runs < runs[below][0])].tolist()]
    gradients = {b: float(((falls[below] - ROUGHNESS) / (runs[below] - b)).max()) for b in berms}
    limit, most = math.tan(math.radians(STEEPEST_FRONT)), embedment.berm
    fitting = [b for b in berms if gradients[b] <= limit and (b <= most or not embedment.slope)]
    # The slope whose middle is furthest away leaves out the least soil.
    berm = max(fitting, key=lambda b: b + falls.max() / gradients[b] / 2, default=0.0)
    steepest = math.degrees(math.atan(gradients[berm]))
    if steepest > STEEPEST_FRONT:
        problem = say(
            "it falls at {angle:.0f} in front of the toe; the limit is {limit:g}.",
            angle=ANGLE(steepest),
            limit=ANGLE(STEEPEST_FRONT),
        )
        raise InputError("path.terrain", problem)
    height: float | None = max(math.ceil(float(falls.max()) * 100 - 1e-4) / 100, 0.1)
    if embedment.slope:
        height = embedment.slope_height and max(embedment.slope_height, height or 0.0)
    slope = max(math.ceil(steepest * 10 - 1e-4) / 10, embedment.slope)
    return replace(embedment, slope=slope, slope_height=height, berm=round(berm, 6))
