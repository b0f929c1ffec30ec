"""Finding a clear place for each dimension's figure and each label."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from freecad_retwall.export.drawing.layers import LAYERS
from freecad_retwall.export.drawing.lettering import ASCENT, DESCENT, LINE_PITCH, SMALL, text_width
from freecad_retwall.export.drawing.occupancy import FORBIDDEN, Occupancy
from freecad_retwall.export.drawing.plane import Box, Segment, between, crosses, intersect, turned
from freecad_retwall.export.drawing.primitives import Area, Circle, Dimension, Item, Line, Text
from freecad_retwall.geometry.outlines.polygons import Point

CLEARANCE = 0.3  # mm around any text
_ON_LINE = 25.0  # the cost of text across a line, as mm of detour
_ON_STRATUM = 7.0
_ROW_STEP = 1.3  # mm: one step clears the ends of the extension lines
_FURTHEST = 35.0  # mm: past this, the first clear place will do
_NO_LEADER = 2.6  # text this near its point needs none
_TURNS = (0, 25, -25, 50, -50, 90, -90, 135, -135, 180)
_SOIL_LAYERS = ("SOIL", "BACKFILL")
_SOLID_LAYERS = ("CONCRETE-HATCH", "DRAINAGE", "BLINDING", "PILES")


@dataclass(frozen=True)
class Label:
    """Text about a point. It stands `distance` away toward `direction`, or as near as it can."""

    point: Point
    lines: tuple[str, ...]
    direction: float  # degrees
    distance: float  # 0: centred on the point
    height: float
    layer: str
    input: str = ""
    mark: str = ""  # a bar's mark, ringed, before the text

    @property
    def ring(self) -> float:
        """The width of the mark's ring, which is stretched round a long one."""
        width = max(text_width(self.mark, self.height) + 1.4, 2.2 * self.height)
        return width if self.mark else 0.0

    @property
    def indent(self) -> float:
        """From its left edge to its text, in mm: room for any ring."""
        return self.ring + 0.8 if self.mark else 0.0

    @property
    def text_height(self) -> float:
        """From the top of its first line to the foot of its last, in mm."""
        return self.height * (ASCENT + DESCENT + LINE_PITCH * (len(self.lines) - 1))

    @property
    def size(self) -> tuple[float, float]:
        """Its width and height in mm, with any ring."""
        widest = max(text_width(line, self.height) for line in self.lines)
        return self.indent + widest, max(self.text_height, min(self.ring, 2.2 * self.height))


def placed(
    items: Sequence[Item], dimensions: Sequence[Dimension], labels: Sequence[Label]
) -> tuple[Item, ...]:
    """The items, then the dimensions and labels, with no text on other text or on a dimension."""
    if not dimensions and not labels:
        return tuple(items)
    occupancy = _occupancy_of(items, dimensions)
    done = list(items)
    # Short dimensions have the least choice, but must not push a long one's figure off its middle.
    for dimension in sorted(dimensions, key=lambda entry: -math.dist(*entry.feet)):
        done += _place_dimension(dimension, dimensions, occupancy)
    for label in labels:
        done += _place_label(label, occupancy)
    return tuple(done)


def _occupancy_of(items: Sequence[Item], dimensions: Sequence[Dimension]) -> Occupancy:
    occupancy = Occupancy()
    for item in items:
        if isinstance(item, Text):
            occupancy.add_text(item.box)
        elif isinstance(item, Area) and item.layer in _SOLID_LAYERS:
            occupancy.add_solid(item.points)
        elif isinstance(item, Line) and not LAYERS[item.layer].quiet:
            for segment in item.segments:
                occupancy.add_line(segment, _ON_STRATUM if item.layer in _SOIL_LAYERS else _ON_LINE)
        elif isinstance(item, Circle) or (isinstance(item, Area) and item.solid):
            occupancy.add_line((item.box.corners[0], item.box.corners[2]), _ON_LINE)
    for dimension in dimensions:
        for line in dimension.lines:
            occupancy.add_line((line.points[0], line.points[1]), FORBIDDEN)
    return occupancy


def _place_dimension(
    dimension: Dimension, others: Sequence[Dimension], occupancy: Occupancy
) -> list[Item]:
    """Over its line if it fits there; or past a free end; or further off, on a leader."""
    middle, label = between(*dimension.feet), dimension.label
    half = math.dist(*dimension.feet) / 2
    if label.width + 2 > 2 * half > label.width * SMALL / label.height + 1.3:
        label = replace(label, height=SMALL)
    beyond = half + label.width / 2 + 1.5
    above, below = 0.5 + DESCENT * label.height, -0.5 - ASCENT * label.height
    best: tuple[Text, Segment | None] = (label, None)
    lowest = FORBIDDEN
    for row in itertools.count():
        if row * 3 >= lowest or (row * _ROW_STEP > _FURTHEST and lowest < FORBIDDEN):
            break
        step = row * _ROW_STEP
        for across in (above + step, below - step):
            for rank, along in enumerate((0.0, half / 2, -half / 2, beyond, -beyond)):
                cost = row * 3 + rank + (across < 0) * 4.0
                if cost >= lowest:
                    continue
                moved = replace(label, at=turned((along, across), label.angle, middle))
                box, leader = moved.box.grown(CLEARANCE), None
                cost += occupancy.cost_of_text(box)
                foot = turned((along, 0.0), label.angle, middle)
                # Over a neighbour's line, it would be read as the neighbour's.
                if cost < lowest and (row or (rank > 2 and _lies_on_any(foot, others))):
                    leader = (middle, _nearest(box, middle))
                    cost += 8 + occupancy.cost_of_leader(leader) + 20 * (not row)
                    cost += 15 * _crosses_any(leader, others)
                if cost < lowest:
                    best, lowest = (moved, leader), cost
    label, leader = best
    occupancy.add_text(label.box)
    if leader is None:
        return [replace(dimension, label=label)]
    occupancy.add_leader(leader)
    pointer = Line(leader, dimension.layer, input=dimension.input)
    dot = Circle(middle, 0.3, dimension.layer, solid=True, input=dimension.input)
    return [replace(dimension, label=label), pointer, dot]


def _crosses_any(leader: Segment, dimensions: Sequence[Dimension]) -> bool:
    clear_of_its_own = (between(*leader, 0.05), leader[1])
    return any(intersect(clear_of_its_own, dimension.feet) for dimension in dimensions)


def _lies_on_any(point: Point, dimensions: Sequence[Dimension]) -> bool:
    near = Box(*point, *point).grown(0.5)
    return any(crosses(dimension.feet, near) for dimension in dimensions)


def _place_label(label: Label, occupancy: Occupancy) -> Iterator[Item]:
    best, lowest = (Box(0, 0, 0, 0), label.point), FORBIDDEN
    for step in itertools.count():
        further = 2.5 * step * (1 + step / 12)
        if further >= lowest or (further > _FURTHEST and lowest < FORBIDDEN):
            break
        for turn in _TURNS:
            cost = further + abs(turn) / 10 * bool(label.distance)
            if cost >= lowest:
                break
            box, end = _spot(label, label.direction + turn, label.distance + further)
            cost += occupancy.cost_of_text(_with_word_space(box))
            if cost < lowest and _needs_leader(label, end):
                cost += occupancy.cost_of_leader((label.point, end))
            if cost < lowest:
                best, lowest = (box, end), cost
    box, end = best
    occupancy.add_text(box)
    if _needs_leader(label, end):
        occupancy.add_leader((label.point, end))
        yield Line((label.point, end), "TEXT", input=label.input)
        yield Circle(label.point, 0.3, "TEXT", solid=True, input=label.input)
    yield from _label_items(label, box)


def _label_items(label: Label, box: Box) -> Iterator[Item]:
    middle, height = (box.top + box.bottom) / 2, label.height
    if label.mark:
        x = box.left + label.ring / 2
        yield _ring((x, middle), label.ring / 2, 1.1 * height)
        yield Text((x, middle - height / 2), label.mark, height, "MARKS", align="centre")
    for row, line in enumerate(label.lines):
        baseline = middle + label.text_height / 2 - height * (ASCENT + row * LINE_PITCH)
        if line:
            at = (box.left + label.indent, baseline)
            yield Text(at, line, height, label.layer, input=label.input)


def _ring(centre: Point, half_width: float, radius: float) -> Item:
    if half_width <= radius + 0.1:
        return Circle(centre, radius, "MARKS")
    outline = (
        turned((side * radius, 0.0), turn, (centre[0] + side * (half_width - radius), centre[1]))
        for side in (1, -1)
        for turn in range(-90, 91, 30)
    )
    return Line(tuple(outline), "MARKS", closed=True)


def _with_word_space(box: Box) -> Box:
    """Two labels on one line must not read as one."""
    return Box(box.left - 1, box.bottom, box.right + 1, box.top).grown(CLEARANCE)


def _needs_leader(label: Label, end: Point) -> bool:
    return math.dist(label.point, end) > (_NO_LEADER if label.distance else 3 * _NO_LEADER)


def _spot(label: Label, direction: float, distance: float) -> tuple[Box, Point]:
    """The label's box, and the end of its leader."""
    width, height = label.size
    cosine, sine = turned((1.0, 0.0), direction) if distance else (0.0, 0.0)
    x, y = label.point[0] + distance * cosine, label.point[1] + distance * sine
    if abs(cosine) > 0.3:
        left, bottom = x + 0.8 if cosine > 0 else x - 0.8 - width, y - height / 2
    else:
        lift = math.copysign(height / 2 + 0.4, sine) if distance else 0.0
        left, bottom = x - width / 2, y - height / 2 + lift
    return Box(left, bottom, left + width, bottom + height), (x, y)


def _nearest(box: Box, point: Point) -> Point:
    return min(max(point[0], box.left), box.right), min(max(point[1], box.bottom), box.top)
