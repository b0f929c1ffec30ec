"""Plain concrete and masonry: a stem that takes no tension, on slabs of uncracked concrete."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.concrete.section_checks import BENDING, SHEAR, place
from freecad_retwall.analysis.checks.concrete.strips import MEMBERS, ULTIMATE, Strip
from freecad_retwall.analysis.checks.concrete.working import (
    action_lines,
    line,
    position_line,
    refused,
)
from freecad_retwall.analysis.core.checks import UNBOUNDED, Check, utilisation_of
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.concrete_rules import ECCENTRICITY_LIMIT, MASONRY_SAFETY, ConcreteRules
from freecad_retwall.mechanics import plain_section
from freecad_retwall.mechanics.arrays import Array, Numbers, ratio
from freecad_retwall.model.language import say
from freecad_retwall.model.materials import Concrete
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import FORCE_PER_LENGTH, LENGTH, already_scaled


@dataclass(frozen=True)
class Step:
    """A line of working, for every combination and section."""

    key: str
    label: str
    symbol: str
    values: Numbers
    unit: Quantity
    formula: str = ""


@dataclass(frozen=True)
class Sum:
    """One check. Its demand and its resistance are its last two steps."""

    name: str
    label: str
    clause: str
    steps: tuple[Step, ...]


def plain_checks(
    loading: Loading, strips: Mapping[str, Strip], rules: ConcreteRules
) -> Iterator[Check]:
    for member, strip in strips.items():
        upright = member in ("stem", "backwall")
        sums = (
            _no_tension(strip, loading.wall.concrete, rules)
            if upright
            else _uncracked(strip, rules)
        )
        for one in sums:
            yield _governing(loading, strip, rules, one)
    clause = rules.clause("punching")
    reason = say("It needs bars: give the wall a footing, and make it of reinforced concrete.")
    if loading.wall.piles:
        yield refused("cap_punching", say("Cap, punching"), clause, reason)
    if loading.wall.anchor:
        yield refused("anchor_punching", say("Stem, punching under an anchor"), clause, reason)


def _governing(loading: Loading, strip: Strip, rules: ConcreteRules, one: Sum) -> Check:
    effects = strip.effects[ULTIMATE]
    shape = effects.moment.shape
    shares = np.broadcast_to(utilisation_of(one.steps[-2].values, one.steps[-1].values), shape)
    wall = loading.wall
    highest = "backwall" if wall.backwall else None if wall.deck else "stem"
    if strip.member == highest and not wall.top_load:
        shares = shares[:, :-1]  # nothing stands on the very top, so it has no eccentricity
    row, column = (int(index) for index in np.unravel_index(np.argmax(shares), shares.shape))
    position, factored = float(strip.positions[column]), not rules.allowable
    # With the resultant outside the section, the formulas would divide by nothing.
    stands = shares[row, column] < UNBOUNDED
    where = place(strip.member, position)
    values: tuple[Value, ...] = (
        position_line(strip.member, position, where),
        line("width", say("Width of the strip"), "b", 1.0, LENGTH),
        line("thickness", say("Thickness"), "h", strip.thickness[column], LENGTH),
        *action_lines(effects.normal[row, column], effects.moment[row, column], factored),
        *(
            line(
                step.key,
                step.label,
                step.symbol,
                np.broadcast_to(step.values, shape)[row, column],
                step.unit,
                step.formula if stands or step.key in ("limit", "resistance") else "",
                "" if step.unit == LENGTH else "dk"[not factored],
            )
            for step in one.steps
        ),
    )
    return Check(
        name=one.name,
        label=one.label,
        si_demand=values[-2].value,
        si_resistance=values[-1].value,
        quantity=values[-1].quantity,
        clause=rules.clause(one.clause),
        combination=loading.combinations.name(int(effects.rows[row])),
        values=values,
        advice=say("{place}: thicken it, or give it a footing and bars.", place=where),
    )


def _no_tension(strip: Strip, material: Concrete, rules: ConcreteRules) -> Iterator[Sum]:
    effects, thickness, member = strip.effects[ULTIMATE], strip.thickness, MEMBERS[strip.member]
    masonry = material.material == "masonry"
    clause = "masonry" if masonry else "plain"
    eccentricity = plain_section.eccentricity_of(effects.moment, effects.normal)
    offset = Step("eccentricity", say("Eccentricity"), "e", eccentricity, LENGTH, "|M| / N")
    limit = Step(
        "limit", say("Eccentricity limit"), "e_lim", ECCENTRICITY_LIMIT * thickness, LENGTH, "h / 3"
    )
    label = say("{member}, eccentricity", member=member)
    yield Sum(f"{strip.member}_eccentricity", label, clause, (offset, limit))

    safety = MASONRY_SAFETY if rules.allowable else material.masonry_factor
    if masonry:
        strength = 1000 * material.masonry_strength / safety
    else:
        strength = 0.7 * rules.allowable.concrete if rules.allowable else rules.plain_fcd
    block = plain_section.block_width(thickness, eccentricity)
    wedge = plain_section.compressed_width(thickness, eccentricity)
    if rules.allowable:
        # The width that carries the whole force at the peak of the linear diagram.
        carrying = np.where(
            wedge < thickness, wedge / 2, thickness**2 / (thickness + 6 * eccentricity)
        )
        formula = "h² / (h + 6 e) if e ≤ h / 6, else 0.75 max(h − 2 e, 0)"
    else:
        carrying, formula = block, "max(h − 2 e, 0)"
    steps: tuple[Step, ...] = (
        offset,
        Step("carrying_width", say("Width that carries the load"), "x", carrying, LENGTH, formula),
        Step("strength", say("Compressive strength"), "f", strength, already_scaled("MPa")),
        Step("demand", say("Axial force"), "|N|", np.abs(effects.normal), FORCE_PER_LENGTH),
        Step(
            "resistance",
            say("Axial resistance"),
            "N_R",
            strength * carrying,
            FORCE_PER_LENGTH,
            "f b x",
        ),
    )
    yield Sum(
        f"{strip.member}_compression", say("{member}, compression", member=member), clause, steps
    )

    linear = masonry or bool(rules.allowable)
    width = wedge if linear else block
    stress = ratio(np.maximum(effects.normal, 0.0), width)
    if masonry:
        initial, fk = 1000 * material.masonry_shear_strength, 1000 * material.masonry_strength
        shear_strength = plain_section.masonry_shear_strength(stress, initial, fk) / safety
        cap = max(0.065 * material.masonry_strength, material.masonry_shear_strength)
        how = f"min({material.masonry_shear_strength:g} + 0.4 σ, {cap:g}) / {safety:g}"
        shear = Step(
            "shear_strength",
            say("Shear strength"),
            "f_v",
            shear_strength,
            already_scaled("MPa"),
            how,
        )
    else:
        shear = _shear_strength(stress, rules)
    peak = 1.0 if masonry else 1.5
    steps = (
        offset,
        Step(
            "compressed_width",
            say("Compressed width"),
            "x",
            width,
            LENGTH,
            "min(1.5 max(h − 2 e, 0), h)" if linear else "max(h − 2 e, 0)",
        ),
        Step(
            "mean_stress", say("Mean compression"), "σ", stress, already_scaled("MPa"), "N / (b x)"
        ),
        shear,
        *_shear_steps(
            effects.shear, shear.values * width / peak, "f_v b x" if masonry else "f_v b x / 1.5"
        ),
    )
    yield Sum(f"{strip.member}_shear", SHEAR[strip.member], clause, steps)


def _uncracked(strip: Strip, rules: ConcreteRules) -> Iterator[Sum]:
    """A toe, a heel or a key with no bars stands on the concrete's tensile strength."""
    effects, thickness = strip.effects[ULTIMATE], strip.thickness
    strength = rules.allowable.shear if rules.allowable else rules.plain_fctd
    tension = 6 * np.abs(effects.moment) / thickness**2 - effects.normal / thickness
    steps = (
        Step(
            "tension",
            say("Tension on the face"),
            "σ_t",
            np.maximum(tension, 0.0),
            already_scaled("MPa"),
            "6 |M| / (b h²) − N / (b h)",
        ),
        Step("strength", say("Tensile strength"), "f_t", strength, already_scaled("MPa")),
    )
    yield Sum(f"{strip.member}_bending", BENDING[strip.member], "plain", steps)
    shear = _shear_strength(np.minimum(effects.normal / thickness, 0.0), rules)
    resisted = _shear_steps(effects.shear, shear.values * thickness / 1.5, "f_v b h / 1.5")
    yield Sum(f"{strip.member}_shear", SHEAR[strip.member], "plain", (shear, *resisted))


def _shear_strength(stress: Array, rules: ConcreteRules) -> Step:
    if rules.allowable:
        return Step(
            "shear_strength",
            say("Allowable shear stress"),
            "f_v",
            rules.allowable.shear,
            already_scaled("MPa"),
        )
    strength = plain_section.plain_shear_strength(stress, rules.plain_fcd, rules.plain_fctd)
    tensile = rules.plain_fctd / 1000
    crushing = rules.plain_fcd / 1000 - 2 * (tensile * (tensile + rules.plain_fcd / 1000)) ** 0.5
    formula = f"√({tensile:.3f} ({tensile:.3f} + σ) − max(σ − {crushing:.2f}, 0)² / 4)"
    return Step(
        "shear_strength",
        say("Shear strength"),
        "f_v",
        strength,
        already_scaled("MPa"),
        formula if stress.any() else "",
    )


def _shear_steps(shear: Array, resistance: Numbers, formula: str) -> tuple[Step, Step]:
    return (
        Step("shear", say("Shear force"), "V", np.abs(shear), FORCE_PER_LENGTH),
        Step("resistance", say("Shear resistance"), "V_R", resistance, FORCE_PER_LENGTH, formula),
    )
