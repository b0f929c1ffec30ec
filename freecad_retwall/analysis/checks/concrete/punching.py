"""Punching of a cap by its piles, and of a stem by its anchors."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.checks.concrete.links import ACROSS, Links
from freecad_retwall.analysis.checks.concrete.secondary_choice import area_of
from freecad_retwall.analysis.checks.concrete.strips import PileLoad, stem_thickness
from freecad_retwall.analysis.checks.concrete.working import (
    concrete_shear_lines,
    line,
    strength_line,
)
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.mechanics.concrete_shear import cracked_share, shear_strength
from freecad_retwall.model.language import say
from freecad_retwall.structures.cantilever.bar_layout import BACK, Layout
from freecad_retwall.units.quantities import FORCE, already_scaled

# β of EN 1992-1-1 figure 6.21N, for a load inside a slab, by its edge and in its corner.
INSIDE, EDGE, CORNER = 1.15, 1.4, 1.5


@dataclass(frozen=True, kw_only=True)
class Punch:
    place: str
    combination: str
    force: float
    moment: float = 0.0
    outline: float  # the loaded area's perimeter
    width: float  # the loaded area's size
    to_edge: float  # from its centre to the nearest free edge
    to_end: float  # and to the panel's end
    depth: float
    steel: tuple[float, float]  # each way, on the stretched face
    links: float = 0.0  # ρw


def cap_punching(
    loading: Loading,
    layout: Layout,
    rules: ConcreteRules,
    loads: Sequence[PileLoad],
    links: Links | None,
) -> Iterator[Check]:
    wall = loading.wall
    if not wall.piles:
        return
    size = wall.piles.tube.diameter / 1000 if wall.piles.tube else wall.piles.diameter
    for number, (row, load) in enumerate(zip(wall.piles.row, loads, strict=True), 1):
        thickness = wall.stem_foot - wall.underside(row.offset)
        under_stem = wall.toe <= row.offset <= wall.width - wall.heel
        for face, sense, cover in (("bottom", 1, rules.underside_cover), ("top", -1, rules.cover)):
            worst = int(np.argmax(sense * load.axial))
            if sense < 0 and load.axial[worst] >= 0:
                continue
            main, along = (layout.groups[f"footing_{face}{end}"] for end in ("", "_longitudinal"))
            layer = layout.bottom_layer if sense > 0 else layout.top_layer
            depth = thickness - cover - (main.diameter + 2 * layer + along.diameter) / 4
            # Round a pile every direction is radial, EN 1992-1-1 9.4.3(1).
            close = links and max(links.across, links.along) <= ACROSS * depth
            punch = Punch(
                place=say("Piles of row {row}", row=number),
                combination=loading.combinations.name(int(load.rows[worst])),
                force=max(float(sense * load.axial[worst]), 0.0),
                moment=float(load.head_moment.max()),
                outline=math.pi * size,
                width=size,
                to_edge=min(row.offset, wall.width - row.offset),
                to_end=row.spacing / 2,
                depth=depth,
                steel=(area_of(main), area_of(along)),
                links=links.ratio if links and close else 0.0,
            )
            # A pile that pushes up under the stem has no cone to push out.
            only_face = under_stem and sense > 0
            yield from _punching("cap_punching", say("Cap, punching"), punch, rules, only_face)


def anchor_punching(
    layout: Layout, rules: ConcreteRules, forces: Sequence[float]
) -> Iterator[Check]:
    """The plate pushes from the front, so the back face's through bars are the ones counted."""
    wall, groups = layout.covers.wall, layout.groups
    main, along = groups["stem_back"], groups["stem_back_horizontal"]
    for number, (anchor, force) in enumerate(zip(wall.anchor, forces, strict=True), 1):
        inset = (main.diameter + 2 * layout.stem_layer(BACK) + along.diameter) / 4
        punch = Punch(
            place=say("Anchors of row {row}", row=number),
            combination="",
            force=force,
            outline=4 * anchor.plate_width,
            width=anchor.plate_width,
            to_edge=wall.stem_top - anchor.level,
            to_end=anchor.spacing / 2,
            depth=stem_thickness(wall, anchor.level) - rules.cover - inset,
            steel=(area_of(main), area_of(along)),
        )
        yield from _punching("anchor_punching", say("Stem, punching under an anchor"), punch, rules)


def _with_links(
    punch: Punch, alone: float, rules: ConcreteRules
) -> tuple[float, tuple[Value, ...], str]:
    """EN 1992-1-1 (6.52), with the grid's links on the perimeter at 0.75 d, and kmax = 1.5."""
    ratio = line("link_percent", say("Links' ratio"), "ρ_w", 100 * punch.links, already_scaled("%"))
    if rules.allowable:
        strength = LEVER * min(punch.links * rules.allowable.steel, rules.allowable.linked_shear)
        return strength, (ratio,), "0.9 min(ρ_w σ_s,adm, τ_c1)"
    stress = min(250e3 * (1 + punch.depth), rules.fyd)
    inner = (punch.width + 1.5 * punch.depth) / (punch.width + 4 * punch.depth)
    lines = (
        ratio,
        line(
            "link_stress",
            say("Steel stress"),
            "f_ywd,ef",
            stress,
            already_scaled("MPa"),
            f"min(250 + 0.25 d, {rules.fyd / 1000:.1f})",
            "d",
        ),
        line("inner", say("Links' perimeter over the control perimeter"), "λ", inner),
        line(
            "unaided",
            say("Resistance of the concrete alone"),
            "v_0",
            alone,
            already_scaled("MPa"),
            "max(v_c, v_min)",
            "d",
        ),
    )
    strength = min(0.75 * alone + 1.5 * punch.links * inner * stress, 1.5 * alone)
    return strength, lines, "min(0.75 v_0 + 1.5 ρ_w λ f_ywd,ef, 1.5 v_0)"


def _punching(
    name: str, label: str, punch: Punch, rules: ConcreteRules, only_face: bool = False
) -> Iterator[Check]:
    """At the loaded area's face, and on the weakest control perimeter, EN 1992-1-1 6.4."""
    allowable, depth = rules.allowable, max(punch.depth, 1e-3)
    distance = depth / 2 if allowable else 2 * depth
    whole = punch.outline + math.tau * distance
    by_moment = 1 + 0.6 * math.pi * punch.moment / max(punch.force, 1e-6) / (
        punch.width + 4 * depth
    )
    perimeter, factor = max(
        (
            (whole, max(INSIDE, by_moment)),
            (whole / 2 + 2 * min(punch.to_edge, punch.to_end), max(EDGE, by_moment)),
            (whole / 4 + punch.to_edge + punch.to_end, max(CORNER, by_moment)),
        ),
        key=lambda option: option[1] / option[0],
    )
    ratio = min(math.sqrt(punch.steel[0] * punch.steel[1]) / depth, 0.02)
    steps: tuple[Value, ...] = ()
    if allowable:
        at_face, basis = LEVER * allowable.linked_shear, "k"
        outer, formulas = LEVER * allowable.shear, ("0.9 τ_c1", "0.9 τ_c0")
    else:
        at_face, basis = 0.4 * cracked_share(rules.fck) * rules.fcd, "d"
        outer = float(shear_strength(depth, ratio, 0.0, rules.fck, rules.fcd))
        steps = (
            line(
                "across_percent",
                say("Ratio of the main bars"),
                "ρ_x",
                100 * punch.steel[0] / depth,
                already_scaled("%"),
            ),
            line(
                "along_percent",
                say("Ratio of the bars along the wall"),
                "ρ_y",
                100 * punch.steel[1] / depth,
                already_scaled("%"),
            ),
            *concrete_shear_lines(depth, ratio, rules, "min(√(ρ_x ρ_y), 0.02)"),
        )
        formulas = ("0.4 ν f_cd", "max(v_c, v_min)")
    if punch.links:
        linked, lines, formula = _with_links(punch, outer, rules)
        if linked > outer:
            outer, steps, formulas = linked, (*steps, *lines), (formulas[0], formula)
    bare: tuple[Value, ...] = ()
    cases = [(say("Perimeter of the loaded area"), punch.outline, at_face, bare, formulas[0])]
    if not only_face:
        cases.append((say("Control perimeter"), perimeter, outer, steps, formulas[1]))
    for title, length, strength, working, formula in cases:
        stress = factor * punch.force / (length * depth)
        yield Check(
            name=name,
            label=label,
            si_demand=stress / 1000,
            si_resistance=strength / 1000,
            quantity=already_scaled("MPa"),
            clause=rules.clause("punching"),
            combination=punch.combination,
            values=(
                line("force", punch.place, "V", punch.force, FORCE, "", basis),
                line("factor", say("Factor for eccentricity"), "β", factor),
                line("perimeter", title, "u", length, already_scaled("mm")),
                line("effective_depth", say("Effective depth"), "d", depth, already_scaled("mm")),
                line(
                    "stress",
                    say("Shear stress"),
                    "v",
                    stress,
                    already_scaled("MPa"),
                    "β V / (u d)",
                    basis,
                ),
                strength_line(rules),
                *working,
                line(
                    "strength",
                    say("Punching strength"),
                    "v_R",
                    strength,
                    already_scaled("MPa"),
                    formula,
                    basis,
                ),
            ),
            advice=say(
                "{place}: thicken the concrete, or share the load among more.", place=punch.place
            ),
        )
