"""What pushes a wall in one combination, and the working behind the thrust."""

import math
from collections.abc import Iterable

import numpy as np

from freecad_retwall.analysis.actions.earth.further_wedges import has_load_in_front
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.analysis.core.working import Basis, Value, value_at
from freecad_retwall.geometry.outlines.polygons import area
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import ANGLE, FORCE_PER_LENGTH, LENGTH, NUMBER, PRESSURE

_LINES = (
    ("thrust_soil", say("Earth thrust"), "St"),
    ("thrust_surcharge", say("Thrust of the surcharge"), "Sq"),
    ("thrust_seismic", say("Seismic increment of thrust"), "Ss"),
    ("inertia", say("Inertia"), "Si"),
)


def thrust_values(forces: Iterable[ForceRows], row: int, inertia: float = 0.0) -> list[Value]:
    """Sizes along each force's own line, negative toward the fill. `inertia` is any further."""
    sizes = dict.fromkeys((line[0] for line in _LINES), 0.0) | {"inertia": inertia}
    for force in forces:
        key = "inertia" if force.kind == "inertia" else force.name
        if key in sizes:
            push, down = -value_at(force.force_x, row), value_at(force.force_z, row)
            sizes[key] += math.copysign(math.hypot(push, down), push)
    return [
        Value(key, label, symbol, sizes[key], FORCE_PER_LENGTH, basis="design")
        for key, label, symbol in _LINES
    ]


def thrust_working(loading: Loading, row: int) -> list[Value]:
    """The soil's design values, the four figures, and what a checker can test them against."""
    fill, face, combinations = loading.fill, loading.thrust.face, loading.combinations
    top, bottom, state = face[0].top[1], face[-1].bottom[1], int(fill.places[row])
    values = [
        Value("thrust_height", say("Height of the thrust plane"), "h", top - bottom, LENGTH),
        Value("thrust_factor", say("Factor on the thrust"), "γ_G", float(combinations.thrust[row])),
        Value("friction_factor", say("Factor on tan φ′"), "γ_φ", combinations.set_of(row).friction),
    ]
    on_face = {s.path: i for i, s in enumerate(fill.strata) if s.top > bottom and s.bottom < top}
    for path, index in on_face.items():
        number = path.removeprefix("backfill[").removesuffix("]")
        values += _strength(loading, row, index, number if len(on_face) > 1 else "")
    if combinations.seismic[row]:
        values += [
            Value("kh", say("Horizontal coefficient"), "kh", float(combinations.kh[row])),
            Value("kv", say("Vertical coefficient, downward"), "kv", float(combinations.kv[row])),
        ]
    levels = np.array([top, *(level for level in fill.interfaces if bottom < level < top), bottom])
    stress = fill.overburden(fill.effective[state], top, levels)
    integral = float((stress[1:] + stress[:-1]) @ -np.diff(levels) / 2)
    label = say("Effective vertical stress, summed over the plane")
    thrusts = thrust_values(loading.forces, row)
    coefficient = thrusts[0].value / integral / float(combinations.thrust[row])
    values += [
        Value(
            "stress_integral",
            label,
            "P_v",
            integral,
            FORCE_PER_LENGTH,
            "∫ σ′v dz",
            "characteristic",
        ),
        *thrusts,
        Value(
            "coefficient",
            say("Coefficient that this thrust implies"),
            "K",
            coefficient,
            NUMBER,
            "St / (γ_G × P_v)",
        ),
    ]
    one_soil = (
        len(fill.strata) == 1
        and not fill.cohesion.any()
        and not has_load_in_front(loading, face[0].top[0])
    )
    if one_soil and len(face) == 1 and loading.wall.assumptions.earth_pressure == "wedge":
        values += _wedge_balance(loading, row, sum(thrust.value for thrust in thrusts[:3]))
    return values


def _strength(loading: Loading, row: int, index: int, suffix: str) -> list[Value]:
    fill = loading.fill
    state, stratum = int(fill.places[row]), fill.strata[index]
    friction, wall_friction = np.degrees(
        [fill.friction[state, index], fill.wall_friction[state, index]]
    )
    cohesion = float(fill.cohesion[state, index])

    def line(
        key: str, label: str, symbol: str, value: float, unit: Quantity, how: str = ""
    ) -> Value:
        of_layer = (
            say("{quantity}, layer {number}", quantity=label, number=suffix) if suffix else label
        )
        basis: Basis = "characteristic" if symbol.endswith("k") else "design"
        return Value(
            f"{key}_{suffix}".rstrip("_"), of_layer, symbol + suffix, value, unit, how, basis
        )

    values = []
    if friction:
        typed, reduced = stratum.layer.friction_angle or 0.0, f"atan(tan(φ′_k{suffix}) / γ_φ)"
        values += [
            line("fill_friction_angle", say("Friction angle of the fill"), "φ′_k", typed, ANGLE),
            line(
                "design_fill_friction_angle",
                say("Design friction angle"),
                "φ′_d",
                friction,
                ANGLE,
                reduced,
            ),
        ]
    if loading.wall.assumptions.earth_pressure in ("wedge", "coulomb"):
        values.append(
            line("wall_friction", say("Design wall friction"), "δ_d", wall_friction, ANGLE)
        )
    if cohesion:
        values.append(
            line(
                "fill_cohesion",
                say("Design cohesion or undrained strength"),
                "c_d",
                cohesion,
                PRESSURE,
            )
        )
    return values


def _wedge_balance(loading: Loading, row: int, whole: float) -> list[Value]:
    """The triangle of forces on the critical wedge, for one soil with no cohesion."""
    (face,), fill, exit_x = loading.thrust.face, loading.fill, float(loading.thrust.exit_x[row])
    rise = loading.section.ground_level(exit_x) - face.bottom[1]
    angle = math.degrees(math.atan2(rise, exit_x - face.bottom[0]))
    weight = area(loading.wedge(row)) * float(fill.effective[fill.places[row], 0])
    load = sum(
        share * force
        for share, applied in zip(fill.load_shares[fill.places[row]], loading.loads, strict=True)
        for _, force in applied.between(face.top[0], exit_x + 1e-9)
    )
    push = "sin(α − φ′_d)"
    if loading.combinations.seismic[row]:
        push = f"((1 + kv) × {push} + kh × cos(α − φ′_d))"
    formula = f"γ_G × (W + Q) × {push} / cos(α − φ′_d − δ_d − β)"
    return [
        Value("wedge_angle", say("Slope of the critical slip plane"), "α", angle, ANGLE),
        Value(
            "face_angle", say("Lean of the thrust plane"), "β", math.degrees(face.lean) + 0.0, ANGLE
        ),
        Value(
            "wedge_weight",
            say("Weight of the wedge"),
            "W",
            weight,
            FORCE_PER_LENGTH,
            basis="characteristic",
        ),
        Value(
            "wedge_load",
            say("Loads on the wedge, factored relative to the soil"),
            "Q",
            float(load),
            FORCE_PER_LENGTH,
            basis="design",
        ),
        Value(
            "thrust",
            say("Whole thrust, St + Sq + Ss"),
            "S",
            whole,
            FORCE_PER_LENGTH,
            formula,
            "design",
        ),
    ]
