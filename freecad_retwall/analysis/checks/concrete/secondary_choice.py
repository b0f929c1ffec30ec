"""The bars along the wall and the ties: what each needs, and the lightest that give it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from freecad_retwall.analysis.checks.concrete.options import FIXING, rounded_up
from freecad_retwall.codes.concrete_rules import (
    DISTRIBUTION_SHARE,
    HORIZONTAL_STEEL,
    ConcreteRules,
)
from freecad_retwall.geometry.bars.bent_bars import bar_area
from freecad_retwall.mechanics.bond import least_mandrel
from freecad_retwall.structures.cantilever.bar_layout import Bars, Covers

# The side of the square that a tie serves. Four to the square metre hold a stem's outer bars,
# EN 1992-1-1 9.6.4(2); a footing's only carry its top bars.
_TIES = {"stem_ties": ("stem_back", 0.5), "footing_ties": ("footing_top", 1.0)}
# Groups that take one spacing, so that a tie finds a bar on both faces.
_PAIRS = (
    ("stem_back_horizontal", "stem_front_horizontal"),
    ("footing_bottom_longitudinal", "footing_top_longitudinal"),
    ("backwall_horizontal",),
    ("key_longitudinal",),
)


@dataclass(frozen=True)
class Need:
    """What one face asks of its bars along the wall."""

    main: float  # the main steel that they cross, m²/m
    thickness: float
    widest: float  # spacing
    spanning: float  # the steel that spans between piles or anchors

    @property
    def least(self) -> float:
        return max(DISTRIBUTION_SHARE * self.main, HORIZONTAL_STEEL * self.thickness)


def area_of(bars: Bars) -> float:
    return bar_area(bars.diameter) / bars.spacing


def needs_of(
    covers: Covers, main: Mapping[str, Bars], spanning: Mapping[str, float]
) -> dict[str, Need]:
    """`spanning` is by member: stem or footing."""
    wall = covers.wall
    stem = (wall.stem.top_thickness, wall.stem.foot_thickness)
    footing = (wall.stem_foot, wall.stem_foot - wall.underside(wall.width))
    faces = {
        "stem_back_horizontal": (("stem_back", "stem_back_extra"), stem),
        "stem_front_horizontal": (("stem_front",), stem),
        "footing_bottom_longitudinal": (("footing_bottom",), footing),
        "footing_top_longitudinal": (("footing_top",), footing),
    }
    if wall.backwall:
        faces["backwall_horizontal"] = (("backwall",), (wall.backwall.thickness,) * 2)
    if wall.key:
        faces["key_longitudinal"] = (("key",), (wall.key.width,) * 2)
    return {
        name: Need(
            sum(area_of(main[group]) for group in crossed if group in main),
            thickest,
            min(3 * thinnest, 0.4),
            spanning.get(name.split("_")[0], 0.0),
        )
        for name, (crossed, (thinnest, thickest)) in faces.items()
    }


def secondary_groups(
    covers: Covers, rules: ConcreteRules, main: Mapping[str, Bars], needs: Mapping[str, Need]
) -> dict[str, Bars]:
    reinforcement = covers.wall.reinforcement
    groups = {}
    for pair in _PAIRS:
        names = [name for name in pair if name in needs]
        for name, (diameter, spacing) in zip(names, _lightest(covers, names, needs), strict=True):
            clearance = min(spacing / 2 - diameter, covers.cover)
            lap = float(rounded_up(rules.bond.lap(diameter, clearance, poor=True)))
            groups[name] = Bars(diameter, spacing, round(lap, 6))
    for name, (held, most) in _TIES.items():
        own, step = reinforcement.own(name), main[held].spacing
        diameter = (own.diameter if own else min(reinforcement.distribution_diameters)) / 1000
        spacing = own.spacing / 1000 if own else step * max(math.floor(most / step + 1e-9), 1)
        across = 0.0 if own else round(most**2 / spacing, 6)
        mandrel = float(least_mandrel(diameter))
        groups[name] = Bars(diameter, round(spacing, 6), mandrel=mandrel, reach=across)
    return groups


def _lightest(
    covers: Covers, names: Sequence[str], needs: Mapping[str, Need]
) -> list[tuple[float, float]]:
    """A diameter and a spacing for each group; where none is enough, the nearest to it."""
    reinforcement = covers.wall.reinforcement
    diameters = [size / 1000 for size in sorted(reinforcement.distribution_diameters)]
    trials = []
    for offered in reinforcement.spacings:
        sizes, shortfall = [], 0.0
        for name in names:
            need, own, spacing = needs[name], reinforcement.own(name), offered / 1000
            if own:
                sizes.append((own.diameter / 1000, own.spacing / 1000))
                continue
            one_bar = max(need.least, need.spanning) * spacing * (1 + 1e-12)
            diameter = next((d for d in diameters if bar_area(d) >= one_bar), diameters[-1])
            shortfall += max(one_bar / bar_area(diameter), spacing / (need.widest + 1e-9), 1.0)
            sizes.append((diameter, spacing))
        mass = sum((bar_area(diameter) + FIXING) / spacing for diameter, spacing in sizes)
        trials.append((shortfall, round(mass, 9), -offered, sizes))
    return min(trials)[3]
