"""Coin shapes from plain points, and what an overlay hands back."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from pivy import coin

from freecad_retwall.geometry.paths.panels import Point3
from freecad_retwall.gui.view.palette import WHITE, Colour

_DASHED = 0xFF00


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
    mark: str  # arrow, area, line, or empty for a note
    colour: Colour
    symbol: str
    text: str


@dataclass
class Drawn:
    nodes: list[Any] = field(default_factory=list)  # drawn over the solids, in this order
    solid_nodes: list[Any] = field(default_factory=list)  # drawn among the solids
    labels: list[Label] = field(default_factory=list)
    legend: list[LegendRow] = field(default_factory=list)
    keep_clear: list[tuple[Point3, Point3]] = field(default_factory=list)  # of labels


def group(*children: Any) -> Any:
    separator = coin.SoSeparator()
    for child in children:
        separator.addChild(child)
    return separator


def paint(colour: Colour, transparency: float = 0.0) -> Any:
    material = coin.SoMaterial()
    material.diffuseColor.setValue(*colour)
    material.transparency.setValue(transparency)
    return material


def lighting(is_lit: bool) -> Any:
    model = coin.SoLightModel()
    model.model = coin.SoLightModel.PHONG if is_lit else coin.SoLightModel.BASE_COLOR
    return model


def coordinates(points: Sequence[Sequence[float]]) -> Any:
    node = coin.SoCoordinate3()
    node.point.setValues(0, len(points), points)
    return node


def lines(
    polylines: Iterable[Sequence[Sequence[float]]],
    colour: Colour,
    width: float = 1.5,
    dashed: bool = False,
) -> Any:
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
    direction = coin.SbVec3f(
        *((end - start) / length for start, end in zip(tail, tip, strict=True))
    )
    transform.rotation.setValue(coin.SbRotation(coin.SbVec3f(0, 1, 0), direction))
    rim = 0.35 * thickness
    outer = _arrow_shape(length + 2 * rim, head + 2.8 * rim, radius + rim, head_radius + 1.6 * rim)
    inner = _arrow_shape(length, head, radius, head_radius)
    return group(lighting(False), transform, paint(WHITE), outer, paint(colour), inner)


def dot(point: Point3, colour: Colour, radius: float) -> Any:
    rim, core = coin.SoSphere(), coin.SoSphere()
    rim.radius, core.radius = 1.4 * radius, radius
    return group(lighting(False), shift(point), paint(WHITE), rim, paint(colour), core)


def shift(offset: Point3) -> Any:
    translation = coin.SoTranslation()
    translation.translation.setValue(*offset)
    return translation


def round_step(value: float) -> float:
    """The least round figure that is not under `value`: a scale that a reader can use."""
    power = 10.0 ** math.floor(math.log10(max(value, 1e-6)))
    return next(
        step * power
        for step in (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15)
        if step * power >= value
    )


def _arrow_shape(length: float, head: float, radius: float, head_radius: float) -> Any:
    shaft, cone = coin.SoCylinder(), coin.SoCone()
    shaft.radius, shaft.height = radius, length - head
    cone.bottomRadius, cone.height = head_radius, head
    return group(shift((0, (length - head) / 2, 0)), shaft, shift((0, length / 2, 0)), cone)
