"""The lines of working of a reinforced section's checks, for the section that governs each."""

import math
from dataclasses import dataclass
from typing import Literal, SupportsFloat

from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes import concrete_rules as limits
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.mechanics import concrete_shear
from freecad_retwall.mechanics.concrete_bending import FULLNESS, STEEL_MODULUS, bending_resistance
from freecad_retwall.mechanics.cracked_section import Stresses, crack_width, cracked_stresses
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import (
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT_PER_LENGTH,
    NUMBER,
    already_scaled,
)

Lines = tuple[Value, ...]
Key = tuple[str, str]  # subject and state
_NEUTRAL_AXIS = say("Depth of the neutral axis, at which concrete and steel balance N")
_SCALES = {
    already_scaled("MPa"): 1e-3,
    already_scaled("mm"): 1e3,
    already_scaled("mm²"): 1e6,
    already_scaled("mm²/m"): 1e6,
}
_BASES: dict[str, Literal["design", "characteristic", ""]] = {
    "d": "design",
    "k": "characteristic",
    "": "",
}


@dataclass(frozen=True, kw_only=True)
class Cut:
    """One section under one combination, in m and kN per metre of wall."""

    member: str
    position: float
    thickness: float
    depth: float
    area: float
    provided: float
    diameter: float
    spacing: float
    anchorage: float
    widest: float
    stretched: bool
    normal: float
    shear: float
    moment: float


def line(
    key: str,
    label: str,
    symbol: str,
    value: SupportsFloat,
    unit: Quantity = NUMBER,
    formula: str = "",
    basis: str = "",
) -> Value:
    """`value` is in m, kN and kPa; it is shown in `unit`. `basis` is d for design, or k."""
    shown = _SCALES.get(unit, 1.0) * float(value)
    return Value(key, label, symbol, shown, unit, formula, _BASES[basis])


def refused(name: str, label: str, clause: str, reason: str, is_rule: bool = False) -> Check:
    """A check that cannot be computed, and so fails."""
    return Check(
        name=name,
        label=label,
        si_demand=0.0,
        si_resistance=0.0,
        quantity=NUMBER,
        clause=clause,
        combination="",
        reason=reason,
        is_rule=is_rule,
    )


def position_line(member: str, position: float, where: str) -> Value:
    return line(
        "position", where, "x_cut" if member in ("toe", "heel") else "z_cut", position, LENGTH
    )


def action_lines(normal: float, moment: float, factored: bool) -> Lines:
    basis = "d" if factored else "k"
    return (
        line(
            "normal",
            say("Axial force, positive in compression"),
            "N",
            normal,
            FORCE_PER_LENGTH,
            "",
            basis,
        ),
        line("moment", say("Bending moment"), "M", moment, MOMENT_PER_LENGTH, "", basis),
    )


def strength_line(rules: ConcreteRules) -> Value:
    return line(
        "fck", say("Concrete's strength"), "f_ck", rules.fck, already_scaled("MPa"), "", "k"
    )


def design_strength_line(rules: ConcreteRules) -> Value:
    formula = f"{rules.long_term:g} f_ck / 1.5"
    return line(
        "fcd",
        say("Concrete's design strength"),
        "f_cd",
        rules.fcd,
        already_scaled("MPa"),
        formula,
        "d",
    )


def yield_lines(rules: ConcreteRules) -> Lines:
    return (
        line(
            "fyk", say("Steel's yield strength"), "f_yk", rules.fyk, already_scaled("MPa"), "", "k"
        ),
        line(
            "fyd",
            say("Steel's design strength"),
            "f_yd",
            rules.fyd,
            already_scaled("MPa"),
            "f_yk / 1.15",
            "d",
        ),
    )


def _section(cut: Cut, where: str) -> Lines:
    one_size = math.isclose(cut.provided, math.pi * cut.diameter**2 / 4 / cut.spacing)
    return (
        position_line(cut.member, cut.position, where),
        line("width", say("Width of the strip"), "b", 1.0, already_scaled("mm")),
        line("thickness", say("Thickness"), "h", cut.thickness, already_scaled("mm")),
        line("diameter", say("Bar diameter"), "Ø", cut.diameter, already_scaled("mm")),
        line(
            "cover",
            say("Cover"),
            "c",
            cut.thickness - cut.depth - cut.diameter / 2,
            already_scaled("mm"),
        ),
        line(
            "effective_depth",
            say("Effective depth"),
            "d",
            cut.depth,
            already_scaled("mm"),
            "h − c − Ø/2",
        ),
        line("spacing", say("Bar spacing"), "s", cut.spacing, already_scaled("mm")),
        line(
            "steel_provided",
            say("Steel provided"),
            "A_s,prov",
            cut.provided,
            already_scaled("mm²/m"),
            "b π Ø² / (4 s)" * one_size,
        ),
    )


def _counted(cut: Cut) -> Lines:
    share = say("Share of the steel that is anchored at d from the section")
    return (
        line("anchorage", say("Anchorage length"), "l_bd", cut.anchorage, already_scaled("mm")),
        line("anchored", share, "η", cut.area / cut.provided),
        line("steel", say("Steel counted"), "A_s", cut.area, already_scaled("mm²/m"), "η A_s,prov"),
    )


def _tensile_lines(rules: ConcreteRules) -> Lines:
    mean = line(
        "fctm",
        say("Mean tensile strength"),
        "f_ctm",
        rules.fctm,
        already_scaled("MPa"),
        "0.3 f_ck^(2/3)",
    )
    return strength_line(rules), mean


def bending(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    layers = [(cut.area, cut.depth)]
    resistance, x = bending_resistance(cut.thickness, layers, cut.normal, rules.fcd, rules.fyd)
    stress = min(max(STEEL_MODULUS * 0.0035 * (cut.depth / float(x) - 1), -rules.fyd), rules.fyd)
    yields = stress == rules.fyd and float(resistance) > 0
    push = FULLNESS * rules.fcd * x
    return (
        *_section(cut, where),
        *_counted(cut),
        strength_line(rules),
        design_strength_line(rules),
        *yield_lines(rules),
        *action_lines(cut.normal, cut.moment, factored=True),
        line(
            "neutral_axis",
            _NEUTRAL_AXIS,
            "x",
            x,
            already_scaled("mm"),
            "(A_s f_yd + N) / (0.8095 f_cd b)" * yields,
        ),
        line(
            "steel_stress",
            say("Steel stress"),
            "σ_s",
            stress,
            already_scaled("MPa"),
            "min(f_yd, 700 (d − x) / x)",
            "d",
        ),
        line(
            "compression",
            say("Force in the concrete"),
            "C",
            push,
            FORCE_PER_LENGTH,
            "0.8095 f_cd b x",
            "d",
        ),
        line(
            "resistance",
            say("Bending resistance"),
            "M_Rd",
            max(float(resistance), 0.0),
            MOMENT_PER_LENGTH,
            "C (h/2 − 0.416 x) + A_s σ_s (d − h/2)",
            "d",
        ),
    )


def shear(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    basis, stress = "k" if rules.allowable else "d", cut.normal / cut.thickness
    intact = stress >= -rules.cracking_tension
    start = (
        *_section(cut, where),
        line("shear", say("Shear force"), "V", abs(cut.shear), FORCE_PER_LENGTH, "", basis),
        action_lines(cut.normal, cut.moment, not rules.allowable)[0],
    )
    label = say("Shear resistance") if intact else say("Shear resistance: none under this tension")
    if rules.allowable:
        limit = rules.allowable.shear
        return (
            *start,
            line(
                "shear_stress",
                say("Shear stress"),
                "τ",
                abs(cut.shear) / (LEVER * cut.depth),
                already_scaled("MPa"),
                "V / (0.9 b d)",
            ),
            line(
                "allowable_shear",
                say("Allowable shear stress"),
                "τ_c0",
                limit,
                already_scaled("MPa"),
            ),
            line(
                "resistance",
                label,
                "V_adm",
                intact * LEVER * cut.depth * limit,
                FORCE_PER_LENGTH,
                "0.9 b d τ_c0",
            ),
        )
    ratio = min(cut.area / cut.depth, 0.02)
    strength = concrete_shear.shear_strength(cut.depth, ratio, stress, rules.fck, rules.fcd)
    counted = concrete_shear.counted_axial_stress(stress, rules.fcd)
    return (
        *start,
        *_counted(cut),
        strength_line(rules),
        design_strength_line(rules),
        *concrete_shear_lines(cut.depth, ratio, rules, "min(A_s / (b d), 0.02)"),
        line(
            "axial_stress",
            say("Axial stress"),
            "σ_cp",
            counted,
            already_scaled("MPa"),
            "min(N / (b h), 0.2 f_cd)",
            "d",
        ),
        line(
            "resistance",
            label,
            "V_Rd",
            intact * strength * cut.depth,
            FORCE_PER_LENGTH,
            "max(max(v_c, v_min) + 0.15 σ_cp, 0) b d",
            "d",
        ),
    )


def concrete_shear_lines(depth: float, ratio: float, rules: ConcreteRules, formula: str) -> Lines:
    by_steel = concrete_shear.steel_term(depth, ratio, rules.fck)
    least = concrete_shear.least_strength(depth, rules.fck)
    size = concrete_shear.size_factor(depth)
    return (
        line("size_factor", say("Size factor"), "k", size, NUMBER, "min(1 + √(200 / d), 2)"),
        line("steel_percent", say("Steel ratio"), "ρ", 100 * ratio, already_scaled("%"), formula),
        line(
            "shear_strength",
            say("Shear strength"),
            "v_c",
            by_steel,
            already_scaled("MPa"),
            "0.12 k (100 ρ f_ck)^(1/3)",
            "d",
        ),
        line(
            "least_strength",
            say("Least shear strength"),
            "v_min",
            least,
            already_scaled("MPa"),
            "0.035 k^1.5 √f_ck",
            "d",
        ),
    )


def _elastic(cut: Cut, where: str) -> tuple[Stresses, Lines]:
    found = cracked_stresses(cut.moment, cut.normal, cut.thickness, cut.depth, cut.area)
    cracked = bool(found.steel > 0 and found.neutral_axis > 0)
    in_concrete = "2 (M + N (d − h/2)) / (b x (d − x/3))" if cracked else ""
    in_steel = "15 σ_c (d − x) / x" if cracked else ""
    return found, (
        *_section(cut, where),
        *_counted(cut),
        *action_lines(cut.normal, cut.moment, factored=False),
        line("neutral_axis", _NEUTRAL_AXIS, "x", found.neutral_axis, already_scaled("mm")),
        line(
            "concrete_stress",
            say("Concrete stress"),
            "σ_c",
            found.concrete,
            already_scaled("MPa"),
            in_concrete,
            "k",
        ),
        line(
            "steel_stress",
            say("Steel stress"),
            "σ_s",
            found.steel,
            already_scaled("MPa"),
            in_steel,
            "k",
        ),
    )


def stresses(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    (subject, state), lines = key, _elastic(cut, where)[1]
    if rules.allowable:
        mean = cut.normal / cut.thickness / 0.7
        return (
            *lines,
            line(
                "mean_stress",
                say("Mean compression, over 0.7"),
                "σ_m",
                mean,
                already_scaled("MPa"),
                "N / (0.7 b h)",
                "k",
            ),
            line(
                "allowable_concrete",
                say("Allowable compression"),
                "σ_c,adm",
                rules.allowable.concrete,
                already_scaled("MPa"),
            ),
            line(
                "allowable_steel",
                say("Allowable steel stress"),
                "σ_s,adm",
                rules.allowable.steel,
                already_scaled("MPa"),
            ),
        )
    if subject == "steel_stress":
        share, strength, basis = limits.STEEL_SERVICE, rules.fyk, yield_lines(rules)[0]
    else:
        share, strength, basis = limits.CONCRETE_SERVICE[state], rules.fck, strength_line(rules)
    formula = f"{share:g} {basis.symbol}"
    return (
        *lines,
        basis,
        line(
            "limit",
            say("Limit of stress"),
            "σ_lim",
            share * strength,
            already_scaled("MPa"),
            formula,
        ),
    )


def cracking(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    found, lines = _elastic(cut, where)
    sizes = (cut.thickness, cut.depth, cut.provided, cut.diameter, cut.spacing)
    crack = crack_width(found, *sizes, rules.fctm, rules.ecm)
    edge, bent = cut.thickness - cut.depth, found.neutral_axis > 0
    apart = f"3.4 c + {0.17 if bent else 0.34} Ø / ρ_eff"
    if cut.spacing > 5 * edge:
        apart = f"max({apart}, 1.3 (h − x))"
    zone = f"A_s,prov / (b min(2.5 (h − d), {'(h − x) / 3' if bent else 'h / 2'}))"
    strain = "max(σ_s − 0.4 f_ctm (1 / ρ_eff + E_s / E_cm), 0.6 σ_s) / E_s"
    return (
        *lines,
        *_tensile_lines(rules),
        line(
            "concrete_modulus",
            say("Concrete's modulus"),
            "E_cm",
            rules.ecm,
            already_scaled("MPa"),
            "22000 ((f_ck + 8) / 10)^0.3",
        ),
        line("steel_modulus", say("Steel's modulus"), "E_s", STEEL_MODULUS, already_scaled("MPa")),
        line(
            "effective_percent",
            say("Effective steel ratio"),
            "ρ_eff",
            100 * crack.ratio,
            already_scaled("%"),
            zone,
        ),
        line(
            "strain",
            say("Mean strain of the steel"),
            "Δε",
            1000 * crack.strain,
            already_scaled("‰"),
            strain,
        ),
        line(
            "crack_spacing",
            say("Largest crack spacing"),
            "s_r,max",
            crack.spacing,
            already_scaled("mm"),
            apart,
        ),
        line(
            "crack_width",
            say("Crack width"),
            "w_k",
            crack.width,
            already_scaled("mm"),
            "s_r,max Δε",
        ),
        line(
            "limit",
            say("Limit of crack width"),
            "w_lim",
            rules.crack_limits[key[1]],
            already_scaled("mm"),
        ),
    )


def steel_limits(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    if key[0] == "maximum_steel":
        most = limits.MOST_STEEL / 2 * cut.thickness
        label = say("Most steel on one face")
        return (
            *_section(cut, where),
            line("most", label, "A_s,max", most, already_scaled("mm²/m"), "0.02 b h"),
        )
    least = max(limits.FACE_STEEL * cut.thickness, cut.stretched * rules.steel_ratio * cut.depth)
    ratio = f"max(0.26 f_ctm / f_yk, {0.0015 if rules.allowable else 0.0013})"
    formula = f"max({ratio} b d, 0.001 b h)" if cut.stretched else "0.001 b h"
    return (
        *_section(cut, where),
        *_tensile_lines(rules),
        yield_lines(rules)[0],
        line("least", say("Minimum steel"), "A_s,min", least, already_scaled("mm²/m"), formula),
    )


def spacing(cut: Cut, rules: ConcreteRules, key: Key, where: str) -> Lines:
    return (
        *_section(cut, where),
        line("widest", say("Largest spacing allowed"), "s_max", cut.widest, already_scaled("mm")),
    )
