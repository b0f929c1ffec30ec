"""Sliding on the underside, or through the soil just below it, whichever is weaker."""

import math
from dataclasses import dataclass, fields

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.core.checks import utilisation_of
from freecad_retwall.analysis.core.working import Basis, Value, value_at
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import ANGLE, FORCE_PER_LENGTH, LENGTH, NUMBER, PRESSURE

_UNDRAINED_CAP = 0.4  # of the normal force, where water or air can reach the base: EN 1997-1 6.5.3


@dataclass(frozen=True)
class SlidingTerms:
    """Design values on the sliding plane, in every row."""

    inclination: Array  # of that plane, degrees
    demand: Array
    normal: Array
    friction: Array  # a tangent
    adhesion: Array
    length: Array  # in contact
    undrained: Array
    factor: Array
    passive: Array
    in_soil: Array  # 1 where the soil shears, and not its contact with the concrete

    @property
    def on_base(self) -> Array:
        pressing = np.maximum(self.normal, 0.0)
        strength = pressing * self.friction + self.adhesion * self.length * (pressing > 0)
        strength = strength / self.factor
        return np.where(self.undrained, np.minimum(strength, _UNDRAINED_CAP * pressing), strength)

    @property
    def resistance(self) -> Array:
        return self.on_base + self.passive


def sliding_terms(loading: Loading) -> SlidingTerms:
    wall, soil, factor = loading.wall, loading.wall.foundation[0], loading.combinations.factor
    in_soil = loading.design_strength(soil, "foundation[1]")
    undrained = loading.is_undrained(soil)
    angle = 2 / 3 * loading.sampled("foundation[1].friction_angle", soil.friction_angle or 0.0)
    if wall.base.friction_angle is not None:
        angle = loading.sampled("base.friction_angle", wall.base.friction_angle)
    sticking: Numbers = in_soil[1]
    if wall.base.undrained_adhesion is not None:
        typed = loading.sampled("base.undrained_adhesion", wall.base.undrained_adhesion)
        sticking = typed / factor("undrained")
    adhesion = loading.sampled("base.adhesion", wall.base.adhesion) / factor("cohesion")
    friction = (1 - undrained) * np.tan(np.radians(angle)) / factor("friction")
    on_concrete = (friction, np.where(undrained, sticking, adhesion))

    candidates = [_on_plane(loading, wall.base.inclination, on_concrete, undrained, False)]
    # An inclined base or a key reaches lower layers, and the soil can also shear on the level.
    lowest = min(z for outline in loading.section.concrete.values() for _, z in outline)
    for number, (_, top) in enumerate(layer_levels(wall.foundation, 0.0), 1):
        if top >= lowest:
            layer = wall.foundation[number - 1]
            strength = loading.design_strength(layer, f"foundation[{number}]")
            for plane in dict.fromkeys((wall.base.inclination, 0.0)):
                candidates.append(
                    _on_plane(loading, plane, strength, loading.is_undrained(layer), True)
                )
    shares = np.stack([utilisation_of(terms.demand, terms.resistance) for terms in candidates])
    table = np.array(
        [[getattr(terms, entry.name) for entry in fields(terms)] for terms in candidates]
    )
    return SlidingTerms(*table[shares.argmax(axis=0), :, np.arange(shares.shape[1])].T)


def _on_plane(
    loading: Loading,
    inclination: float,
    strength: tuple[Array, Array],
    undrained: Array,
    in_soil: bool,
) -> SlidingTerms:
    base, turn = loading.base, math.radians(loading.wall.base.inclination - inclination)
    demand = base.shear * math.cos(turn) + base.normal * math.sin(turn)
    normal = base.normal * math.cos(turn) - base.shear * math.sin(turn)
    passive = np.zeros_like(demand)
    cosine, sine = math.cos(math.radians(inclination)), math.sin(math.radians(inclination))
    for force in loading.forces:
        if force.sliding_only:
            along = force.force_x * cosine - force.force_z * sine
            normal = normal - force.force_x * sine - force.force_z * cosine
            if force.kind == "passive":
                passive = passive + along
            else:
                demand = demand - along
    length = base.contact_ratio * base.width * math.cos(turn)
    factor = loading.combinations.factor("sliding")
    plane, soil = np.full_like(demand, inclination), np.full_like(demand, in_soil)
    return SlidingTerms(plane, demand, normal, *strength, length, undrained, factor, passive, soil)


def sliding_working(loading: Loading, terms: SlidingTerms, row: int) -> list[Value]:
    factors, undrained = loading.combinations.set_of(row), bool(terms.undrained[row])
    on_adhesion = factors.undrained if undrained else factors.cohesion
    angle = math.degrees(math.atan(terms.friction[row] * factors.friction))
    summed, values = say("from the table of forces"), []

    def add(
        key: str, label: str, symbol: str, numbers: Numbers, unit: Quantity, how: str = ""
    ) -> None:
        basis: Basis = (
            "characteristic"
            if symbol.endswith("k")
            else "design"
            if unit in (FORCE_PER_LENGTH, PRESSURE)
            else ""
        )
        values.append(Value(key, label, symbol, value_at(numbers, row), unit, how, basis))

    if loading.wall.base.inclination:
        add("inclination", say("Inclination of the sliding plane"), "ω", terms.inclination, ANGLE)
    add("shear", say("Force along the plane"), "H", terms.demand, FORCE_PER_LENGTH, summed)
    add("normal", say("Normal force, net of uplift"), "N", terms.normal, FORCE_PER_LENGTH, summed)
    if not undrained:
        label = (
            say("Friction angle in the soil") if terms.in_soil[row] else say("Base friction angle")
        )
        add("friction_angle", label, "δ_b,k", angle, ANGLE)
        add("base_friction_factor", say("Factor on its tangent"), "γ_δ", factors.friction, NUMBER)
        add("friction", say("Design friction"), "μ", terms.friction, NUMBER, "tan(δ_b,k) / γ_δ")
    formula = "N × μ / γ_R"
    if undrained or terms.adhesion[row]:
        add("typed_adhesion", say("Adhesion"), "a_k", terms.adhesion * on_adhesion, PRESSURE)
        add("adhesion_factor", say("Factor on adhesion"), "γ_a", on_adhesion, NUMBER)
        add("adhesion", say("Design adhesion"), "a", terms.adhesion, PRESSURE, "a_k / γ_a")
        add("contact_length", say("Length in contact"), "L", terms.length, LENGTH)
        formula = (
            f"min(a × L / γ_R, {_UNDRAINED_CAP} × N)" if undrained else "(N × μ + a × L) / γ_R"
        )
    add("resistance_factor", say("Resistance factor"), "γ_R", terms.factor, NUMBER)
    formula = formula if terms.normal[row] > 0 else ""
    add(
        "base_resistance",
        say("Resistance of the base"),
        "R_b",
        terms.on_base,
        FORCE_PER_LENGTH,
        formula,
    )
    add("passive", say("Passive resistance counted"), "R_p", terms.passive, FORCE_PER_LENGTH)
    add(
        "resistance",
        say("Design resistance"),
        "R_d",
        terms.resistance,
        FORCE_PER_LENGTH,
        "R_b + R_p",
    )
    return values
