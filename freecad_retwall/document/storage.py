"""How one input is held in one FreeCAD property. Units are converted here and nowhere else."""

import math
from typing import Any

import FreeCAD

from freecad_retwall.document.shapes import MILLIMETRES
from freecad_retwall.model.fields import Field
from freecad_retwall.units.quantities import ANGLE, LENGTH, PRESSURE, SMALL_LENGTH, STRESS

NOT_GIVEN = "not given"  # the extra entry of an optional choice

# Each quantity's property, and how many of FreeCAD's internal units make one of a calculation's.
# Distance, never Length, which turns a negative number into zero without a word.
_QUANTITIES = {
    **dict.fromkeys((LENGTH, SMALL_LENGTH), ("App::PropertyDistance", MILLIMETRES)),
    **dict.fromkeys((PRESSURE, STRESS), ("App::PropertyPressure", 1.0)),
    ANGLE: ("App::PropertyAngle", 1.0),
}
_PLAIN = {
    "number": "App::PropertyFloat",
    "integer": "App::PropertyInteger",
    "flag": "App::PropertyBool",
    "text": "App::PropertyString",
    "choice": "App::PropertyEnumeration",
    "numbers": "App::PropertyFloatList",
    "points": "App::PropertyFloatList",
}
_BLANKS = {"number": 0.0, "integer": 0, "flag": False, "text": "", "numbers": (), "points": ()}


def property_type(field: Field) -> str:
    """FreeCAD's name for the type that holds this field. It is saved in files."""
    if _is_quantity(field):
        return _QUANTITIES[field.quantity][0]
    return "App::PropertyVectorList" if _is_vectors(field) else _PLAIN[field.kind]


def unshown_unit(field: Field) -> str:
    """The unit that the tooltip must state, because FreeCAD shows a bare number."""
    return "" if _is_quantity(field) or _is_vectors(field) else field.unit


def choices_of(field: Field) -> list[str]:
    """The entries of a choice's enumeration, the first of an optional one being "not given"."""
    return [NOT_GIVEN, *field.choices] if field.optional else list(field.choices)


def first_value(field: Field) -> Any:
    """What a property holds before anybody has given it a value."""
    if field.kind == "choice":
        return field.example if field.required else field.default
    known = (field.default, field.example, _BLANKS[field.kind])
    return next(value for value in known if value is not None)


def to_property(field: Field, value: Any) -> Any:
    """A model's value, in its field's unit, as its property takes it."""
    if field.kind == "choice":
        return choices_of(field)[0] if value is None else value
    if _is_quantity(field):
        return float(value) * _scale(field)
    if _is_vectors(field):
        return [FreeCAD.Vector(*(number * MILLIMETRES for number in point)) for point in value]
    if field.kind == "points":
        return [number for point in value for number in point]
    return list(value) if field.kind == "numbers" else value


def from_property(field: Field, stored: Any) -> Any:
    """A property's value as the wall file would give it, in the field's unit."""
    if field.kind == "choice":
        return None if stored == NOT_GIVEN else stored
    if _is_quantity(field):
        return _unscaled(stored.Value, _scale(field))
    size = len(field.columns)
    if _is_vectors(field):
        return [[_unscaled(point[axis], MILLIMETRES) for axis in range(size)] for point in stored]
    if field.kind == "points":
        return [stored[start : start + size] for start in range(0, len(stored), size)]
    return stored


def same_value(one: Any, other: Any) -> bool:
    """Equal but for the round-off of a change of unit."""
    if one == other:
        return True
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(same_value(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(same_value, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-14, abs_tol=1e-12)
    return False


def _is_quantity(field: Field) -> bool:
    return field.kind == "number" and field.quantity in _QUANTITIES


def _is_vectors(field: Field) -> bool:
    return field.kind == "points" and field.quantity is LENGTH and len(field.columns) <= 3


def _scale(field: Field) -> float:
    return field.quantity.from_metric(_QUANTITIES[field.quantity][1])


def _unscaled(value: float, scale: float) -> float:
    # Fifteen digits give back the decimal that was typed: 0.3, not 0.30000000000000004.
    return value if scale == 1 else float(f"{value / scale:.15g}")
