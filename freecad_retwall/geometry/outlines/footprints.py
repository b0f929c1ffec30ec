"""Outlines in plan that must not run into each other."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from freecad_retwall.geometry.outlines.polygons import Polygon

TOUCHING = 1e-4  # m
Corners = NDArray[np.float64]


def overlapping(outlines: Sequence[Polygon]) -> list[tuple[int, int]]:
    """The pairs of anticlockwise outlines that share more than an edge."""
    corners = [np.array(outline) - outlines[0][0] for outline in outlines]
    low = np.array([outline.min(axis=0) for outline in corners]) + TOUCHING
    high = np.array([outline.max(axis=0) for outline in corners]) - TOUCHING
    pairs = []
    for first, outline in enumerate(corners):
        near = ((low[first + 1 :] < high[first]) & (high[first + 1 :] > low[first])).all(axis=1)
        for second in (first + 1 + np.flatnonzero(near)).tolist():
            if _overlap(outline, corners[second]):
                pairs.append((first, second))
    return pairs


def _overlap(first: Corners, second: Corners) -> bool:
    if (_straddles(first, second) & _straddles(second, first).T).any():
        return True
    return _reaches_into(first, second) or _reaches_into(second, first)


def _edges(outline: Corners) -> tuple[Corners, Corners]:
    """Each edge's run, and its unit normal into the outline."""
    runs = np.concatenate([outline[1:], outline[:1]]) - outline
    return runs, runs[:, ::-1] * (-1, 1) / np.hypot(*runs.T)[:, None]


def _straddles(outline: Corners, other: Corners) -> NDArray[np.bool_]:
    """Whether each edge's line has the ends of each of the other's edges on its two sides."""
    before = ((other[None] - outline[:, None]) * _edges(outline)[1][:, None]).sum(axis=2)
    after = np.concatenate([before[:, 1:], before[:, :1]], axis=1)
    crossing: NDArray[np.bool_] = (before * after < 0) & (
        np.minimum(abs(before), abs(after)) > TOUCHING
    )
    return crossing


def _reaches_into(outline: Corners, other: Corners) -> bool:
    """Edges that lie along each other never cross, so test a point just inside each edge too."""
    runs, inward = _edges(outline)
    x, y = (outline + runs / 2 + 10 * TOUCHING * inward).T[:, :, None]
    (x1, y1), (east, north) = other.T, _edges(other)[0].T
    spans = (y1 > y) != (np.roll(y1, -1) > y)
    beyond = x < x1 + (y - y1) * east / np.where(north == 0, 1.0, north)
    return bool(((spans & beyond).sum(axis=1) % 2).any())
