"""A footing's ties count as shear links where they are close and heavy enough."""

import dataclasses
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.checks.concrete.options import FIXING
from freecad_retwall.analysis.checks.concrete.working import line
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.geometry.bars.bent_bars import bar_area
from freecad_retwall.mechanics import concrete_shear
from freecad_retwall.mechanics.bond import least_mandrel
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.cantilever.bar_layout import Bars, Layout
from freecad_retwall.structures.cantilever.secondary_bars import footing_tie_spans
from freecad_retwall.units.quantities import FORCE_PER_LENGTH, already_scaled

# The most between links, in effective depths, EN 1992-1-1 9.3.2(4) and (5).
ACROSS, ALONG = 0.75, 1.5
THICKEST = 0.016
# Flatter struts would shift the tension diagram by more than the d that the main bars allow for.
FLATTEST = 2.0


@dataclass(frozen=True)
class Links:
    """One leg at each point of a grid over the whole footing."""

    diameter: float
    across: float
    along: float
    lever: float  # between the bars that they hook round, and 0.9 d at the most
    rules: ConcreteRules

    @property
    def ratio(self) -> float:
        """ρw."""
        return bar_area(self.diameter) / (self.across * self.along)

    @cached_property
    def lines(self) -> tuple[Value, ...]:
        """The last is the resistance, per metre of wall."""
        rules, basis = self.rules, "k" if self.rules.allowable else "d"
        if rules.allowable:
            steel, cotangent, strut = rules.allowable.steel, 1.0, 2 * rules.allowable.linked_shear
        else:
            steel, strut = rules.fyd, rules.strut
            best = concrete_shear.best_cotangent(self.ratio, 1.0, steel, strut)
            cotangent = min(float(best), FLATTEST)
        links = concrete_shear.link_resistance(self.ratio, self.lever, steel, cotangent)
        struts = concrete_shear.strut_resistance(1.0, self.lever, strut, cotangent)
        formula = "b z cot θ min(ρ_w f_s, f_strut / (1 + (cot θ)²))"
        return (
            line(
                "link_diameter", say("Links' diameter"), "Ø_w", self.diameter, already_scaled("mm")
            ),
            line(
                "link_across",
                say("Links' spacing across the wall"),
                "s_x",
                self.across,
                already_scaled("mm"),
            ),
            line(
                "link_along",
                say("Links' spacing along the wall"),
                "s_y",
                self.along,
                already_scaled("mm"),
            ),
            line(
                "link_percent",
                say("Links' ratio"),
                "ρ_w",
                100 * self.ratio,
                already_scaled("%"),
                "π Ø_w² / (4 s_x s_y)",
            ),
            line("lever", say("Lever arm"), "z", self.lever, already_scaled("mm")),
            line(
                "link_stress", say("Steel stress"), "f_s", steel, already_scaled("MPa"), "", basis
            ),
            line(
                "strut",
                say("Strength of the struts"),
                "f_strut",
                strut,
                already_scaled("MPa"),
                "",
                basis,
            ),
            line("cotangent", say("Slope of the struts"), "cot θ", cotangent),
            line(
                "with_links",
                say("Shear resistance with links"),
                "V_Rd,w",
                min(float(links), float(struts)),
                FORCE_PER_LENGTH,
                formula,
                basis,
            ),
        )


def may_have_links(wall: Wall) -> bool:
    choice = wall.reinforcement.footing_links
    return choice == "any-footing" or (choice == "pile-caps" and wall.piles is not None)


def links_of(layout: Layout, rules: ConcreteRules) -> Links | None:
    """The ties as they are laid, if they meet EN 1992-1-1 9.3.2 and (9.5N)."""
    wall, groups = layout.covers.wall, layout.groups
    bars, depth = groups["footing_ties"], _depth(layout)
    top, bottom = (groups[f"footing_{face}_longitudinal"] for face in ("top", "bottom"))
    if bars.spacing > ALONG * depth or top.spacing != bottom.spacing or wall.stem_foot < 0.2:
        return None
    spans = footing_tie_spans(layout)
    if len(spans) < 2:
        return None
    places = [start[0] for start, _ in spans]
    across = max(far - near for near, far in pairwise(places))
    lever = min(LEVER * depth, min(end[1] - start[1] for start, end in spans) - bars.diameter)
    links = Links(bars.diameter, across, bars.spacing, lever, rules)
    # At each edge the main bars' own legs close the grid.
    close = across <= ACROSS * depth and max(places[0], wall.width - places[-1]) <= depth
    return links if close and links.ratio >= _least_ratio(rules) else None


def linked_layouts(
    layout: Layout, rules: ConcreteRules, shear: float
) -> Iterator[tuple[Layout, Links]]:
    """The layout with each grid that carries this shear, the lightest and squarest first."""
    groups, depth = layout.groups, _depth(layout)
    offered = layout.covers.wall.reinforcement.distribution_diameters

    def multiples(name: str, most: float) -> list[float]:
        step = groups[name].spacing
        return [round(step * count, 6) for count in range(1, int(most / step) + 1)]

    grids = [
        (
            round((bar_area(diameter) + FIXING) / (across * along), 9),
            max(across, along),
            diameter,
            across,
            along,
        )
        for diameter in (size / 1000 for size in offered if size / 1000 <= THICKEST)
        for across in multiples("footing_top_longitudinal", ACROSS * depth)
        for along in multiples("footing_top", min(ALONG * depth, 1.0))
        if bar_area(diameter) / (across * along) >= _least_ratio(rules)
    ]
    for *_, diameter, across, along in sorted(grids):
        ties = Bars(diameter, along, mandrel=float(least_mandrel(diameter)), reach=across)
        linked = dataclasses.replace(layout, groups={**groups, "footing_ties": ties})
        if (links := links_of(linked, rules)) and links.lines[-1].value >= shear:
            yield linked, links


def _depth(layout: Layout) -> float:
    covers = layout.covers
    bars = layout.layer("footing_top", "footing_bottom")
    return covers.wall.stem_foot - max(covers.cover, covers.underside_cover) - bars / 2


def _least_ratio(rules: ConcreteRules) -> float:
    return 80 * math.sqrt(rules.fck / 1000) / rules.fyk
