"""Coin shapes from plain points, and what an overlay hands back."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from pivy import coin

from freecad_retwall.geometry.vectors import Point3
from freecad_retwall.gui.view.palette import INK, WHITE, Colour
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Measure
from freecad_retwall.units.quantities import LENGTH

Heading = tuple[str, Colour]  # a line above the legend

_DASHED = 0xFF00
_ROUND_STEPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15)


@dataclass(frozen=True)
class Label:
    """A figure at a point. `text` is plain, and `symbol` may have a subscript after `_`."""

    point: Point3
    symbol: str
    text: str
    colour: Colour
    away_from: Point3 | None = None  # the label prefers the side of `point` opposite to this
    is_tag: bool = False  # a panel's: it stays above its point, or is left out
    is_always_shown: bool = False  # also when the section is small on the screen


@dataclass(frozen=True)
class LegendRow:
    """A sample in a colour, its symbol, and what they stand for."""

    mark: str  # arrow, area, line, or empty for a note
    colour: Colour
    symbol: str
    text: str


@dataclass
class Drawn:
    """What one overlay adds to the scene, in the object's axes and in metres."""

    nodes: list[Any] = field(default_factory=list)  # drawn over the solids, in this order
    solid_nodes: list[Any] = field(default_factory=list)  # drawn among the solids
    labels: list[Label] = field(default_factory=list)
    legend: list[LegendRow] = field(default_factory=list)
    keep_clear: list[tuple[Point3, Point3]] = field(default_factory=list)  # of labels


def group(*children: Any) -> Any:
    """A separator, so that these nodes' colours and transforms reach no others."""
    return refill(coin.SoSeparator(), children)


def refill(parent: Any, children: Iterable[Any]) -> Any:
    """`parent`, holding these children and no others."""
    parent.removeAllChildren()
    for child in children:
        parent.addChild(child)
    return parent


def paint(colour: Colour, transparency: float = 0.0) -> Any:
    """The material of the shapes that follow it. Transparency is from 0 to 1."""
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*colour)
    material.transparency.setValue(transparency)
    return material


def lighting(is_lit: bool) -> Any:
    """Whether the shapes that follow it are shaded, or keep their plain colour."""
    model = coin.SoLightModel()
    model.model = coin.SoLightModel.PHONG if is_lit else coin.SoLightModel.BASE_COLOR
    return model


def coordinates(points: Sequence[Sequence[float]]) -> Any:
    """The points that the next shape takes its corners from."""
    node = coin.SoCoordinate3()
    node.point.setValues(0, len(points), points)
    return node


def lines(
    polylines: Iterable[Sequence[Sequence[float]]],
    colour: Colour,
    width: float = 1.5,
    dashed: bool = False,
) -> Any:
    """Unlit, and `width` pixels wide. A line of fewer than two points is left out."""
    polylines = [line for line in polylines if len(line) > 1]
    if not polylines:
        return group()
    style, shape = coin.SoDrawStyle(), coin.SoLineSet()
    style.lineWidth = width
    style.linePattern = _DASHED if dashed else 0xFFFF
    shape.numVertices.setValues(0, len(polylines), [len(line) for line in polylines])
    points = coordinates([point for line in polylines for point in line])
    return group(lighting(False), paint(colour), style, points, shape)


def faces(polygons: Iterable[Sequence[Point3]], colour: Colour, transparency: float) -> Any:
    """Unlit and flat. A polygon of fewer than three corners is left out."""
    polygons = [polygon for polygon in polygons if len(polygon) > 2]
    if not polygons:
        return group()
    hints, shape = coin.SoShapeHints(), coin.SoFaceSet()
    hints.faceType = coin.SoShapeHints.UNKNOWN_FACE_TYPE  # they may be concave
    shape.numVertices.setValues(0, len(polygons), [len(polygon) for polygon in polygons])
    points = coordinates([point for polygon in polygons for point in polygon])
    return group(lighting(False), paint(colour, transparency), hints, points, shape)


def arrow(tail: Point3, tip: Point3, colour: Colour, thickness: float) -> Any:
    """Exactly from `tail` to `tip`, with a white rim that sets it off from what lies behind."""
    length = math.dist(tail, tip)
    head = min(7 * thickness, 0.6 * length)
    radius, head_radius = min(thickness, head / 5), head / 2.6
    transform = coin.SoTransform()
    transform.translation.setValue(*tail)
    direction = [(end - start) / length for start, end in zip(tail, tip, strict=True)]
    transform.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), coin.SbVec3f(*direction)))
    rim = 0.35 * thickness
    outer = _arrow_shape(length + 2 * rim, head + 2.8 * rim, radius + rim, head_radius + 1.6 * rim)
    inner = _arrow_shape(length, head, radius, head_radius)
    return group(lighting(False), transform, paint(WHITE), outer, paint(colour), inner)


def dot(point: Point3, colour: Colour, radius: float) -> Any:
    """A sphere with a white rim, whose radius is in metres."""
    rim, core = coin.SoSphere(), coin.SoSphere()
    rim.radius, core.radius = 1.4 * radius, radius
    return group(lighting(False), shift(point), paint(WHITE), rim, paint(colour), core)


def shift(offset: Point3) -> Any:
    """Moves the nodes that follow it, by metres."""
    translation = coin.SoTranslation()
    translation.translation.setValue(*offset)
    return translation


def round_scale(largest: Measure, room: float) -> float:
    """The least round amount to a metre of drawing, at which `largest` fits `room` metres."""
    to_shown = largest.quantity.shown(1.0) / LENGTH.shown(1.0)
    least = max(largest.amount / room * to_shown, 1e-6)
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in _ROUND_STEPS if step * power >= least) / to_shown


def scale_note(title: str, scale: Measure) -> LegendRow:
    """What one unit of length stands for, where `scale` is that of a metre."""
    unit = LENGTH(1 / LENGTH.shown(1.0))
    amount = scale.quantity(scale.amount * unit.amount)
    return note(say("{title}: {length:g} is {scale:g}", title=title, length=unit, scale=amount))


def note(text: str) -> LegendRow:
    """A row of the legend that has words alone."""
    return LegendRow("", INK, "", text)


def _arrow_shape(length: float, head: float, radius: float, head_radius: float) -> Any:
    shaft, cone = coin.SoCylinder(), coin.SoCone()
    shaft.radius, shaft.height = radius, length - head
    cone.bottomRadius, cone.height = head_radius, head
    return group(shift((0, (length - head) / 2, 0)), shaft, shift((0, length / 2, 0)), cone)
