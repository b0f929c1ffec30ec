"""The loads that the user gave, as symbols with their characteristic values."""

import math
from itertools import pairwise

from freecad_retwall.export.drawing.canvas import Canvas
from freecad_retwall.export.drawing.ground_view import MOST_NAMED, part_of
from freecad_retwall.geometry.outlines.polygons import Line, Point, level_on
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import PRESSURE

BAND = 3.5  # mm, the height of a surcharge's arrows
_ARROW = 9.0


class Surcharges:
    """Bands of arrows on a ground line, stacked where they overlap."""

    def __init__(self, canvas: Canvas, ground: Line, right: float) -> None:
        self.canvas, self.ground, self.right = canvas, ground, right
        self._bands: list[tuple[float, float, int]] = []
        self._labels: list[tuple[float, str, Point, str]] = []

    def height_over(self, left: float, right: float) -> float:
        """In the model's units."""
        return self._rows(left, right) * (BAND + 0.5) * self.canvas.mm

    def _rows(self, left: float, right: float) -> int:
        over = (row + 1 for a, b, row in self._bands if a < right - 1e-6 and left + 1e-6 < b)
        return max(over, default=0)

    def strip(self, left: float, right: float, pressure: float, input: str) -> None:
        canvas, right = self.canvas, min(right, self.right)
        if left >= right or not pressure:
            return
        lift = self.height_over(left, right)
        self._bands.append((left, right, self._rows(left, right)))
        tops = tuple((x, z + lift + BAND * canvas.mm) for x, z in part_of(self.ground, left, right))
        canvas.line(tops, "LOADS", input)
        count = max(round((right - left) / canvas.mm / 5), 1)
        for step in range(count + 1):
            x = left + (right - left) * step / count
            top = (x, level_on(tops, x))
            canvas.arrow(top, canvas.beside(top, 0, -BAND), "LOADS", input, head=1.5)
        middle = (left + right) / 2
        text = say("{pressure:g}", pressure=PRESSURE(pressure))
        self._labels.append(
            (-pressure * (right - left), input, (middle, level_on(tops, middle)), text)
        )

    def letter(self) -> None:
        for _, input, point, text in sorted(self._labels)[:MOST_NAMED]:
            self.canvas.label(point, text, 90, 0.6, layer="LOADS", input=input)

    def line(self, x: float, force: float, input: str) -> None:
        if x <= self.right:
            draw_point_load(self.canvas, (x, level_on(self.ground, x)), force, 0.0, input)


def draw_surcharges(canvas: Canvas, section: Section, right: float) -> Surcharges:
    wall = section.wall
    bands = Surcharges(canvas, section.ground, right)
    sides = zip(wall.ground, pairwise(section.ground), strict=True)
    for number, (side, (start, end)) in enumerate(sides, 1):
        bands.strip(start[0], end[0], side.surcharge, f"ground[{number}].surcharge")
    for number, load in enumerate(wall.surcharge, 1):
        x, path = wall.back_edge + load.distance, f"surcharge[{number}]"
        if load.pressure is None:
            bands.line(x, load.force or 0.0, path)
        else:
            bands.strip(x, x + (load.width or math.inf), load.pressure, path)
    bands.letter()
    return bands


def draw_wall_loads(canvas: Canvas, section: Section) -> None:
    wall = section.wall
    front = section.front_face[-1][0]
    for number, load in enumerate(wall.top_load, 1):
        x = (front + wall.back_edge) / 2 if load.offset is None else front + load.offset
        path, point = f"top_load[{number}]", (x, wall.top + load.height)
        canvas.line(((x, wall.top), point), "LOADS", path)
        draw_point_load(canvas, point, load.vertical, load.horizontal, path)
    if deck := wall.deck:
        bearing = (section.top_front + deck.offset, wall.stem_top)
        draw_point_load(canvas, bearing, deck.vertical, deck.horizontal, "deck")


def draw_point_load(
    canvas: Canvas, point: Point, vertical: float, horizontal: float, input: str, unit: str = "kN/m"
) -> None:
    """Positive downward, and away from the fill."""
    if vertical:
        far = canvas.beside(point, 0, _ARROW)
        canvas.arrow(*((far, point) if vertical > 0 else (point, far)), "LOADS", input)
        canvas.label(far, f"{abs(vertical):g} {unit}", 150, 1.0, layer="LOADS", input=input)
    if horizontal:
        near, far = canvas.beside(point, 0, 1.0), canvas.beside(point, -_ARROW, 1.0)
        canvas.arrow(*((near, far) if horizontal > 0 else (far, near)), "LOADS", input)
        canvas.label(far, f"{abs(horizontal):g} {unit}", 170, 1.0, layer="LOADS", input=input)
