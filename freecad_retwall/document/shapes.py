"""FreeCAD solids, in millimetres, from the plain solids of `geometry`, in metres."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import FreeCAD
import Part

from freecad_retwall.document.brep_text import brep_text
from freecad_retwall.geometry.solids.bodies import Polyhedron, Prism, Rod, Solid
from freecad_retwall.geometry.vectors import Point3

MILLIMETRES = 1000.0  # in a metre
_SIDES = 8
_SHORTEST = 1e-3  # mm, of a rod's leg


def shape_of(solid: Solid) -> Any:
    """One `Part.Shape` solid, in mm and in its model's axes."""
    match solid:
        case Prism():
            return _prism(solid)
        case Polyhedron():
            in_mm = [
                (x * MILLIMETRES, y * MILLIMETRES, z * MILLIMETRES) for x, y, z in solid.corners
            ]
            return _solid(in_mm, solid.faces)
        case Rod():
            return _rod(solid)


def vector(point: Point3) -> Any:
    """A point in metres as FreeCAD's vector in mm."""
    return FreeCAD.Vector(point[0] * MILLIMETRES, point[1] * MILLIMETRES, point[2] * MILLIMETRES)


def _prism(prism: Prism) -> Any:
    # It is made at the origin and then placed: in map coordinates, round-off alone would warp it.
    corners = [vector((x, 0.0, z)) for x, z in prism.outline]
    face = Part.Face(Part.makePolygon([*corners, corners[0]]))
    solid = face.extrude(vector((0.0, prism.length, 0.0)))
    turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(prism.frame.heading))
    solid.Placement = FreeCAD.Placement(vector(prism.frame.origin), turn)
    return solid


def _solid(corners: Sequence[Point3], faces: Sequence[Sequence[int]]) -> Any:
    shape = Part.Shape()
    shape.importBrepFromString(brep_text(corners, faces), False)
    return shape.Solids[0]


def _rod(rod: Rod) -> Any:
    axis = [vector(point) for point in rod.axis]
    axis = [axis[0], *(end for start, end in pairwise(axis) if (end - start).Length > _SHORTEST)]
    radius, direction = rod.diameter * MILLIMETRES / 2, axis[1] - axis[0]
    if len(axis) == 2:
        return Part.makeCylinder(radius, direction.Length, axis[0], direction)
    return _bent_rod(axis, radius)


def _bent_rod(axis: list[Any], radius: float) -> Any:
    """An octagon of the circle's area, mitred at each bend: sweeping a circle is slow and fails."""
    legs = [(end - start).normalize() for start, end in pairwise(axis)]
    step = math.tau / _SIDES
    spoke = radius * math.sqrt(step / math.sin(step))
    square = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), legs[0])
    angles = [side * step for side in range(_SIDES)]
    ring = [
        axis[0] + square.multVec(FreeCAD.Vector(math.cos(a), math.sin(a), 0) * spoke)
        for a in angles
    ]
    corners = list(ring)
    for leg, following, end in zip(legs, [*legs[1:], legs[-1]], axis[1:], strict=True):
        mitre = leg + following
        ring = [corner + leg * ((end - corner).dot(mitre) / leg.dot(mitre)) for corner in ring]
        corners += ring
    faces = [tuple(range(_SIDES))[::-1], tuple(range(len(corners) - _SIDES, len(corners)))]
    for first in range(len(corners) - _SIDES):
        second = first + 1 if (first + 1) % _SIDES else first + 1 - _SIDES
        faces.append((first, second, second + _SIDES, first + _SIDES))
    return _solid([(corner.x, corner.y, corner.z) for corner in corners], faces)
