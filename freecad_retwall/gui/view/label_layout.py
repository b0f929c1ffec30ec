"""Places for labels on the screen, in pixels with y upward, so that none covers another."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.mechanics.arrays import Array

Box = tuple[float, float, float, float]  # centre x, centre y, width, height

_GAP = 3.0
_ANGLES, _DISTANCES = (
    grid.ravel()
    for grid in np.meshgrid(np.arange(16) * math.pi / 8, (7.0, 22, 40, 62, 90, 125, 170))
)
_COST_OF_TURNING = 14.0  # each cost is in pixels of leader
_COST_OF_COVERING = 45.0


@dataclass(frozen=True)
class Wish:
    """A label of a size that wants to be near a point, on the side of `direction`."""

    point: Point
    size: Point
    direction: Point = (1.0, -0.2)
    is_tag: bool = False  # straight above its point, or nowhere


def lay_out(
    wishes: Sequence[Wish],
    screen: Point,
    taken: Sequence[Box],
    strokes: Sequence[tuple[Point, Point]],
) -> list[Point | None]:
    """Each label's centre, earlier ones first; None where it has no room or its point is unseen."""
    boxes = np.array(taken, dtype=float).reshape(-1, 4)
    ink = np.array([*_dots_on(strokes), *(wish.point for wish in wishes if not wish.is_tag)])
    centres: list[Point | None] = []
    for wish in wishes:
        centre = _best_place(wish, np.array(screen), boxes, ink.reshape(-1, 2))
        centres.append(centre)
        if centre:
            boxes = np.vstack([boxes, (*centre, *wish.size)])
    return centres


def _best_place(wish: Wish, screen: Array, boxes: Array, ink: Array) -> Point | None:
    if not (0 <= wish.point[0] <= screen[0] and 0 <= wish.point[1] <= screen[1]):
        return None
    angles, distances = _ANGLES, _DISTANCES
    if wish.is_tag:
        angles, distances = np.full(2, math.pi / 2), np.array([8.0, 12 + wish.size[1]])
    half = np.array(wish.size) / 2
    headings = np.column_stack([np.cos(angles), np.sin(angles)])
    # The label's near edge, not its centre, is at the distance.
    to_edge = np.clip(1.6 * headings, -1, 1) * half
    centres = np.array(wish.point) + headings * distances[:, None] + to_edge
    clash = np.abs(centres[:, None] - boxes[:, :2]) < half + boxes[:, 2:] / 2 + _GAP
    inside = ((centres >= half) & (centres <= screen - half)).all(axis=1)
    free = inside & ~clash.all(axis=2).any(axis=1)
    if not free.any():
        return None
    covered = (np.abs(centres[:, None] - ink) < half + _GAP).all(axis=2).sum(axis=1)
    turning = 1 - np.cos(angles - math.atan2(wish.direction[1], wish.direction[0]))
    cost = distances + _COST_OF_TURNING * turning + _COST_OF_COVERING * np.minimum(covered, 4)
    x, y = centres[np.argmin(np.where(free, cost, np.inf))]
    return float(x), float(y)


def _dots_on(strokes: Sequence[tuple[Point, Point]]) -> list[Array]:
    return [
        dot
        for start, end in strokes
        for dot in np.linspace(start, end, min(int(math.dist(start, end) / 8) + 2, 80))
    ]
