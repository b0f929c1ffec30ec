"""The lines of working behind a pile's axial resistance."""

import math

from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround
from freecad_retwall.mechanics import pile_resistance as ground
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.language import joined, say
from freecad_retwall.units.quantities import ANGLE, FORCE, LENGTH, NUMBER, PERCENTAGE, PRESSURE


def add_shaft(work: Working, pile: PileInGround, pulled: bool) -> float:
    """Note the calculated shaft resistance layer by layer, and give it in kN."""
    diameter = work.add("diameter", say("Diameter"), "D", pile.piles.diameter, LENGTH)
    terms, total = [], 0.0
    for number, length, force in pile.shaft_by_layer(pulled):
        label = say("Length in layer {number}", number=number)
        work.add(f"length_{number}", label, f"L_{number}", length, LENGTH)
        label = say("Mean vertical effective stress in layer {number}", number=number)
        work.add(f"stress_{number}", label, f"σ′_v{number}", pile.mean_stress(number), PRESSURE)
        label = say("Mean friction in layer {number}", number=number)
        friction, rule = force / (math.pi * diameter * length), _friction_rule(pile, number, pulled)
        work.add(f"friction_{number}", label, f"q_{number}", friction, PRESSURE, rule)
        terms.append(f"q_{number} L_{number}")
        total += force
    formula = f"π D ({' + '.join(terms)})"
    return work.add("shaft", say("Calculated shaft resistance"), "R_s", total, FORCE, formula)


def _friction_rule(pile: PileInGround, number: int, pulled: bool) -> str:
    piles, undrained = pile.piles, pile.is_undrained_in(number)
    if piles.shaft_friction:
        rule = say("as typed")
    elif undrained and piles.type == "driven":
        rule = say("mean of α cu, with α by API RP 2A")
    elif undrained:
        stress = PRESSURE(0.17 * ground.ATMOSPHERE)
        rule = say("mean of α cu, with α = 0.30 + {stress:.1f} / cu ≤ 1", stress=stress)
    elif piles.method == "fhwa":
        rule = say("mean of β σ′v, with β from the blow count")
    elif piles.type == "driven":
        rule = say("mean of 1.4 K0 σ′v tan 0.8φ′ ≤ {most:g}", most=PRESSURE(ground.MOST_FRICTION))
    else:
        rule = say("mean of K0 σ′v tan φ′ ≤ {most:g}", most=PRESSURE(ground.MOST_FRICTION))
    share = say("{share:g} of it in tension", share=PERCENTAGE(ground.PULLED_SHARE))
    return _reduced(pile, rule, share) if pulled and not undrained else _reduced(pile, rule)


def add_base(work: Working, pile: PileInGround) -> float:
    """Note the calculated base resistance, and give it in kN."""
    piles = pile.piles
    most = PRESSURE(ground.MOST_DRIVEN_BASE if piles.type == "driven" else ground.MOST_BORED_BASE)
    if piles.base_pressure is not None:
        rule = say("as typed")
    elif piles.type == "micro":
        rule = say("none under a micropile")
    elif piles.method == "fhwa":
        rule = say("least near the tip of 57.5 N60 ≤ {most:g}, or Nc cu + σ′v in clay", most=most)
    elif piles.type == "driven":
        rule = say(
            "least near the tip of Nq σ′v + Nc c′ ≤ {most:g}, or 9 cu + σ′v in clay", most=most
        )
    else:
        rule = say(
            "least near the tip of Nq σ′v + Nc c′ at φ′ − {loss:g} ≤ {most:g}, "
            "or Nc cu + σ′v in clay",
            loss=ANGLE(math.degrees(ground.LOOSENING)),
            most=most,
        )
    label = say("Vertical effective stress at the tip")
    work.add("tip_stress", label, "σ′_vb", pile.tip_stress, PRESSURE)
    label = say("Ultimate pressure under the base")
    work.add("base_pressure", label, "q_b", pile.base_pressure, PRESSURE, _reduced(pile, rule))
    label = say("Calculated base resistance")
    return work.add("base", label, "R_b", pile.base_pressure * pile.area, FORCE, "q_b π D² / 4")


def _reduced(pile: PileInGround, *rules: str) -> str:
    reduction = [say("reduced by the factors on the soil")] if pile.largest_factor > 1 else []
    return joined([*rules, *reduction])


def add_efficiency(work: Working, pile: PileInGround) -> float:
    """Note the group's axial efficiency, and give it."""
    rows, formula = len(pile.piles.row), ""
    if pile.piles.group_efficiency is None and pile.efficiency < 1:
        work.add("spacing", say("Spacing"), "s", pile.axis.spacing, LENGTH)
        formula = "1 − 2 atan(D / s) / π"
        if rows > 1:
            work.add("row_spacing", say("Distance to the nearest row"), "s_r", pile.gap, LENGTH)
            formula = f"1 − 2 (atan(D / s) + atan(D / s_r) (1 − 1 / {rows})) / π"
    return work.add("efficiency", say("Group efficiency"), "η", pile.efficiency, NUMBER, formula)
