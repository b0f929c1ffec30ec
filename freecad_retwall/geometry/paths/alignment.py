"""A path as lines and arcs, measured by chainage in plan."""

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from freecad_retwall.geometry.outlines.polygons import Line, Point
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.path import PathPoint, WallPath
from freecad_retwall.units.quantities import ANGLE, LENGTH, SMALL_LENGTH

SAGITTA = 0.005  # m; the most that a facet strays from its arc
SAME_POINT = 0.001  # m
SHORTEST_LEG = 0.02  # m
LONGEST_PATH = 50_000.0  # m
SHARPEST_CORNER = math.radians(150)


@dataclass(frozen=True)
class Leg:
    """One straight line or circular arc of a path."""

    start: float  # chainage
    length: float
    origin: Point
    heading: float  # radians at the start, anticlockwise from x
    turn: float  # radians over its length, positive to the left
    levels: tuple[float, float]

    @property
    def end(self) -> float:
        """The chainage at which it stops, in m."""
        return self.start + self.length

    @property
    def radius(self) -> float:
        """In m; infinite on a straight."""
        return self.length / abs(self.turn) if self.turn else math.inf

    def point(self, chainage: float) -> Point:
        """The x and y in plan at a chainage."""
        run = chainage - self.start
        half = self.turn * run / self.length / 2
        chord = run * math.sin(half) / half if half else run
        x, y = self.origin
        return x + chord * math.cos(self.heading + half), y + chord * math.sin(self.heading + half)


class Alignment:
    """A path's legs. One that is too long, turns too sharply or crosses itself is refused."""

    def __init__(self, path: WallPath) -> None:
        first, last = path.point[0], path.point[-1]
        self.closed = len(path.point) > 2 and _distance(first, last) < SAME_POINT
        self.legs = tuple(_legs(path))
        self.start, self.end = self.legs[0].start, self.legs[-1].end
        if self.end - self.start > LONGEST_PATH:
            problem = say(
                "the path is {length:.0f} long; the limit is {limit:.0f}. Was it typed in {unit}?",
                length=LENGTH(self.end - self.start),
                limit=LENGTH(LONGEST_PATH),
                unit=SMALL_LENGTH.metric.symbol,
            )
            raise InputError("path.point", problem)
        # The change of direction at each leg's start, and at the path's end.
        kinks = [_kink(before, after) for before, after in pairwise(self.legs)]
        closing = _kink(self.legs[-1], self.legs[0]) if self.closed else 0.0
        chainages = [*(leg.start for leg in self.legs), self.end]
        self.kinks = dict(zip(chainages, (closing, *kinks, closing), strict=True))
        for chainage, kink in self.kinks.items():
            if abs(kink) > SHARPEST_CORNER + 1e-9:
                problem = say(
                    "the path turns by {angle:.0f}; a mitre takes {limit:.0f} at most.",
                    angle=ANGLE(math.degrees(abs(kink))),
                    limit=ANGLE(math.degrees(SHARPEST_CORNER)),
                )
                raise error_at("path.point", chainage, problem)
        self._refuse_crossing()

    @property
    def levels(self) -> Line:
        """(chainage, z) of the path itself."""
        starts = ((leg.start, leg.levels[0]) for leg in self.legs)
        return (*starts, (self.end, self.legs[-1].levels[1]))

    def legs_between(self, start: float, end: float) -> Iterator[tuple[Leg, float, float]]:
        """Each leg that the stretch takes in, with the chainages of its share."""
        index = max(bisect_right(self.legs, start + 1e-6, key=lambda leg: leg.start) - 1, 0)
        for leg in self.legs[index:]:
            if leg.start >= end - 1e-6:
                return
            yield leg, max(leg.start, start), min(leg.end, end)

    def facets(self, start: float, end: float) -> list[tuple[float, Point]]:
        """The chainage and point of each corner of the straight facets that stand for a stretch."""
        corners = []
        for leg, low, high in self.legs_between(start, end):
            count = math.ceil((high - low) / math.sqrt(8 * SAGITTA * leg.radius) - 1e-6) or 1
            chainages = [low + (high - low) * index / count for index in range(count)]
            corners += [(chainage, leg.point(chainage)) for chainage in chainages]
        closes = self.closed and end == self.end
        return [*corners, (end, self.legs[0].origin if closes else leg.point(end))]

    def _refuse_crossing(self) -> None:
        chainages, corners = zip(*self.facets(self.start, self.end), strict=True)
        points = np.array(corners) - corners[0]
        starts, runs = points[:-1], np.diff(points, axis=0)
        for index in range(len(runs) - 2):
            later = slice(index + 2, len(runs) - (self.closed and index == 0))
            (east, north), gaps, others = runs[index], starts[later] - starts[index], runs[later]
            cross = east * others[:, 1] - north * others[:, 0]
            cross = np.where(np.abs(cross) < 1e-9, np.nan, cross)
            own = (gaps[:, 0] * others[:, 1] - gaps[:, 1] * others[:, 0]) / cross
            other = (gaps[:, 0] * north - gaps[:, 1] * east) / cross
            for hit in np.flatnonzero(np.maximum(abs(own - 0.5), abs(other - 0.5)) < 0.5 + 1e-9):
                first, second = np.interp(
                    (index + own[hit], index + 2 + hit + other[hit]), range(len(points)), chainages
                )
                problem = say(
                    "the path crosses itself, at chainage {other:.2f}.", other=LENGTH(second)
                )
                raise error_at("path.point", float(first), problem)


def error_at(field: str, chainage: float, problem: str) -> InputError:
    """A refusal that begins by naming its chainage."""
    located = say(
        "at chainage {chainage:.2f}: {problem}", chainage=LENGTH(chainage), problem=problem
    )
    return InputError(field, located)


def _distance(start: PathPoint, end: PathPoint) -> float:
    return math.hypot(end.x - start.x, end.y - start.y)


def _kink(before: Leg, after: Leg) -> float:
    return math.remainder(after.heading - before.heading - before.turn, math.tau)


def _chord(start: PathPoint, end: PathPoint) -> Leg:
    turn, chord = math.radians(start.arc), _distance(start, end)
    length = chord * turn / 2 / math.sin(turn / 2) if turn else chord
    heading = math.atan2(end.y - start.y, end.x - start.x) - turn / 2
    return Leg(0.0, length, (start.x, start.y), heading, turn, (start.z, end.z))


def _legs(path: WallPath) -> Iterator[Leg]:
    """The legs between the points, cut back for the arcs that round their corners."""
    sides = [_chord(start, end) for start, end in pairwise(path.point)]
    chainage, cut_start = path.start_chainage, 0.0
    for row in (1, len(path.point)):
        if path.point[row - 1].radius:
            problem = say("must be left out at an end of the path.")
            raise InputError(f"path.point[{row}].radius", problem)
    for row, side in enumerate(sides, 2):
        if side.length < SHORTEST_LEG:
            problem = say("this point is at the same place in plan as the one before it.")
            raise error_at(f"path.point[{row}]", chainage, problem)
        radius, field = path.point[row - 1].radius, f"path.point[{row}].radius"
        turn = _kink(side, sides[row - 1]) if radius else 0.0
        if radius and (side.turn or sides[row - 1].turn):
            problem = say("a radius rounds the corner between two straight lines, not arcs.")
            raise error_at(field, chainage + side.length - cut_start, problem)
        cut_end = (radius or 0.0) * math.tan(abs(turn) / 2)
        if cut_end < SHORTEST_LEG:
            cut_end = 0.0
        length = side.length - cut_start - cut_end
        if length < -SAME_POINT or (cut_end and cut_end > sides[row - 1].length + SAME_POINT):
            problem = say(
                "the arc needs {needed:.2f} of line on each side of its corner, and has less.",
                needed=LENGTH(cut_end),
            )
            raise error_at(field, chainage + side.length - cut_start, problem)
        levels = (_level(side, cut_start), _level(side, side.length - cut_end))
        if length >= SHORTEST_LEG:
            yield Leg(chainage, length, side.point(cut_start), side.heading, side.turn, levels)
            chainage += length
        if radius and cut_end:
            levels = (levels[1], _level(sides[row - 1], cut_end))
            origin = side.point(side.length - cut_end)
            yield Leg(chainage, radius * abs(turn), origin, side.heading, turn, levels)
            chainage += radius * abs(turn)
        cut_start = cut_end


def _level(side: Leg, run: float) -> float:
    return side.levels[0] + (side.levels[1] - side.levels[0]) * run / side.length
