"""What a drawing is made of. Coordinates are millimetres on paper, with y upward."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from freecad_retwall.export.drawing.lettering import ASCENT, DESCENT, NORMAL, text_width
from freecad_retwall.geometry.outlines.polygons import Point, Polygon, edges

Align = Literal["left", "centre", "right"]
Size = tuple[float, float]
SHARE_BEFORE = {"left": 0.0, "centre": 0.5, "right": 1.0}  # of a text, before its point
TICK = 0.8  # half the run of a dimension's oblique stroke
EXTENSION_GAP, EXTENSION_OVERRUN = 1.0, 1.2


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> Polygon:
        left, bottom, right, top = self
        return ((left, bottom), (right, bottom), (right, top), (left, top))

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )


def box_around(points: Iterable[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    layer: str
    closed: bool = False
    input: str = ""  # the path of the input that it shows, such as `backfill[2]`
    colour: str = ""  # in place of the layer's

    @property
    def segments(self) -> Iterator[tuple[Point, Point]]:
        points = self.points
        return edges(points) if self.closed else pairwise(points)

    @property
    def box(self) -> Box:
        return box_around(self.points)


@dataclass(frozen=True)
class Area:
    """With its layer's tint and pattern, or solid. It has no outline."""

    points: Polygon
    layer: str
    solid: bool = False
    input: str = ""
    colour: str = ""

    @property
    def box(self) -> Box:
        return box_around(self.points)


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    layer: str
    solid: bool = False
    input: str = ""
    colour: str = ""

    @property
    def box(self) -> Box:
        return Box(*self.centre, *self.centre).grown(self.radius)


@dataclass(frozen=True)
class Text:
    """One line, printed letter for letter. `at` is on its baseline."""

    at: Point
    text: str
    height: float = NORMAL
    layer: str = "TEXT"
    align: Align = "left"
    angle: float = 0.0  # degrees, anticlockwise
    bold: bool = False
    input: str = ""
    colour: str = ""

    @property
    def width(self) -> float:
        return text_width(self.text, self.height, self.bold)

    @property
    def corners(self) -> Polygon:
        return tuple(turned(corner, self.angle, self.at) for corner in self._upright(0, 0).corners)

    @property
    def box(self) -> Box:
        return box_around(self.corners) if self.angle else self._upright(*self.at)

    def _upright(self, x: float, y: float) -> Box:
        width = self.width
        left = x - width * SHARE_BEFORE[self.align]
        return Box(left, y - DESCENT * self.height, left + width, y + ASCENT * self.height)


@dataclass(frozen=True)
class Dimension:
    """The distance from `start` to `end` along `angle`, on a line through `through`."""

    start: Point
    end: Point
    through: Point
    angle: float
    decimals: int
    label: Text  # the measured metres, centred on `at`
    input: str = ""
    layer: str = "DIMENSIONS"
    colour: str = ""

    @property
    def feet(self) -> tuple[Point, Point]:
        """Where the extension lines meet the dimension line."""
        cosine, sine = turned((1.0, 0.0), self.angle)
        x, y = self.through
        first, second = (
            (point[0] - x) * cosine + (point[1] - y) * sine for point in (self.start, self.end)
        )
        return (x + first * cosine, y + first * sine), (x + second * cosine, y + second * sine)

    @property
    def lines(self) -> tuple[Line, ...]:
        strokes = [self.feet]
        for origin, foot in zip((self.start, self.end), self.feet, strict=True):
            strokes.append(
                (turned((-TICK, -TICK), self.angle, foot), turned((TICK, TICK), self.angle, foot))
            )
            length = math.dist(origin, foot)
            if length > EXTENSION_GAP:
                shares = (EXTENSION_GAP / length, 1 + EXTENSION_OVERRUN / length)
                strokes.append((between(origin, foot, shares[0]), between(origin, foot, shares[1])))
        return tuple(Line(stroke, self.layer, input=self.input) for stroke in strokes)

    @property
    def box(self) -> Box:
        return box_around([*self.label.corners, *(p for line in self.lines for p in line.points)])


Item = Line | Area | Circle | Text | Dimension


@dataclass(frozen=True)
class Figure:
    """One view, table or chart. In a view, the paper's origin is the model's."""

    title: str
    items: tuple[Item, ...]
    scale: float = 0.0  # 50 means 1:50; 0 means that it is not a view to scale
    least_left: float = math.inf  # widens its box, to line it up with another view

    @cached_property
    def box(self) -> Box:
        corners = [corner for item in self.items for corner in item.box.corners[::2]]
        box = box_around(corners or [(0.0, 0.0)]).grown(1.0)
        return box._replace(left=min(box.left, self.least_left))

    @property
    def width(self) -> float:
        return self.box.width

    @property
    def height(self) -> float:
        return self.box.height

    @property
    def inputs(self) -> frozenset[str]:
        return frozenset(item.input for item in self.items if item.input)

    def input_at(self, across: float, down: float) -> str:
        """The input shown at a point, given as shares of the picture from its top left."""
        x, y = self.box.left + across * self.width, self.box.top - down * self.height
        near = Box(x, y, x, y).grown(1.0)
        shown = [item for item in reversed(self.items) if item.input]
        for item in shown:
            text = item.label if isinstance(item, Dimension) else item
            if isinstance(text, Text) and text.box.overlaps(near):
                return item.input
        areas = (item for item in shown if isinstance(item, Area))
        return next((area.input for area in areas if contains(area.points, (x, y))), "")


@dataclass(frozen=True)
class Placed:
    figure: Figure
    shift: Point  # from the figure's coordinates to the sheet's

    @property
    def box(self) -> Box:
        (left, bottom, right, top), (x, y) = self.figure.box, self.shift
        return Box(left + x, bottom + y, right + x, top + y)


@dataclass(frozen=True)
class Sheet:
    number: int  # from 1
    name: str  # plan, elevation, formwork, reinforcement, schedule, notes or calculation
    title: str
    paper: str
    width: float
    height: float
    figures: tuple[Placed, ...]  # the first is the frame, with its title block

    @property
    def box(self) -> Box:
        return Box(0.0, 0.0, self.width, self.height)


def figures_of(drawing: Sheet | Figure) -> tuple[Placed, ...]:
    return drawing.figures if isinstance(drawing, Sheet) else (Placed(drawing, (0.0, 0.0)),)


def turned(point: Point, angle: float, origin: Point = (0.0, 0.0)) -> Point:
    """An offset, turned anticlockwise by degrees and added to `origin`."""
    cosine, sine = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    x, y = point
    return origin[0] + x * cosine - y * sine, origin[1] + x * sine + y * cosine


def between(start: Point, end: Point, share: float = 0.5) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def contains(polygon: Polygon, point: Point) -> bool:
    x, y = point
    crossings = sum(
        (y1 > y) != (y2 > y) and x < x1 + (x2 - x1) * (y - y1) / (y2 - y1)
        for (x1, y1), (x2, y2) in edges(polygon)
    )
    return crossings % 2 == 1
