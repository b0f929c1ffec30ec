"""What is already on the paper, so that new text can keep clear of it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from freecad_retwall.export.drawing.plane import (
    Box,
    Segment,
    between,
    box_around,
    contains,
    crosses,
    intersect,
)
from freecad_retwall.geometry.outlines.polygons import Polygon

CELL = 12.0  # mm
FORBIDDEN = math.inf
_ACROSS_TEXT = 60.0  # the cost of a leader through text, as mm of detour
_ACROSS_LEADER = 8.0
_ON_SOLID = 40.0


class Occupancy:
    """Text, lines and solids, in a grid. A cost is in mm of detour that would avoid it."""

    def __init__(self) -> None:
        self._texts: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._lines: dict[tuple[int, int], list[tuple[Segment, float]]] = defaultdict(list)
        self._solids: list[tuple[Box, Polygon]] = []
        self._leaders: list[Segment] = []

    def add_text(self, box: Box) -> None:
        """No later text may overlap this box."""
        for cell in _cells(box):
            self._texts[cell].append(box)

    def add_line(self, segment: Segment, cost: float) -> None:
        """Later text across it pays this cost."""
        steps = math.ceil(math.dist(*segment) / CELL) or 1
        stops = [between(*segment, step / steps) for step in range(steps + 1)]
        for cell in {cell for piece in pairwise(stops) for cell in _cells(box_around(piece))}:
            self._lines[cell].append((segment, cost))

    def add_leader(self, segment: Segment) -> None:
        """Later text and leaders both pay to cross it."""
        self._leaders.append(segment)
        self.add_line(segment, _ACROSS_TEXT)

    def add_solid(self, outline: Polygon) -> None:
        """Later text pays to stand inside it."""
        self._solids.append((box_around(outline), outline))

    def cost_of_text(self, box: Box) -> float:
        """For the lines that it crosses and any solid under it; infinite on other text."""
        cells = list(_cells(box))
        if any(box.overlaps(other) for cell in cells for other in self._texts.get(cell, ())):
            return FORBIDDEN
        near = {entry for cell in cells for entry in self._lines.get(cell, ())}
        middle = box.middle
        buried = any(b.overlaps(box) and contains(outline, middle) for b, outline in self._solids)
        return sum(cost for segment, cost in near if crosses(segment, box)) + buried * _ON_SOLID

    def cost_of_leader(self, segment: Segment) -> float:
        """For the text and the leaders that it crosses."""
        near = {box for cell in _cells(box_around(segment)) for box in self._texts.get(cell, ())}
        texts = sum(crosses(segment, box) for box in near)
        leaders = sum(intersect(segment, other) for other in self._leaders)
        return texts * _ACROSS_TEXT + leaders * _ACROSS_LEADER


def _cells(box: Box) -> Iterator[tuple[int, int]]:
    for column in range(int(box.left // CELL), int(box.right // CELL) + 1):
        for row in range(int(box.bottom // CELL), int(box.top // CELL) + 1):
            yield column, row
