"""Reinforced sections, checked in every combination on the steel as it is detailed."""

from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

import numpy as np

from freecad_retwall.analysis.checks.concrete import working
from freecad_retwall.analysis.checks.concrete.faces import Ratio, Steel, depth_of, ratios, together
from freecad_retwall.analysis.checks.concrete.links import Links
from freecad_retwall.analysis.checks.concrete.main_choice import MainBars
from freecad_retwall.analysis.checks.concrete.strips import MEMBERS, ULTIMATE
from freecad_retwall.analysis.checks.concrete.working import Cut
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.combinations import Combinations
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.mechanics.arrays import Mask
from freecad_retwall.model.language import joined, say
from freecad_retwall.structures.cantilever.bar_layout import LABELS
from freecad_retwall.units.quantities import (
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT_PER_LENGTH,
    already_scaled,
)

BENDING = {
    "stem": say("Stem, bending"),
    "backwall": say("Backwall, bending"),
    "toe": say("Toe, bending"),
    "heel": say("Heel, bending"),
    "key": say("Key, bending"),
}
SHEAR = {
    "stem": say("Stem, shear"),
    "backwall": say("Backwall, shear"),
    "toe": say("Toe, shear"),
    "heel": say("Heel, shear"),
    "key": say("Key, shear"),
}
SIDES = {
    "back": say("back face"),
    "front": say("front face"),
    "bottom": say("bottom face"),
    "top": say("top face"),
}
_OF_THE_WALL = {
    "concrete_stress": say("Concrete stress in service"),
    "steel_stress": say("Steel stress in service"),
    "crack_width": say("Crack width"),
    "minimum_steel": say("Minimum steel"),
    "maximum_steel": say("Maximum steel"),
    "bar_spacing": say("Largest spacing of the main bars"),
}
# For each subject: its clause, its unit, how many of that make one of ours, and its working.
_SUBJECTS = {
    "bending": ("bending", MOMENT_PER_LENGTH, 1.0, working.bending),
    "allowable_concrete": ("bending", already_scaled("MPa"), 1e-3, working.stresses),
    "allowable_steel": ("bending", already_scaled("MPa"), 1e-3, working.stresses),
    "shear": ("shear", FORCE_PER_LENGTH, 1.0, working.shear),
    "concrete_stress": ("stress", already_scaled("MPa"), 1e-3, working.stresses),
    "steel_stress": ("stress", already_scaled("MPa"), 1e-3, working.stresses),
    "crack_width": ("cracking", already_scaled("mm"), 1e3, working.cracking),
    "minimum_steel": ("steel", already_scaled("mm²/m"), 1e6, working.steel_limits),
    "maximum_steel": ("steel", already_scaled("mm²/m"), 1e6, working.steel_limits),
    "bar_spacing": ("spacing", already_scaled("mm"), 1e3, working.spacing),
}


def place(member: str, position: float) -> str:
    if member in ("toe", "heel"):
        return say(
            "{member} at x = {position:.2f}", member=MEMBERS[member], position=LENGTH(position)
        )
    return say("{member} at z = {position:.2f}", member=MEMBERS[member], position=LENGTH(position))


class Verification:
    """All the faces of a wall, end to end."""

    def __init__(self, main: MainBars, rules: ConcreteRules, combinations: Combinations) -> None:
        self.main, self.rules, self.combinations = main, rules, combinations
        self.sections = together(main.faces)
        self.steel = Steel.chained(main.steel)
        self.depth = depth_of(self.sections, self.steel)
        self.ratios = ratios(self.sections, self.sections.effects, self.steel, rules)
        self.links: Links | None = None
        self._shear_alone = self.ratios["shear", ULTIMATE]
        self.starts = list(accumulate((len(face.strip.run) for face in main.faces), initial=0))

    @cached_property
    def _in_footing(self) -> Mask:
        return np.concatenate(
            [np.full(len(f.strip.run), f.group.startswith("footing")) for f in self.main.faces]
        )

    @cached_property
    def shear_for_links(self) -> float:
        """The largest shear in the toe and the heel that their concrete alone cannot carry."""
        alone = self._shear_alone
        return float(np.max(alone.demand * (alone.utilisation > 1) * self._in_footing))

    def count(self, links: Links) -> None:
        self.links, alone = links, self._shear_alone
        linked = links.lines[-1].value * self._in_footing
        self.ratios["shear", ULTIMATE] = Ratio(alone.demand, np.maximum(alone.resistance, linked))

    def checks(self) -> Iterator[Check]:
        worst: dict[str, tuple[float, tuple[str, str], int, int, int]] = {}
        for key, ratio in self.ratios.items():
            shares = np.atleast_2d(ratio.utilisation)
            at_sections = shares.max(axis=0).tolist()
            for index, face in enumerate(self.main.faces):
                start, end = self.starts[index : index + 2]
                share = max(at_sections[start:end])
                name = _name(key[0], face.strip.member)
                if name not in worst or share > worst[name][0]:
                    column = at_sections.index(share, start, end)
                    worst[name] = (share, key, index, int(shares[:, column].argmax()), column)
        order = [f"{member}_{action}" for member in MEMBERS for action in ("bending", "shear")]
        for name in (*order, *_OF_THE_WALL):
            if name in worst:
                yield self._check(name, *worst[name][1:])

    def _check(self, name: str, key: tuple[str, str], index: int, row: int, column: int) -> Check:
        (subject, state), face, sections = key, self.main.faces[index], self.sections
        member, effects = face.strip.member, sections.effects.get(state)
        cut = Cut(
            member=member,
            position=float(face.strip.positions[column - self.starts[index]]),
            thickness=float(sections.thickness[column]),
            depth=float(self.depth[column]),
            area=float(self.steel.area[column] / sections.secant[column]),
            provided=float(self.steel.provided[column]),
            diameter=float(self.steel.diameter[column]),
            spacing=float(self.steel.spacing[column]),
            anchorage=self.main.groups[face.group].anchorage,
            widest=float(sections.widest[column]),
            stretched=bool(sections.stretched[column]),
            normal=float(effects.normal[row, column]) if effects else 0.0,
            shear=float(effects.shear[row, column]) if effects else 0.0,
            moment=float(effects.moment[row, column]) if effects else 0.0,
        )
        clause, unit, scale, work = _SUBJECTS[subject]
        demand, resistance = (
            scale * float(np.asarray(side)[(row, column)[2 - np.ndim(side) :]])
            for side in self.ratios[key]
        )
        where = joined([place(member, cut.position), SIDES[face.side]])
        reason = ""
        if resistance < 0:
            reason = say("{place}: the axial force alone is more than it resists.", place=where)
        values = work(cut, self.rules, key, where)
        if subject == "shear" and self.links and resistance > values[-1].value * (1 + 1e-9):
            values, clause = values + self.links.lines, "links"
        labels = SHEAR if subject == "shear" else BENDING
        return Check(
            name=name,
            label=_OF_THE_WALL.get(name) or labels[member],
            si_demand=max(demand, 0.0),
            si_resistance=max(resistance, 0.0),
            quantity=unit,
            clause=self.rules.clause(clause),
            combination=self.combinations.name(int(effects.rows[row])) if effects else "",
            values=values,
            reason=reason,
            is_rule=not state,
            advice=self._advice(subject, face.group, cut, where),
        )

    def _advice(self, subject: str, group: str, cut: Cut, where: str) -> str:
        if subject == "shear" and group.startswith("footing") and not self.links:
            return say("{place}: thicken it, or allow shear links and close spacings.", place=where)
        if subject in ("shear", "concrete_stress", "allowable_concrete", "maximum_steel"):
            return say("{place}: thicken it, or use stronger concrete.", place=where)
        if subject not in ("minimum_steel", "bar_spacing") and cut.area < 0.9 * cut.provided:
            return say(
                "{place}: the bars are only {share:.0%} anchored. Use thinner and closer bars, "
                "stop them later, or give them more concrete to anchor in.",
                place=where,
                share=cut.area / cut.provided,
            )
        if group in self.main.own:
            return say(
                "{place}: the bars that you set ({bars}) are too few or too far apart.",
                place=where,
                bars=LABELS[group],
            )
        return say(
            "{place}: no bars on offer are enough. Thicken it, or allow larger or closer bars.",
            place=where,
        )


def _name(subject: str, member: str) -> str:
    if subject in _OF_THE_WALL:
        return subject
    return f"{member}_shear" if subject == "shear" else f"{member}_bending"
