"""The verification of a wall's piles, which take the place of base sliding and bearing."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from freecad_retwall.analysis.actions.piles.pile_ground import CHARACTERISTIC, piles_in_ground
from freecad_retwall.analysis.actions.piles.pile_group import PileLoads, pile_loads
from freecad_retwall.analysis.actions.piles.pile_section import pile_section
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.supports.pile_checks import PileCase, tube_check
from freecad_retwall.analysis.checks.supports.support_results import SupportRow
from freecad_retwall.analysis.core.checks import Check, Findings, worst_by_name
from freecad_retwall.analysis.core.drainage import Drainage
from freecad_retwall.analysis.core.tables import ResultTable, table_by_columns
from freecad_retwall.codes.support_factors import pile_factors
from freecad_retwall.mechanics.arrays import Indices
from freecad_retwall.model.language import say
from freecad_retwall.model.piles import Piles
from freecad_retwall.units.quantities import COUNT, FORCE, MOMENT, NUMBER, UTILISATION

SOFT_CLAY = 15.0  # kPa: a slender pile can buckle in ground this weak


def check_piles(loading: Loading) -> Findings:
    """Compression, tension, lateral load and any steel tube, each for its worst row."""
    piles, combinations = loading.wall.piles, loading.combinations
    if not piles:
        return Findings()
    loads = pile_loads(loading)
    ultimate = np.flatnonzero(combinations.of("bearing") | combinations.of("structure"))
    checks: list[list[Check]] = [[] for _ in loads]
    for case in _cases(loading, piles, loads):
        checks[case.loads.row - 1] += case.checks()
    section = pile_section(loading.wall, piles, loading.code)
    results = []
    for of_row, found in zip(loads, checks, strict=True):
        if piles.tube:
            found.append(tube_check(loading, section, of_row, ultimate))
        moment = float(of_row.moment[ultimate].max())
        results.append(SupportRow("pile", of_row.row, worst_by_name(found), moment))
    return Findings(
        checks=tuple(worst_by_name(check for found in checks for check in found).values()),
        warnings=tuple(_warnings(loading, piles)),
        tables=(_summary(results), _load_table(loading, loads, ultimate)),
        details=tuple(results),
    )


def _cases(loading: Loading, piles: Piles, loads: tuple[PileLoads, ...]) -> Iterator[PileCase]:
    combinations, code = loading.combinations, loading.code
    groups: dict[tuple[str, Drainage], list[int]] = {}
    for row in np.flatnonzero(combinations.of("bearing")).tolist():
        key = (combinations.set_of(row).name, combinations.entry(row).drainage)
        groups.setdefault(key, []).append(row)
    for (_, drainage), rows in groups.items():
        own = combinations.set_of(rows[0])
        factors = pile_factors(code, own, piles)
        on_soil = own if factors.reduces_strength else CHARACTERISTIC
        grounded = piles_in_ground(loading, drainage, on_soil)
        least_shadow = min(pile.shadow for pile in grounded)
        for pile, of_row in zip(grounded, loads, strict=True):
            yield PileCase(loading, np.array(rows), pile, of_row, factors, least_shadow)


def _warnings(loading: Loading, piles: Piles) -> Iterator[str]:
    wall, axes = loading.wall, sorted(loading.assembly.piles, key=lambda axis: axis.head)
    yield say(
        "The piles' settlement, negative skin friction and bending from the ground's own "
        "movement are not checked."
    )
    gaps = [after.head[0] - before.head[0] for before, after in pairwise(axes)]
    if min(*gaps, *(axis.spacing for axis in axes), np.inf) < 3 * piles.diameter - 1e-6:
        yield say("Piles stand closer than three diameters, which costs them resistance.")
    if any(b.tip[0] - a.tip[0] < piles.diameter - 1e-6 for a, b in pairwise(axes)):
        yield say(
            "Raked rows of piles cross. Stagger them along the wall so that they do not meet."
        )
    if any((soil.undrained_strength or SOFT_CLAY) < SOFT_CLAY for soil in wall.foundation):
        yield say("A pile may buckle in clay this soft. Buckling is not checked.")
    if wall.embedment.slope:
        yield say("The ground falls away from the piles: their lateral resistance is an estimate.")
    if piles.type == "micro" and not piles.shaft_friction:
        yield say(
            "The micropiles' friction is that of a bored pile. For pressure grouting, type "
            "shaft_friction."
        )


def _summary(rows: list[SupportRow]) -> ResultTable:
    return table_by_columns(
        "piles",
        say("Piles, by row"),
        (say("Row"), COUNT, [row.row for row in rows]),
        (say("Compression"), FORCE, [row.demand("compression") for row in rows]),
        (say("Resistance"), FORCE, [row.resistance("compression") for row in rows]),
        (say("Tension"), FORCE, [row.demand("tension") for row in rows]),
        (say("Resistance"), FORCE, [row.resistance("tension") for row in rows]),
        (say("Lateral load"), FORCE, [row.demand("lateral") for row in rows]),
        (say("Resistance"), FORCE, [row.resistance("lateral") for row in rows]),
        (say("Largest moment"), MOMENT, [row.moment for row in rows]),
        (say("Utilisation"), UTILISATION, [row.utilisation for row in rows]),
        note=say("Design values for one pile, each in its governing combination."),
    )


def _load_table(loading: Loading, loads: tuple[PileLoads, ...], rows: Indices) -> ResultTable:
    # Of a combination's thrust planes, the one that loads a pile most stands for all.
    combinations, count = loading.combinations, loading.combinations.per_plane
    heaviest = np.where(combinations.forms(), np.max([of.axial for of in loads], axis=0), -np.inf)
    firsts = np.unique(combinations.on_first_plane[rows])
    rows = firsts + count * heaviest.reshape(-1, count).argmax(axis=0)[firsts]
    shown = list(product(rows.tolist(), loads))
    note = say(
        "Design values. Positive: compression, a load toward the toe, an overturning moment."
    )
    return table_by_columns(
        "pile_loads",
        say("Loads on one pile"),
        (say("Combination"), NUMBER, [combinations.name(row) for row, _ in shown]),
        (say("Row"), COUNT, [pile.row for _, pile in shown]),
        (say("Axial load"), FORCE, [pile.axial.item(row) for row, pile in shown]),
        (say("Lateral load"), FORCE, [pile.shear.item(row) for row, pile in shown]),
        (say("Head moment"), MOMENT, [pile.head_moment.item(row) for row, pile in shown]),
        (say("Largest moment"), MOMENT, [pile.moment.item(row) for row, pile in shown]),
        note=note,
    )
