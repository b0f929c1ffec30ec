"""The model's `position` is the object's Placement, with those of the containers around it."""

import math
from typing import Any

import FreeCAD

from freecad_retwall.document.properties import clear_expressions
from freecad_retwall.document.shapes import MILLIMETRES, vector
from freecad_retwall.model.errors import InputError, named_from
from freecad_retwall.model.language import say
from freecad_retwall.model.project import Position


def position_of(obj: Any) -> Position:
    """Where the object stands in the document, in m and degrees. A tilt is refused."""
    placement = obj.getGlobalPlacement()
    up = placement.Rotation.multVec(FreeCAD.Vector(0, 0, 1))
    if (up - FreeCAD.Vector(0, 0, 1)).Length > 1e-7:
        problem = say("the Placement may turn only about the vertical: weight acts along z.")
        raise InputError("position", problem)
    across = placement.Rotation.multVec(FreeCAD.Vector(1, 0, 0))
    rotation = round(math.degrees(math.atan2(across.y, across.x)), 10)
    # An angle and its complement are one rotation; FreeCAD remembers which one was given.
    given = math.degrees(placement.Rotation.Angle) * math.copysign(1, placement.Rotation.Axis.z)
    if abs(given) <= 360 and abs(math.remainder(given - rotation, 360)) < 1e-7:
        rotation = round(given, 10)
    x, y, z = (float(f"{length / MILLIMETRES:.15g}") for length in placement.Base)
    with named_from("position"):
        return Position(x=x, y=y, z=z, rotation=rotation)


def set_position(obj: Any, position: Position) -> None:
    """Move the object there. One that is there already keeps its Placement's expressions."""
    wanted, current = placement_of(position), obj.getGlobalPlacement()
    if max(map(abs, (current.toMatrix() - wanted.toMatrix()).A)) < 1e-9:
        return
    clear_expressions(obj, "Placement")
    is_inside = obj.getParentGeoFeatureGroup() is not None
    obj.Placement = container_placement(obj).inverse() * wanted if is_inside else wanted


def placement_of(position: Position) -> Any:
    """A position, in m and degrees, as a global Placement in mm."""
    axis = FreeCAD.Vector(0, 0, math.copysign(1, position.rotation))
    rotation = FreeCAD.Rotation(axis, abs(position.rotation))
    return FreeCAD.Placement(vector((position.x, position.y, position.z)), rotation)


def container_placement(obj: Any) -> Any:
    """The global Placement of what holds the object, without the object's own."""
    container = obj.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else FreeCAD.Placement()
