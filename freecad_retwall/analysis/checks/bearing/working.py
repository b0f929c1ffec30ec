"""The working of one row's bearing resistance, line by line."""

import math
import re
from collections.abc import Iterator

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.bearing.capacity import (
    HIGH_PRESSURE,
    Capacity,
    local_shear_share,
    seismic_friction_loss,
)
from freecad_retwall.analysis.checks.bearing.formulas import factor_formulas
from freecad_retwall.analysis.core.working import Value, value_at
from freecad_retwall.mechanics.layered_bearing import Mode, Solution
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import (
    ANGLE,
    AREA,
    AREA_PER_LENGTH,
    FORCE_PER_LENGTH,
    GRADIENT,
    LENGTH,
    NUMBER,
    PRESSURE,
    UNIT_WEIGHT,
    already_scaled,
)

_TERMS = ((1, "q", "overburden"), (0, "c", "cohesion"), (2, "γ", "weight"))
_GROUPS = (
    ("capacity", "N", say("Bearing factor")),
    ("inclination", "i", say("Inclination factor")),
    ("shape", "s", say("Shape factor")),
    ("depth", "d", say("Depth factor")),
    ("base", "b", say("Base factor")),
    ("ground", "g", say("Ground factor")),
)
_LOWER = ("punching", "spreading")  # the modes whose formula is solved on a lower layer


def governing_mode(capacity: Capacity, row: int) -> Mode:
    return min(capacity.modes, key=lambda mode: value_at(mode.pressure, row))


def solution_in(mode: Mode, row: int) -> Solution:
    """The form of the formula that this row takes."""
    soil = mode.soil
    solution = soil.without_friction if value_at(soil.frictionless, row) else soil.with_friction
    assert solution
    return solution


def mode_name(mode: Mode) -> str:
    names = {
        "uniform": say("Layer {number} alone", number=mode.layer),
        "averaged": say("Averaged c and φ"),
        "two-clays": say("Two clays, down to layer {number}", number=mode.layer),
        "squeezing": say("Squeezing of layer {number}", number=mode.layer),
        "punching": say("Punching into layer {number}", number=mode.layer),
        "spreading": say("Load spread onto layer {number}", number=mode.layer),
    }
    return names[mode.kind]


def bearing_working(capacity: Capacity, row: int) -> tuple[Value, ...]:
    base, mode = capacity.base, governing_mode(capacity, row)
    lines = list(_effective_area(capacity, row))
    formula = ""
    if not value_at(capacity.off_base, row):
        frictionless = bool(value_at(mode.soil.frictionless, row))
        solution = solution_in(mode, row)
        lines += _mode_inputs(capacity, mode, solution, row)
        lines += _strength(capacity, mode, solution, row, frictionless)
        if mode.kind != "squeezing":
            lines += _formula_lines(capacity, mode, solution, row, frictionless)
        if mode.kind == "spreading":
            punched, share = (value_at(mode.steps[key], row) for key in ("punched", "share"))
            label = say("Pressure by punching alone")
            lines.append(
                Value("punched", label, "q_p", punched, PRESSURE, _MODE_FORMULAS["punching"])
            )
            lines.append(Value("share", say("Share of the spread that counts"), "ξ", share))
        formula = _MODE_FORMULAS[mode.kind]
        if value_at(capacity.reduced, row):
            formula = f"max({formula}, {HIGH_PRESSURE:g})"
        if value_at(capacity.in_total_stress, row) and base.pore_pressure:
            label = say("Pore pressure at the underside")
            lines.append(Value("pore_pressure", label, "u", base.pore_pressure, PRESSURE))
            formula += " + u"
    label = say("Ultimate pressure")
    if len(capacity.modes) > 1:
        label = say("Ultimate pressure: {mode}", mode=mode_name(mode))
    pressure, resistance = (
        value_at(capacity.ultimate_pressure, row),
        value_at(capacity.by_formula, row),
    )
    factor = value_at(base.combinations.factor("bearing"), row)
    return (
        *lines,
        Value("ultimate_pressure", label, "q_ult", pressure, PRESSURE, formula),
        Value("resistance_factor", say("Resistance factor"), "γ_R", factor),
        Value(
            "bearing_resistance",
            say("Bearing resistance"),
            "R_d",
            resistance,
            base.assembly.force,
            "q_ult A′ / γ_R",
            "design",
        ),
    )


_MODE_FORMULAS = {
    "uniform": "q_f",
    "averaged": "min(q_f, q_max)",
    "two-clays": "min(q_f, q_max)",
    "squeezing": "4 c + q_0",
    "punching": "max(q_f − w, 0) + p S (1 − θ_0 / 90°)² / A′",
    "spreading": "q_p + ξ max(q_0 + (q_f − w − q_0) a − q_p, 0)",
}


def _effective_area(capacity: Capacity, row: int) -> Iterator[Value]:
    base, at = capacity.base, capacity.problem.footprint
    force, moment = base.assembly.force, base.assembly.moment
    loads, factored = base.geometry, base.geometry is base.loads

    def load(key: str, label: str, symbol: str, value: float, unit: Quantity) -> Value:
        return Value(
            key, label, symbol, value, unit, "", "design" if factored else "characteristic"
        )

    demand = value_at(capacity.demand, row)
    total = value_at(capacity.in_total_stress, row) and value_at(base.loads.uplift, row)
    label = say("Load on the base, with the water's share") if total else say("Load on the base")
    yield Value("load", label, "E_d", demand, force, "", "design")
    yield load("normal", say("Effective normal force"), "V", value_at(loads.normal, row), force)
    yield load("shear", say("Shear force"), "H", value_at(at.shear, row), force)
    yield load("moment", say("Moment about the centre"), "M", value_at(loads.moment, row), moment)
    pressed = value_at(loads.normal, row) > 0

    def size(key: str, label: str, symbol: str, value: float, formula: str) -> Value:
        return Value(key, label, symbol, value * pressed + 0.0, LENGTH, formula if pressed else "")

    offset = value_at(loads.eccentricity, row)
    width = max(base.width - 2 * abs(offset), 0.0) * pressed
    yield Value("width", say("Width of the base"), "B", base.width, LENGTH)
    yield size("eccentricity", say("Eccentricity"), "e", offset, "M / V")
    yield size("effective_width", say("Effective width"), "B′", width, "max(B − 2 |e|, 0)")
    if not base.length:
        yield Value("effective_area", say("Effective area"), "A′", width, AREA_PER_LENGTH, "B′")
        return
    along = value_at(loads.moment_length, row)
    length = max(base.length - 2 * abs(value_at(loads.eccentricity_length, row)), 0.0)
    yield load("moment_length", say("Moment along the length"), "M_L", along, moment)
    yield Value("length", say("Length of the base"), "L", base.length, LENGTH)
    yield size("effective_length", say("Effective length"), "L′", length, "max(L − 2 |M_L / V|, 0)")
    yield Value("effective_area", say("Effective area"), "A′", width * length, AREA, "B′ L′")


def _overburden(base: BaseRows, row: int) -> Iterator[Value]:
    depth, behind = max(base.depths[0], 0.0), value_at(base.back_overburden, row)
    in_front, terms = value_at(base.front_overburden(depth), row), []
    label = say("Depth in front")
    if depth < base.model.embedment.depth:
        label = say("Depth in front, less the unplanned excavation")
    yield Value("depth", label, "D", depth, LENGTH)
    if depth:
        weight = (in_front - base.front_surcharge) / depth
        label = say("Mean effective unit weight in front")
        yield Value("front_unit_weight", label, "γ_1", weight, UNIT_WEIGHT)
        terms.append("γ_1 D")
    if base.front_surcharge:
        label = say("Surcharge in front")
        yield Value("front_surcharge", label, "p_1", base.front_surcharge, PRESSURE)
        terms.append("p_1")
    yield Value("back_overburden", say("Effective overburden behind"), "q_2", behind, PRESSURE)
    label, formula = (
        say("Effective overburden, the lesser side's"),
        f"min({' + '.join(terms) or 0}, q_2)",
    )
    yield Value("overburden", label, "q_0", min(in_front, behind), PRESSURE, formula)


def _mode_inputs(capacity: Capacity, mode: Mode, solution: Solution, row: int) -> Iterator[Value]:
    base, at = capacity.base, capacity.problem.footprint
    steps = {key: value_at(value, row) for key, value in mode.steps.items()}
    yield from _overburden(base, row)
    if "depth" in steps:
        label = say("Depth of layer {number}", number=mode.layer)
        yield Value("layer_depth", label, "z", steps["depth"], LENGTH)
    if mode.kind == "averaged":
        yield Value("wedge_depth", say("Depth of averaging"), "h", steps["wedge_depth"], LENGTH)
    if mode.kind == "two-clays":
        label = say("Lower strength over upper")
        yield Value("strength_ratio", label, "R_c", steps["strength_ratio"])
    if "strongest" in steps:
        label = say("Capacity of the stronger soil alone")
        yield Value("strongest", label, "q_max", steps["strongest"], PRESSURE)
    if mode.kind not in _LOWER:
        return
    force, lower = base.assembly.force, solution.footprint
    spread = "(B′ + z) (L′ + z) / A′" if base.length else "(B′ + z) / A′"
    yield Value(
        "block", say("Effective weight of the ground above it"), "w", steps["block"], PRESSURE
    )
    yield Value("spread", say("Spread of the load"), "a", steps["spread"], NUMBER, spread)
    normal, shear = value_at(lower.normal, row), value_at(lower.shear, row)
    yield Value(
        "layer_normal", say("Normal force on the layer"), "V_z", normal, force, "V / a + w A′"
    )
    yield Value("layer_shear", say("Shear force on the layer"), "H_z", shear, force, "H / a")
    perimeter, unit = ("2 (B′ + L′)", LENGTH) if base.length else ("", GRADIENT)
    yield Value("perimeter", say("Perimeter"), "p", steps["perimeter"], unit, perimeter)
    label = say("Shear on the block's sides, the integral of c + K σ′ tan φ")
    yield Value("side_shear", label, "S", steps["side_shear"], FORCE_PER_LENGTH, "", "design")
    angle = math.degrees(value_at(at.obliquity, row))
    yield Value("base_obliquity", say("Load's inclination"), "θ_0", angle, ANGLE, "atan(H / V)")


def _strength(
    capacity: Capacity, mode: Mode, solution: Solution, row: int, frictionless: bool
) -> Iterator[Value]:
    base = capacity.base
    friction, cohesion = (
        math.degrees(value_at(solution.friction, row)),
        value_at(solution.cohesion, row),
    )
    on_friction = on_cohesion = ""
    if mode.kind not in ("averaged", "two-clays"):
        layer = base.model.foundation[mode.layer - 1]
        share = local_shear_share(layer, base.model.bearing.local_shear)
        share = 2 / 3 if value_at(capacity.reduced, row) else share
        times = "λ " if share < 1 else ""
        if times:
            yield Value("shear_reduction", say("Terzaghi's reduction"), "λ", share)
        undrained = layer.friction_angle is None or value_at(base.combinations.undrained, row)
        if undrained and layer.undrained_strength:
            given = ("undrained", say("Undrained strength"), layer.undrained_strength, PRESSURE)
        else:
            given = ("cohesion", say("Cohesion"), layer.cohesion, PRESSURE)
        yield from _with_factor(base, row, "c", *given)
        on_cohesion = f"{times}c_k / γ_c"
        if not frictionless:
            angle = layer.friction_angle or 0.0
            yield from _with_factor(base, row, "φ", "friction", say("Friction angle"), angle, ANGLE)
            on_friction = f"atan({times}tan φ_k / γ_φ)"
            if loss := seismic_friction_loss(base) * value_at(base.combinations.seismic, row):
                label = say("Loss of friction in the earthquake")
                yield Value("friction_loss", label, "Δφ", math.degrees(loss), ANGLE)
                on_friction += " − Δφ"
    yield Value("cohesion", say("Cohesion"), "c", cohesion, PRESSURE, on_cohesion, "design")
    if not frictionless:
        label = say("Friction angle")
        yield Value("friction_angle", label, "φ", friction, ANGLE, on_friction, "design")


def _with_factor(
    base: BaseRows, row: int, symbol: str, name: str, label: str, value: float, unit: Quantity
) -> Iterator[Value]:
    factor = value_at(base.combinations.factor(name), row)
    yield Value(f"{name}_characteristic", label, f"{symbol}_k", value, unit, "", "characteristic")
    yield Value(f"{name}_factor", say("Its partial factor"), f"γ_{symbol}", factor)


def _formula_lines(
    capacity: Capacity, mode: Mode, solution: Solution, row: int, frictionless: bool
) -> Iterator[Value]:
    base, terms = capacity.base, solution.terms
    formulas = factor_formulas(solution.formula, frictionless)
    side = "min(B′, L′)" if base.length else "B′"
    if mode.kind == "two-clays":
        stiffer = f"2 / (1 / (4.14 + 0.5 {side} / z) + 1 / (4.14 + 1.1 {side} / z))"
        softer = value_at(mode.steps["strength_ratio"], row) <= 1
        share = (
            f"min(1.5 z / {side} / (π + 2) + R_c, 1)" if softer else f"max({stiffer} / (π + 2), 1)"
        )
        formulas["N_c"] = f"({formulas['N_c'] or 5}) × {share}"
    factors, products = [], {letter: list[str]() for _, letter, _ in _TERMS}
    for name, prefix, label in _GROUPS:
        for term, letter, word in _TERMS:
            value, symbol = value_at(getattr(terms, name)[term], row) + 0.0, f"{prefix}_{letter}"
            neutral = 0.0 if terms.additive and term == 0 else 1.0
            if (
                prefix == "N"
                or abs(value - neutral) > 1e-9
                or (symbol in "i_q i_c i_γ" and not frictionless)
            ):
                shown = formulas.get(symbol, "") if value or prefix != "N" else ""
                factors.append(Value(f"{name}_{word}", label, symbol, value, NUMBER, shown))
                products[letter].append(symbol)
    for term, letter, word in _TERMS:
        if (value := value_at(solution.seismic[term], row)) < 1:
            shown = "1 − 0.32 k_h" if term == 0 else "max(1 − k_h / tan φ, 0)^0.35"
            label = say("Paolucci and Pecker's factor")
            factors.append(Value(f"seismic_{word}", label, f"z_{letter}", value, NUMBER, shown))
            products[letter].append(f"z_{letter}")
    if terms.additive:
        products["c"] = _added_up(products["c"])
    if not any(factor.symbol == "i_c" for factor in factors):
        factors = [_without_inclination(factor) for factor in factors]

    used = set(re.findall(r"[A-Za-zα-ω_]+", " ".join(factor.formula for factor in factors)))
    yield from (line for line in _auxiliaries(capacity, mode, solution, row) if line.symbol in used)
    yield from factors
    weight = value_at(solution.unit_weight, row)
    label = say("Unit weight below") if frictionless else say("Effective unit weight below")
    yield Value("unit_weight", label, "γ", weight, UNIT_WEIGHT)
    overburden = "(q_0 + w)" if mode.kind in _LOWER else "q_0"
    for term, letter, word, label, load in (
        (0, "c", "cohesion", say("Cohesion term"), "c"),
        (1, "q", "overburden", say("Overburden term"), overburden),
        (2, "γ", "weight", say("Weight term"), f"0.5 γ {side}"),
    ):
        value, shown = (
            value_at(solution.parts[term], row) + 0.0,
            " ".join((load, *products[letter])),
        )
        yield Value(f"{word}_term", label, f"q_{letter}", value, PRESSURE, shown)
    total = "max(q_c + q_q + q_γ, 0)"
    if solution.quality < 1:
        yield Value(
            "rock_quality",
            say("RQD"),
            "RQD",
            100 * math.sqrt(solution.quality),
            already_scaled("%"),
        )
        total += " (RQD / 100)²"
    pressure = value_at(solution.pressure, row)
    yield Value(
        "formula_pressure", say("Pressure by the formula"), "q_f", pressure, PRESSURE, total
    )


def _added_up(symbols: list[str]) -> list[str]:
    """Hansen's undrained form: shape and depth add, and the other factors subtract."""
    signs = {"s_c": "+", "d_c": "+", "i_c": "−", "b_c": "−", "g_c": "−"}
    increments = "".join(f" {signs[symbol]} {symbol}" for symbol in signs if symbol in symbols)
    others = [symbol for symbol in symbols if symbol not in signs]
    return [*others, f"max(1{increments}, 0)"] if increments else others


def _without_inclination(factor: Value) -> Value:
    formula = factor.formula.replace("(1 − i_c) ", "")
    return Value(factor.key, factor.label, factor.symbol, factor.si_value, factor.quantity, formula)


def _auxiliaries(capacity: Capacity, mode: Mode, solution: Solution, row: int) -> Iterator[Value]:
    """Every symbol that some factor's formula uses."""
    base, at = capacity.base, solution.footprint
    shear, normal = ("H_z", "V_z") if mode.kind in _LOWER else ("H", "V")
    friction = value_at(solution.friction, row)
    cohesive = value_at(at.area, row) * value_at(solution.cohesion, row)
    if value_at(mode.soil.frictionless, row):
        share = min(value_at(at.shear, row) / max(cohesive, 1e-9), 1.0)
        shown = f"min({shear} / (A′ c), 1)"
    else:
        share = value_at(at.shear, row) / (value_at(at.normal, row) + cohesive / math.tan(friction))
        shown = f"{shear} / ({normal} + A′ c / tan φ)"
    depth, angle = value_at(at.depth_ratio, row), math.degrees(value_at(at.obliquity, row))
    measure = depth if depth <= 1 else math.atan(depth)
    aspect = "min(B′, L′) / max(B′, L′)"
    exponent = "(2 + B′ / L′) / (1 + B′ / L′)" if base.length else ""
    exponent = "" if value_at(at.shear_length, row) else exponent
    yield Value("aspect", say("Ratio of the sides"), "r", value_at(at.aspect, row), NUMBER, aspect)
    yield Value("shear_ratio", say("Shear ratio"), "t", share, NUMBER, shown)
    yield Value("exponent", say("Exponent"), "m", value_at(at.exponent, row), NUMBER, exponent)
    yield Value("hansen_exponent", say("Exponent"), "n", solution.formula.hansen_exponent)
    yield Value(
        "obliquity", say("Load's inclination"), "θ", angle, ANGLE, f"atan({shear} / {normal})"
    )
    yield Value("depth_ratio", say("Depth over the lesser side"), "δ", depth)
    yield Value(
        "depth_measure", say("The same, or its arctangent in radians above 1"), "k", measure
    )
    yield Value("base_inclination", say("Base inclination"), "α", math.degrees(at.tilt), ANGLE)
    yield Value("ground_slope", say("Slope in front"), "β", math.degrees(at.slope), ANGLE)
    yield Value(
        "kh", say("Seismic coefficient of the ground"), "k_h", value_at(capacity.problem.kh, row)
    )
