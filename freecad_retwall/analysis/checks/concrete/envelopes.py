"""The envelopes of the members' actions, and the steel that they ask for, as tables and plots."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.checks.concrete.section_checks import SIDES, Verification
from freecad_retwall.analysis.checks.concrete.strips import MEMBERS, ULTIMATE, Strip
from freecad_retwall.analysis.core.checks import Findings
from freecad_retwall.analysis.core.tables import Column, Curve, Plot, ResultTable
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.mechanics.concrete_bending import required_steel
from freecad_retwall.mechanics.cracked_section import cracked_stresses, steel_for_stress
from freecad_retwall.model.language import joined, say
from freecad_retwall.structures.cantilever.bar_layout import LABELS, Layout
from freecad_retwall.units.quantities import (
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT_PER_LENGTH,
    already_scaled,
)

Cell = float | str | None
_POSITION = Column(say("z, or x in a slab"), LENGTH)
_ACTIONS = {
    "moment": Column(say("Bending moment"), MOMENT_PER_LENGTH, 1),
    "shear": Column(say("Shear force"), FORCE_PER_LENGTH, 1),
    "normal": Column(say("Axial force"), FORCE_PER_LENGTH, 1),
}
_DIAGRAMS = (
    ("stem", ("stem", "backwall"), ("moment", "shear", "normal")),
    ("toe", ("toe",), ("moment", "shear")),
    ("heel", ("heel",), ("moment", "shear")),
    ("key", ("key",), ("moment", "shear")),
)


def tables_and_plots(
    strips: Mapping[str, Strip], verified: Verification | None, details: Sequence[object]
) -> Findings:
    """`details` has the cage and the layout, where the wall has bars."""
    tables = [_envelope_table(strips)]
    if verified:
        cage, layout = details
        assert isinstance(cage, Cage) and isinstance(layout, Layout)
        tables += [_steel_table(verified), _layout_table(layout, cage)]
    return Findings(tables=tuple(tables), plots=tuple(_envelope_plots(strips, verified)))


def _envelope_table(strips: Mapping[str, Strip]) -> ResultTable:
    rows: list[tuple[Cell, ...]] = []
    for strip in strips.values():
        effects = strip.effects[ULTIMATE]
        actions = (effects.normal, effects.shear, effects.moment)
        extremes = [bound(action, axis=0) for action in actions for bound in (np.min, np.max)]
        numbers = np.column_stack((strip.positions, strip.thickness, *extremes))[strip.listed] + 0.0
        rows += [(MEMBERS[strip.member], *row) for row in numbers.tolist()]
    return ResultTable(
        "envelopes",
        say("Envelopes of the actions in the members"),
        (
            Column(say("Member")),
            _POSITION,
            Column(say("Thickness"), LENGTH),
            *(Column(label, FORCE_PER_LENGTH, 1) for label in (say("N min"), say("N max"))),
            *(Column(label, FORCE_PER_LENGTH, 1) for label in (say("V min"), say("V max"))),
            *(Column(label, MOMENT_PER_LENGTH, 1) for label in (say("M min"), say("M max"))),
        ),
        tuple(rows),
        say(
            "Over the combinations for strength. N is positive in compression. A positive M "
            "stretches the stem's back, the toe's bottom, the heel's top and the key's front."
        ),
    )


def _envelope_plots(strips: Mapping[str, Strip], verified: Verification | None) -> Iterator[Plot]:
    for name, members, actions in _DIAGRAMS:
        parts = [strips[member] for member in members if member in strips]
        if not parts:
            continue
        positions = np.concatenate([part.positions for part in parts]).tolist()
        upright = name in ("stem", "key")
        axis = Column(say("Level z") if upright else say("Distance x"), LENGTH)
        for action in actions:
            values = np.hstack([getattr(part.effects[ULTIMATE], action) for part in parts])
            lines = {say("Maximum"): values.max(axis=0), say("Minimum"): values.min(axis=0)}
            if verified and action == "moment" and not verified.rules.allowable:
                lines[say("Resistance as detailed")] = _resistance(verified, members)
            pairs = {
                label: (line.tolist(), positions)[:: 1 if upright else -1]
                for label, line in lines.items()
            }
            yield Plot(
                f"{name}_{action}",
                say("{member}: {action}", member=MEMBERS[name], action=_ACTIONS[action].label),
                *((_ACTIONS[action], axis) if upright else (axis, _ACTIONS[action])),
                tuple(
                    Curve(label, tuple(zip(*pair, strict=True))) for label, pair in pairs.items()
                ),
            )


def _resistance(verified: Verification, members: Sequence[str]) -> Array:
    """To a positive moment, with the axial force of each section's worst combination."""
    ratio = verified.ratios["bending", ULTIMATE]
    rows = ratio.utilisation.argmax(axis=0)
    worst = np.maximum(np.asarray(ratio.resistance)[rows, np.arange(len(rows))], 0.0)
    return np.concatenate(
        [
            worst[verified.starts[index] : verified.starts[index + 1]]
            for index, face in enumerate(verified.main.faces)
            if face.strip.member in members and face.sign > 0
        ]
    )


def _steel_table(verified: Verification) -> ResultTable:
    """Each stretched face, under the combination that asks most steel of it."""
    sections, rules, depth = verified.sections, verified.rules, verified.depth
    effects, thickness = sections.effects[ULTIMATE], sections.thickness
    if rules.allowable:
        needed = steel_for_stress(
            effects.moment, effects.normal, thickness, depth, rules.allowable.steel
        )
    else:
        needed = required_steel(
            effects.moment, effects.normal, thickness, depth, rules.fcd, rules.fyd
        )
    # Where no steel is needed, the largest moment is the one to show.
    at = np.argmax(needed + 1e-12 * effects.moment, axis=0), np.arange(len(depth))
    moment, normal, needed = effects.moment[at], effects.normal[at], needed[at]
    if rules.allowable:
        stress = cracked_stresses(moment, normal, thickness, depth, needed).concrete / 1000
        last = (stress, np.abs(effects.shear).max(axis=0) / (LEVER * depth) / 1000)
        columns = (Column("σ_c", already_scaled("MPa")), Column("τ_c", already_scaled("MPa")))
        note = say("By method n. σ_c is with the steel required; τ_c is the largest of all.")
    else:
        resistance = np.asarray(verified.ratios["bending", ULTIMATE].resistance)[at]
        last = (
            np.maximum(resistance, 0.0),
            np.asarray(verified.ratios["shear", ULTIMATE].resistance)[at],
        )
        columns = (Column("M_Rd", MOMENT_PER_LENGTH, 1), Column("V_Rd", FORCE_PER_LENGTH, 1))
        note = say(
            "The steel required is for strength alone. It is blank where it would not yield."
        )
    areas = (1e6 * needed, 1e6 * verified.steel.area / sections.secant)
    numbers = np.column_stack((moment, normal, *areas, *last)).tolist()
    rows: list[tuple[Cell, ...]] = []
    for start, face in zip(verified.starts, verified.main.faces, strict=False):
        strip, name = face.strip, joined([MEMBERS[face.strip.member], SIDES[face.side]])
        bent = moment[start : start + len(strip.run)] > 0.05
        for index in np.flatnonzero(strip.listed & bent).tolist():
            cells = (value if math.isfinite(value) else None for value in numbers[start + index])
            rows.append((name, float(strip.positions[index]), *cells))
    return ResultTable(
        "required_steel",
        say("Steel required and provided"),
        (
            Column(say("Member")),
            _POSITION,
            Column("M", MOMENT_PER_LENGTH, 1),
            Column("N", FORCE_PER_LENGTH, 1),
            Column(say("Steel required"), already_scaled("mm²/m"), 0),
            Column(say("Steel counted"), already_scaled("mm²/m"), 0),
            *columns,
        ),
        tuple(rows),
        note,
    )


def _layout_table(layout: Layout, cage: Cage) -> ResultTable:
    own = {bars.name for bars in layout.covers.wall.reinforcement.group}

    def source(name: str) -> str:
        return say("set by you") if name in own else say("chosen")

    present = {
        bar.name.rstrip("_0123456789") for parts in (cage.bars, cage.longitudinal) for bar in parts
    }
    rows: list[tuple[Cell, ...]] = []
    for name, bars in layout.groups.items():
        if name in present:
            lap = None if name.endswith(("extra", "ties")) else bars.lap
            height = bars.reach if name == "stem_back_extra" else None
            lengths = (1000 * bars.mandrel or None, bars.anchorage or None, lap, height)
            rows.append(
                (LABELS[name], _spaced(bars.diameter, bars.spacing), *lengths, source(name))
            )
    for pile in cage.piles:
        for name, size, lap in (
            ("pile_main", f"{pile.count} Ø{1000 * pile.diameter:g}", pile.lap),
            ("pile_hoops", _spaced(pile.hoop_diameter, pile.hoop_spacing), pile.hoop_lap),
        ):
            label = say("{bars}, row {row}", bars=LABELS[name], row=pile.row)
            rows.append((label, size, None, None, lap, None, source(name)))
    return ResultTable(
        "bar_groups",
        say("Bars of the section"),
        (
            Column(say("Group")),
            Column(say("Bars"), already_scaled("mm")),
            Column(say("Mandrel"), already_scaled("mm"), 0),
            Column(say("Anchorage length"), LENGTH),
            Column(say("Lap"), LENGTH),
            Column(say("Height"), LENGTH),
            Column(say("Chosen or set")),
        ),
        tuple(rows),
    )


def _spaced(diameter: float, spacing: float) -> str:
    return f"Ø{1000 * diameter:g}/{1000 * spacing:g}"
