"""The checks that the bars can be built: cover, gaps, bends and the steel along the wall."""

from collections.abc import Iterator, Mapping

import numpy as np

from freecad_retwall.analysis.checks.concrete.secondary_choice import Need, area_of
from freecad_retwall.analysis.checks.concrete.working import line, refused
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.codes.concrete_cover import TOLERANCE
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.geometry.bars.bent_bars import can_bend
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.mechanics.bond import least_gap
from freecad_retwall.model.language import say
from freecad_retwall.structures.cantilever.bar_layout import BACK, FRONT, LABELS, Layout
from freecad_retwall.units.quantities import LENGTH, already_scaled

_FIT = say("Bends and lengths of the bars")
_ROUNDING = 1e-9  # m; so that a length that equals its limit passes


def detailing_checks(
    layout: Layout, cage: Cage, needs: Mapping[str, Need], rules: ConcreteRules
) -> Iterator[Check]:
    yield _worst(_covers(layout, rules))
    yield _worst(_gaps(layout, rules))
    yield _worst(_distribution(layout, needs, rules))
    yield _fit(layout, cage, rules)


def no_room(group: str, rules: ConcreteRules) -> Check:
    reason = say(
        "{bars}: no bar on offer can be bent to fit inside the cover. "
        "Thicken the concrete there, or allow thinner bars.",
        bars=LABELS[group],
    )
    return refused("bar_fit", _FIT, rules.clause("bends"), reason, is_rule=True)


def _worst(checks: Iterator[Check]) -> Check:
    return max(checks, key=lambda check: check.demand / max(check.resistance, 1e-9))


def _covers(layout: Layout, rules: ConcreteRules) -> Iterator[Check]:
    largest = max(bars.diameter for bars in layout.groups.values())
    for place, given, exposed, diameter in (
        (say("Cover of the faces"), rules.cover, rules.durability_cover, largest),
        (
            say("Cover on the underside"),
            rules.underside_cover,
            rules.least_underside_cover,
            layout.bottom_layer,
        ),
    ):
        needed = max(exposed, diameter + TOLERANCE / 1000)
        yield Check(
            name="cover",
            label=say("Cover"),
            si_demand=1000 * needed,
            si_resistance=1000 * (given + _ROUNDING),
            quantity=already_scaled("mm"),
            clause=rules.clause("cover"),
            combination="",
            is_rule=True,
            values=(
                line(
                    "exposure",
                    say("Cover for the exposure, with its tolerance"),
                    "c_dur",
                    exposed,
                    already_scaled("mm"),
                ),
                line("diameter", say("Bar diameter"), "Ø", diameter, already_scaled("mm")),
                line(
                    "needed",
                    say("Cover needed"),
                    "c_req",
                    needed,
                    already_scaled("mm"),
                    "max(c_dur, Ø + 10)",
                ),
                line("cover", place, "c_nom", given, already_scaled("mm")),
            ),
            advice=say(
                "{place}: give at least {cover:.0f}.",
                place=place,
                cover=already_scaled("mm")(1000 * needed),
            ),
        )


def _gaps(layout: Layout, rules: ConcreteRules) -> Iterator[Check]:
    gaps = [*_gaps_in_layers(layout), *_gaps_between_faces(layout)]
    least = least_gap(np.array([diameter for _, diameter, _ in gaps]), rules.aggregate).tolist()
    needed, (place, diameter, gap) = max(
        zip(least, gaps, strict=True), key=lambda pair: pair[0] / max(pair[1][2], 1e-9)
    )
    yield Check(
        name="bar_gap",
        label=say("Clear gap between bars"),
        si_demand=1000 * needed,
        si_resistance=1000 * max(gap + _ROUNDING, 0.0),
        quantity=already_scaled("mm"),
        clause=rules.clause("spacing"),
        combination="",
        is_rule=True,
        values=(
            line("diameter", say("Bar diameter"), "Ø", diameter, already_scaled("mm")),
            line(
                "aggregate", say("Largest aggregate"), "d_g", rules.aggregate, already_scaled("mm")
            ),
            line(
                "needed",
                say("Gap needed"),
                "a_min",
                needed,
                already_scaled("mm"),
                "max(Ø, d_g + 5, 20)",
            ),
            line("gap", place, "a", gap, already_scaled("mm")),
        ),
        advice=say("{place}: use thinner bars, wider spacing or thicker concrete.", place=place),
    )


def _gaps_in_layers(layout: Layout) -> Iterator[tuple[str, float, float]]:
    """A place, the diameter there and the clear gap. A lapped bar is two bars wide."""
    for name, bars in layout.groups.items():
        doubled = name in ("stem_back", "stem_front") or name.endswith(
            ("horizontal", "longitudinal")
        )
        yield LABELS[name], bars.diameter, bars.spacing - (1 + doubled) * bars.diameter
    if extra := layout.groups.get("stem_back_extra"):
        back = layout.groups["stem_back"]
        filled = 2 * back.diameter / back.spacing + extra.diameter / extra.spacing
        gap = (1 - filled) / (1 / back.spacing + 1 / extra.spacing)
        yield LABELS["stem_back_extra"], max(back.diameter, extra.diameter), gap


def _gaps_between_faces(layout: Layout) -> Iterator[tuple[str, float, float]]:
    covers, wall, size = layout.covers, layout.covers.wall, layout.diameter

    def across(place: str, inside: float, mains: float, *inner: str) -> tuple[str, float, float]:
        return place, layout.layer(*inner), inside - mains - sum(map(size, inner))

    yield across(
        say("Between the two faces of the stem"),
        covers.stem_x(BACK, wall.stem_top, 0.0) - covers.stem_x(FRONT, wall.stem_top, 0.0),
        layout.stem_layer(BACK) + layout.stem_layer(FRONT),
        "stem_back_horizontal",
        "stem_front_horizontal",
    )
    yield across(
        say("Between the two faces of the footing"),
        covers.top_z(0.0) - covers.bottom_z(covers.cover, 0.0),
        layout.top_layer + layout.bottom_layer,
        "footing_top_longitudinal",
        "footing_bottom_longitudinal",
    )
    if wall.backwall:
        inside, place = (
            wall.backwall.thickness - 2 * covers.cover,
            say("Between the two faces of the backwall"),
        )
        yield across(place, inside, 2 * size("backwall"), *["backwall_horizontal"] * 2)
    if wall.key:
        inside, place = (
            wall.key.width - 2 * covers.key_cover,
            say("Between the two faces of the key"),
        )
        yield across(place, inside, 2 * size("key"), *["key_longitudinal"] * 2)


def _distribution(
    layout: Layout, needs: Mapping[str, Need], rules: ConcreteRules
) -> Iterator[Check]:
    def shortfall(name: str) -> tuple[float, float]:
        need, bars = needs[name], layout.groups[name]
        return max(need.least, need.spanning) / area_of(bars), bars.spacing / need.widest

    name = max(needs, key=lambda name: max(shortfall(name)))
    need, bars, (in_area, in_spacing) = needs[name], layout.groups[name], shortfall(name)
    needed = max(need.least, need.spanning)
    by_area = in_area >= in_spacing
    yield Check(
        name="distribution_steel",
        label=say("Bars along the wall"),
        si_demand=1e6 * needed if by_area else 1000 * bars.spacing,
        si_resistance=1e6 * area_of(bars) * (1 + _ROUNDING)
        if by_area
        else 1000 * (need.widest + _ROUNDING),
        quantity=already_scaled("mm²/m") if by_area else already_scaled("mm"),
        clause=rules.clause("distribution"),
        combination="",
        is_rule=True,
        values=(
            line("width", say("Width of the strip"), "b", 1.0, already_scaled("mm")),
            line("thickness", say("Thickness"), "h", need.thickness, already_scaled("mm")),
            line(
                "main",
                say("Main steel that they cross"),
                "A_main",
                need.main,
                already_scaled("mm²/m"),
            ),
            line(
                "spanning",
                say("Steel to span between piles or anchors"),
                "A_span",
                need.spanning,
                already_scaled("mm²/m"),
            ),
            line(
                "least",
                say("Minimum steel"),
                "A_s,min",
                needed,
                already_scaled("mm²/m"),
                "max(0.2 A_main, 0.0005 b h, A_span)",
            ),
            line(
                "steel_provided", LABELS[name], "A_s,prov", area_of(bars), already_scaled("mm²/m")
            ),
            line("spacing", say("Bar spacing"), "s", bars.spacing, already_scaled("mm")),
            line(
                "widest", say("Largest spacing allowed"), "s_max", need.widest, already_scaled("mm")
            ),
        ),
        advice=say("{bars}: allow or set larger or closer bars.", bars=LABELS[name]),
    )


def _fit(layout: Layout, cage: Cage, rules: ConcreteRules) -> Check:
    stock = layout.covers.wall.reinforcement.stock_length
    main = [bar for bar in cage.bars if bar.role != "tie"]
    for bar in main:
        if not can_bend(bar.corners, bar.diameter, bar.mandrel):
            return no_room(bar.name.rstrip("_0123456789"), rules)
    longest = max(bar.cut_length for bar in main)
    laps = [bars.lap for bars in layout.groups.values()] + [pile.lap for pile in cage.piles]
    # A stock bar must be long enough for a lap at each of its ends.
    longest = max(longest, 2 * max(laps))
    return Check(
        name="bar_fit",
        label=_FIT,
        si_demand=longest,
        si_resistance=stock + _ROUNDING,
        quantity=LENGTH,
        clause=rules.clause("bends"),
        combination="",
        is_rule=True,
        values=(
            line("longest", say("Longest main bar, or two laps"), "l", longest, LENGTH),
            line("stock", say("Stock length"), "l_stock", stock, LENGTH),
        ),
        advice=say("Use a longer stock, or thinner bars, whose laps are shorter."),
    )
