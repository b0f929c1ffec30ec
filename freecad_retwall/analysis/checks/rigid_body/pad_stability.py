"""A footing of its own as a rigid body: sliding, overturning, eccentricity and flotation."""

import math
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.actions.pad.pad_loading import PadLoading
from freecad_retwall.analysis.checks.bearing.reasons import off_base_reason
from freecad_retwall.analysis.core.checks import Check, governing, utilisation_of
from freecad_retwall.analysis.core.working import Value, value_at
from freecad_retwall.mechanics.arrays import Array, Mask, Numbers
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import (
    AREA,
    AREA_PER_LENGTH,
    LENGTH,
    NUMBER,
    PRESSURE,
)

_UNDRAINED_CAP = 0.4  # of the normal force, where water or air can reach the base: EN 1997-1 6.5.3


@dataclass(frozen=True)
class _Plane:
    """Design values on one sliding plane."""

    demand: Array
    normal: Array
    friction: Numbers
    adhesion: Numbers
    area: Array
    undrained: Mask
    factor: Array

    @property
    def resistance(self) -> Array:
        pressing = np.maximum(self.normal, 0.0)
        strength = (pressing * self.friction + self.adhesion * self.area) / self.factor
        return np.where(self.undrained, np.minimum(strength, _UNDRAINED_CAP * pressing), strength)


def stability_checks(loading: PadLoading) -> tuple[Check, ...]:
    base = loading.base
    checks = (_overturning(base), _sliding(base), _eccentricity(base))
    return (*checks, _flotation(base)) if any(loading.heads) else checks


def sliding_failures(base: BaseRows) -> Mask:
    failed = [plane.demand > plane.resistance for plane in _planes(base)]
    return np.asarray(np.any(np.broadcast_arrays(*failed), axis=0))


def _planes(base: BaseRows) -> list[_Plane]:
    """The underside, the soil just below it, and the level plane under an inclined base."""
    soil, contact, rows = base.model.foundation[0], base.model.base, base.combinations
    undrained = (rows.undrained & bool(soil.undrained_strength)) | (soil.friction_angle is None)

    def design(angle: Numbers, cohesion: Numbers, strength: Numbers) -> tuple[Array, Array]:
        friction = ~undrained * np.tan(np.radians(angle)) / rows.factor("friction")
        sticking = (strength / rows.factor("undrained"), cohesion / rows.factor("cohesion"))
        return friction, np.where(undrained, *sticking)

    angle, cohesion, strength = (
        base.sampled(f"foundation[1].{key}", getattr(soil, key) or 0.0)
        for key in ("friction_angle", "cohesion", "undrained_strength")
    )
    typed = {
        key: usual
        if getattr(contact, key) is None
        else base.sampled(f"base.{key}", getattr(contact, key))
        for key, usual in (
            ("friction_angle", 2 / 3 * angle),
            ("adhesion", 0.0),
            ("undrained_adhesion", strength),
        )
    }
    in_soil = design(angle, cohesion, strength)
    planes = [(0.0, design(*typed.values())), (0.0, in_soil)]
    if contact.inclination:
        planes.append((math.radians(contact.inclination), in_soil))

    loads, geometry = base.loads, base.geometry
    area = base.width - 2 * np.abs(geometry.eccentricity)
    area = area * (base.length - 2 * np.abs(geometry.eccentricity_length)) if base.length else area
    area = np.where(base.is_off_base(geometry) | (loads.normal <= 0), 0.0, area)
    return [
        _Plane(
            np.hypot(
                loads.shear * math.cos(turn) + loads.normal * math.sin(turn), loads.shear_length
            ),
            loads.normal * math.cos(turn) - loads.shear * math.sin(turn),
            *strengths,
            area * math.cos(turn),
            undrained,
            rows.factor("sliding"),
        )
        for turn, strengths in planes
    ]


def _worst(base: BaseRows, name: str, demands: list[Array], limits: list[Array]) -> tuple[int, int]:
    """The governing row, and which of the alternatives governs there."""
    own = name != "eccentricity"
    required = base.combinations.factor(f"required_{name}") if own else 1.0
    shares = np.array(
        [utilisation_of(*pair, required) for pair in zip(demands, limits, strict=True)]
    )
    shares = shares + 1e4 * (base.loads.normal <= 0) * (name != "flotation")
    row = governing(shares.max(axis=0), base.combinations.of(name if own else "bearing"))
    return row, int(shares[:, row].argmax())


def _check(
    base: BaseRows, name: str, label: str, row: int, values: list[Value], advice: str
) -> Check:
    """The first line of working is the demand, and the last is the resistance."""
    rows, lifted = base.combinations, base.loads.normal[row] <= 0 and name != "flotation"
    return Check(
        name=name,
        label=label,
        si_demand=values[0].value,
        si_resistance=values[-1].value,
        required=1.0 if name == "eccentricity" else value_at(rows.factor(f"required_{name}"), row),
        quantity=values[0].quantity,
        clause=base.code.clause(name, bool(rows.seismic[row])),
        combination=rows.name(row),
        values=tuple(values),
        reason=off_base_reason(base, row) if lifted else "",
        advice=advice,
    )


def _design(
    key: str, label: str, symbol: str, value: float, unit: Quantity, formula: str = ""
) -> Value:
    return Value(key, label, symbol, float(value), unit, formula, "design")


def _sliding(base: BaseRows) -> Check:
    planes, unit = _planes(base), base.assembly.force
    row, index = _worst(base, "sliding", [p.demand for p in planes], [p.resistance for p in planes])
    plane, formula = planes[index], "(N μ + a A′) / γ_R"
    if value_at(plane.undrained, row):
        formula = f"min(a A′ / γ_R, {_UNDRAINED_CAP} N)"
    area_unit = AREA if base.length else AREA_PER_LENGTH
    values = [
        _design("shear", say("Force along the plane"), "H", value_at(plane.demand, row), unit),
        _design(
            "normal", say("Normal force, net of uplift"), "N", value_at(plane.normal, row), unit
        ),
        _design(
            "friction", say("Friction on the plane"), "μ", value_at(plane.friction, row), NUMBER
        ),
        _design(
            "adhesion", say("Adhesion on the plane"), "a", value_at(plane.adhesion, row), PRESSURE
        ),
        Value("effective_area", say("Effective area"), "A′", value_at(plane.area, row), area_unit),
        Value("resistance_factor", say("Resistance factor"), "γ_R", value_at(plane.factor, row)),
        _design(
            "resistance",
            say("Design resistance"),
            "R_d",
            value_at(plane.resistance, row),
            unit,
            formula,
        ),
    ]
    advice = say("Add weight, or raise the base friction by casting on the soil.")
    return _check(base, "sliding", say("Sliding"), row, values, advice)


def _axes(base: BaseRows) -> list[float]:
    return [base.width, base.length] if base.length else [base.width]


def _overturning(base: BaseRows) -> Check:
    loads, sides, factor = base.loads, _axes(base), base.combinations.factor("overturning")
    # The uplift adds to the overturning moment, as under a wall.
    moments = [loads.moment, np.asarray(loads.moment_length)][: len(sides)]
    turning = [np.abs(m) + loads.uplift * side / 2 for m, side in zip(moments, sides, strict=True)]
    weight = np.maximum(loads.normal + loads.uplift, 0.0)
    holding = [weight * side / 2 / factor for side in sides]
    row, axis = _worst(base, "overturning", turning, holding)
    unit = base.assembly.moment
    values = [
        _design("overturning_moment", say("Overturning moment"), "M_o", turning[axis][row], unit),
        _design("weight", say("Downward forces"), "V", weight[row], base.assembly.force),
        Value("side", say("Side that it turns along"), "b", sides[axis], LENGTH),
        Value("resistance_factor", say("Resistance factor"), "γ_R", value_at(factor, row)),
        _design(
            "resistance",
            say("Design resistance"),
            "M_Rd",
            holding[axis][row],
            unit,
            "V b / (2 γ_R)",
        ),
    ]
    return _check(base, "overturning", say("Overturning"), row, values, say("Enlarge the footing."))


def _eccentricity(base: BaseRows) -> Check:
    loads, sides = base.geometry, _axes(base)
    share = base.combinations.factor("eccentricity_limit")
    offsets = [
        np.abs(e) * (loads.normal > 0) for e in (loads.eccentricity, loads.eccentricity_length)
    ]
    row, axis = _worst(base, "eccentricity", offsets[: len(sides)], [share * b for b in sides])
    label, limit = say("Largest eccentricity allowed"), value_at(share, row)
    values = [
        Value("eccentricity", say("Eccentricity"), "e", value_at(offsets[axis], row), LENGTH),
        Value("side", say("Side that it lies along"), "b", sides[axis], LENGTH),
        Value("limit", label, "e_max", limit * sides[axis], LENGTH, f"{limit:.4g} b"),
    ]
    return _check(
        base, "eccentricity", say("Eccentricity"), row, values, say("Enlarge the footing.")
    )


def _flotation(base: BaseRows) -> Check:
    loads, unit = base.loads, base.assembly.force
    weight = np.maximum(loads.normal + loads.uplift, 0.0)
    row, _ = _worst(base, "flotation", [loads.uplift], [weight])
    values = [
        _design("uplift", say("Upward forces"), "V_dst", value_at(loads.uplift, row), unit),
        _design("weight", say("Downward forces"), "G_stb", value_at(weight, row), unit),
    ]
    advice = say("Add weight, or lower the water.")
    return _check(base, "flotation", say("Flotation"), row, values, advice)
