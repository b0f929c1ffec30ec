"""A face of a member with its steel, and the ratio of each demand on it to its resistance.

The same sums choose the bars, with a row for each candidate, and verify them, with a row for
each combination.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from freecad_retwall.analysis.checks.concrete.strips import ULTIMATE, Effects, Strip
from freecad_retwall.analysis.core.checks import utilisation_of
from freecad_retwall.codes import concrete_rules as limits
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.mechanics.arrays import Array, Mask, Numbers
from freecad_retwall.mechanics.concrete_bending import bending_resistance
from freecad_retwall.mechanics.concrete_shear import shear_strength
from freecad_retwall.mechanics.cracked_section import crack_width, cracked_stresses

LEVER = 0.9  # z over d, in shear
_NO_TENSION = 1.0  # kPa


@dataclass(frozen=True)
class Sections:
    """Sections seen from one face. A positive moment stretches that face."""

    thickness: Array
    cover: Array
    secant: Array  # of the bars' slope to the member's axis
    stretched: Mask  # in any combination for strength
    widest: Array  # the largest spacing of main bars
    effects: Mapping[str, Effects]

    @cached_property
    def critical(self) -> dict[str, Effects]:
        """One row of each state, with what pulls the steel hardest, and `shear`, with the worst."""
        columns = np.arange(len(self.thickness))
        depth = self.thickness - self.cover - 0.01
        found = {}
        for state, effects in self.effects.items():
            pull = effects.moment - effects.normal * (self.thickness / 2 - 0.1 * depth)
            scores = {state: pull}
            if state == ULTIMATE:
                shear = np.abs(effects.shear) - 0.15 * effects.normal * depth / self.thickness
                scores["shear"] = np.where(effects.moment >= 0, shear, -np.inf)
            for name, score in scores.items():
                at = np.argmax(score, axis=0), columns
                found[name] = Effects(
                    at[0], effects.normal[at], effects.shear[at], effects.moment[at]
                )
        return found


@dataclass(frozen=True)
class Steel:
    """Per metre, at each section; with a row for each candidate while the bars are chosen."""

    area: Array  # counted: after the shift of the tension diagram, and as far as it is anchored
    provided: Array
    diameter: Array
    spacing: Array

    def row(self, index: int) -> "Steel":
        even = np.ones(self.area.shape[1])
        return Steel(*(even * part[index if part.ndim > 1 else ...] for part in self._parts))

    @property
    def _parts(self) -> tuple[Array, ...]:
        return self.area, self.provided, self.diameter, self.spacing

    @staticmethod
    def chained(faces: Sequence["Steel"]) -> "Steel":
        """The steel of several faces, end to end."""
        ends = list(accumulate((face.area.shape[-1] for face in faces), initial=0))
        whole = np.empty((4, *faces[0].area.shape[:-1], ends[-1]))
        for face, (start, end) in zip(faces, pairwise(ends), strict=True):
            for index, part in enumerate(face._parts):
                whole[index, ..., start:end] = part
        return Steel(*whole)


@dataclass(frozen=True)
class Face:
    group: str  # of the bars on it
    side: str  # back, front, bottom or top
    strip: Strip
    sign: int  # of the strip's moments that stretch it
    sections: Sections


class Ratio(NamedTuple):
    demand: Numbers
    resistance: Numbers

    @property
    def utilisation(self) -> Array:
        return utilisation_of(self.demand, self.resistance)


def face_of(group: str, side: str, strip: Strip, sign: int, cover: float, secant: float) -> Face:
    effects = {
        state: Effects(own.rows, own.normal, own.shear, sign * own.moment)
        for state, own in strip.effects.items()
    }
    thickness, ultimate = strip.thickness, effects[ULTIMATE]
    tension = np.max(6 * ultimate.moment / thickness - ultimate.normal, axis=0) / thickness
    moment = np.max(ultimate.moment, axis=0)
    # Tension may run on from a section almost to the next.
    stretched = np.convolve(tension > _NO_TENSION, (1, 1, 1), "same") > 0
    # EN 1992-1-1 9.3.1.1(3): closer where the moment is greatest.
    at_peak = stretched & (moment >= 0.95 * moment.max())
    widest = np.where(at_peak, np.minimum(2 * thickness, 0.25), np.minimum(3 * thickness, 0.4))
    even = np.ones_like(thickness)
    sections = Sections(thickness, cover * even, secant * even, stretched, widest, effects)
    return Face(group, side, strip, sign, sections)


def together(faces: Sequence[Face]) -> Sections:
    """The sections of several faces, end to end."""
    parts = [face.sections for face in faces]
    if len(parts) == 1:
        return parts[0]

    def chained(name: str, among: Sequence[object] = parts) -> Array:
        return np.concatenate([getattr(part, name) for part in among], axis=-1)

    effects = {}
    for state, first in parts[0].effects.items():
        own = [part.effects[state] for part in parts]
        effects[state] = Effects(
            first.rows, *(chained(n, own) for n in ("normal", "shear", "moment"))
        )
    stretched = np.concatenate([part.stretched for part in parts])
    return Sections(
        chained("thickness"),
        chained("cover"),
        chained("secant"),
        stretched,
        chained("widest"),
        effects,
    )


def depth_of(sections: Sections, steel: Steel) -> Array:
    depth = sections.thickness - (sections.cover + steel.diameter / 2) * sections.secant
    return np.asarray(np.maximum(depth, 0.05 * sections.thickness))


def ratios(
    sections: Sections, effects: Mapping[str, Effects], steel: Steel, rules: ConcreteRules
) -> dict[tuple[str, str], Ratio]:
    """By subject and state. The state is empty for a rule that no combination enters."""
    thickness, depth = sections.thickness, depth_of(sections, steel)
    area = steel.area / sections.secant
    least = np.maximum(
        limits.FACE_STEEL * thickness, sections.stretched * rules.steel_ratio * depth
    )
    found = {
        ("minimum_steel", ""): Ratio(least, steel.provided),
        ("maximum_steel", ""): Ratio(steel.provided, limits.MOST_STEEL / 2 * thickness),
        ("bar_spacing", ""): Ratio(steel.spacing, sections.widest + 1e-9),
        ("shear", ULTIMATE): _shear(
            effects.get("shear", effects[ULTIMATE]), thickness, depth, area, rules
        ),
    }
    normal, moment = effects[ULTIMATE].normal, effects[ULTIMATE].moment
    if rules.allowable:
        stresses = cracked_stresses(moment, normal, thickness, depth, area)
        concrete = np.maximum(stresses.concrete * (moment >= 0), normal / thickness / 0.7)
        found["allowable_concrete", ULTIMATE] = Ratio(concrete, rules.allowable.concrete)
        found["allowable_steel", ULTIMATE] = Ratio(stresses.steel, rules.allowable.steel)
        return found
    resistance, _ = bending_resistance(thickness, [(area, depth)], normal, rules.fcd, rules.fyd)
    found["bending", ULTIMATE] = Ratio(moment, resistance)
    for state in dict.fromkeys((*limits.CONCRETE_SERVICE, *rules.crack_limits)):
        if state not in effects:
            continue
        normal, moment = effects[state].normal, effects[state].moment
        stresses = cracked_stresses(moment, normal, thickness, depth, area)
        if share := limits.CONCRETE_SERVICE.get(state):
            concrete = stresses.concrete * (moment >= 0)
            found["concrete_stress", state] = Ratio(concrete, share * rules.fck)
        if state == "characteristic":
            found["steel_stress", state] = Ratio(stresses.steel, limits.STEEL_SERVICE * rules.fyk)
        if widest := rules.crack_limits.get(state):
            crack = crack_width(
                stresses,
                thickness,
                depth,
                steel.provided,
                steel.diameter,
                steel.spacing,
                rules.fctm,
                rules.ecm,
            )
            found["crack_width", state] = Ratio(crack.width, widest)
    return found


def _shear(
    effects: Effects, thickness: Array, depth: Array, area: Array, rules: ConcreteRules
) -> Ratio:
    """Each combination's shear falls to the face that it stretches, whose steel is counted."""
    stress = effects.normal / thickness
    if rules.allowable:
        resistance = LEVER * depth * rules.allowable.shear
    else:
        resistance = depth * shear_strength(depth, area / depth, stress, rules.fck, rules.fcd)
    demand = np.abs(effects.shear) * (effects.moment >= 0)
    return Ratio(demand, np.where(stress >= -rules.cracking_tension, resistance, 0.0))
