"""The lines of working behind a pile's axial resistance."""

import math
from collections.abc import Iterator

from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.model.language import joined, say
from freecad_retwall.units.quantities import FORCE, LENGTH, NUMBER, PRESSURE


def shaft_values(pile: PileInGround, pulled: bool) -> Iterator[Value]:
    diameter, terms, total = pile.piles.diameter, [], 0.0
    yield Value("diameter", say("Diameter"), "D", diameter, LENGTH)
    for number, length, force in pile.shaft_by_layer(pulled):
        label = say("Length in layer {number}", number=number)
        yield Value(f"length_{number}", label, f"L_{number}", length, LENGTH)
        label = say("Mean vertical effective stress in layer {number}", number=number)
        yield Value(f"stress_{number}", label, f"σ′_v{number}", pile.mean_stress(number), PRESSURE)
        label = say("Mean friction in layer {number}", number=number)
        friction, rule = force / (math.pi * diameter * length), _friction_rule(pile, number, pulled)
        yield Value(f"friction_{number}", label, f"q_{number}", friction, PRESSURE, rule)
        terms.append(f"q_{number} L_{number}")
        total += force
    formula = f"π D ({' + '.join(terms)})"
    yield Value("shaft", say("Calculated shaft resistance"), "R_s", total, FORCE, formula)


def _friction_rule(pile: PileInGround, number: int, pulled: bool) -> str:
    piles, undrained = pile.piles, pile.is_undrained_in(number)
    if piles.shaft_friction:
        rule = say("as typed")
    elif undrained and piles.type == "driven":
        rule = say("mean of α cu, with α by API RP 2A")
    elif undrained:
        rule = say("mean of α cu, with α = 0.30 + 17.2 kPa / cu ≤ 1")
    elif piles.method == "fhwa":
        rule = say("mean of β σ′v, with β from the blow count")
    elif piles.type == "driven":
        rule = say("mean of 1.4 K0 σ′v tan 0.8φ′ ≤ 100 kPa")
    else:
        rule = say("mean of K0 σ′v tan φ′ ≤ 100 kPa")
    share = [say("70 % of it in tension")] if pulled and not undrained else []
    return joined([rule, *share, *_reduction(pile)])


def base_values(pile: PileInGround) -> Iterator[Value]:
    piles = pile.piles
    if piles.base_pressure is not None:
        rule = say("as typed")
    elif piles.type == "micro":
        rule = say("none under a micropile")
    elif piles.method == "fhwa":
        rule = say("least near the tip of 57.5 N60 ≤ 2900 kPa, or Nc cu + σ′v in clay")
    elif piles.type == "driven":
        rule = say("least near the tip of Nq σ′v + Nc c′ ≤ 9600 kPa, or 9 cu + σ′v in clay")
    else:
        rule = say(
            "least near the tip of Nq σ′v + Nc c′ at φ′ − 3° ≤ 2900 kPa, or Nc cu + σ′v in clay"
        )
    pressure, rule = (
        pile.base / (math.pi / 4 * piles.diameter**2),
        joined([rule, *_reduction(pile)]),
    )
    label = say("Vertical effective stress at the tip")
    yield Value("tip_stress", label, "σ′_vb", pile.tip_stress, PRESSURE)
    label = say("Ultimate pressure under the base")
    yield Value("base_pressure", label, "q_b", pressure, PRESSURE, rule)
    yield Value("base", say("Calculated base resistance"), "R_b", pile.base, FORCE, "q_b π D² / 4")


def _reduction(pile: PileInGround) -> list[str]:
    return [say("reduced by the factors on the soil")] if max(pile.factors) > 1 else []


def efficiency_values(pile: PileInGround) -> Iterator[Value]:
    rows, formula = len(pile.piles.row), ""
    if pile.piles.group_efficiency is None and pile.efficiency < 1:
        yield Value("spacing", say("Spacing"), "s", pile.axis.spacing, LENGTH)
        formula = "1 − 2 atan(D / s) / π"
        if rows > 1:
            yield Value("row_spacing", say("Distance to the nearest row"), "s_r", pile.gap, LENGTH)
            formula = f"1 − 2 (atan(D / s) + atan(D / s_r) (1 − 1 / {rows})) / π"
    yield Value("efficiency", say("Group efficiency"), "η", pile.efficiency, NUMBER, formula)
