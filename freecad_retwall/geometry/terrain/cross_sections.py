"""Cross-sections through a terrain's triangles."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.model.path import Terrain

SPACING = 0.25  # m, between the offsets at which a cross-section is read
Levels = NDArray[np.float64]


class TerrainSurface:
    """A terrain's triangles, prepared for many vertical cuts."""

    def __init__(self, terrain: Terrain) -> None:
        numbers = np.array(terrain.triangles).astype(int) - 1
        self._triangles = np.array(terrain.points)[numbers]
        self._low = self._triangles[:, :, :2].min(axis=1)
        self._high = self._triangles[:, :, :2].max(axis=1)
        self.steps = int(terrain.reach / SPACING)

    def cross_sections(self, cuts: Sequence[tuple[Point, Point]]) -> Levels:
        """A row for each point and step across, from `steps` in front to `steps` behind.

        Where triangles lie over each other the highest counts; where there is none, NaN.
        """
        reach = self.steps * SPACING
        points, across = np.array(cuts).transpose(1, 0, 2)
        ends = np.concatenate([points - reach * across, points + reach * across])
        near = (self._high >= ends.min(axis=0) - 0.01) & (self._low <= ends.max(axis=0) + 0.01)
        triangles = self._triangles[near.all(axis=1)]
        return np.array([self._cut(triangles, point, step) for point, step in cuts])

    def _cut(self, triangles: Levels, point: Point, across: Point) -> Levels:
        east, north = triangles[:, :, 0] - point[0], triangles[:, :, 1] - point[1]
        aside = north * across[0] - east * across[1]
        aside[np.abs(aside) < 1e-3] = 0.0  # so that a wall may end on the terrain's edge
        met = (aside.min(axis=1) <= 0) & (aside.max(axis=1) >= 0)
        aside, levels = aside[met], triangles[met, :, 2]
        offsets = (east[met] * across[0] + north[met] * across[1]) / np.dot(across, across)
        # Each edge that meets the plane gives a point; a triangle's outer two span its cut.
        following = np.roll(aside, -1, axis=1)
        crosses = aside * following <= 0
        share = aside / np.where(aside == following, 1.0, aside - following)
        offsets = offsets + share * (np.roll(offsets, -1, axis=1) - offsets)
        levels = levels + share * (np.roll(levels, -1, axis=1) - levels)
        row = np.arange(len(aside))
        first = (row, np.where(crosses, offsets, np.inf).argmin(axis=1))
        last = (row, np.where(crosses, offsets, -np.inf).argmax(axis=1))
        grid = np.arange(-self.steps, self.steps + 1)[:, None] * SPACING
        part = (grid - offsets[first]) / np.maximum(offsets[last] - offsets[first], 1e-9)
        on_cut = levels[first] + np.clip(part, 0, 1) * (levels[last] - levels[first])
        covered = (grid >= offsets[first] - 1e-6) & (grid <= offsets[last] + 1e-6)
        highest = np.where(covered, on_cut, -np.inf).max(axis=1, initial=-np.inf)
        return np.where(np.isfinite(highest), highest, np.nan)


def covered_distance(levels: Levels) -> float:
    """How far every row goes, from its first column, before a gap. Negative with none at all."""
    gaps = np.flatnonzero(np.isnan(levels).any(axis=0))
    return float((gaps[0] if len(gaps) else levels.shape[1]) - 1) * SPACING


def bridged(levels: Levels) -> Levels:
    """Straight across each hole, and level past the terrain's edge."""
    columns = np.arange(levels.shape[1])
    known = ~np.isnan(levels)
    return np.array(
        [np.interp(columns, columns[has], row[has]) for row, has in zip(levels, known, strict=True)]
    )
