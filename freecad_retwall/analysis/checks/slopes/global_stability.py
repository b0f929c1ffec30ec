"""A wall's global stability: circles that pass under all of its concrete."""

from dataclasses import replace
from functools import partial

import numpy as np

from freecad_retwall.analysis.actions.applied_loads import applied_loads
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.slopes.slip_cases import LoadTable, slip_cases
from freecad_retwall.analysis.checks.slopes.slip_circle import SlipCircle
from freecad_retwall.analysis.checks.slopes.slip_findings import slip_findings
from freecad_retwall.analysis.checks.slopes.slip_problem import SlipProblem
from freecad_retwall.analysis.checks.slopes.wall_ground import (
    add_wall_weight,
    reach_of,
    soils_of,
    wall_ground,
    wall_region,
)
from freecad_retwall.analysis.core.checks import UNBOUNDED, Findings
from freecad_retwall.mechanics.slip_region import distance_at
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say

WIDENING = 4.0  # times the reach, where a critical circle lies on the edge of the search
MOST_WIDENINGS = 2


def check_global_stability(loading: Loading) -> Findings:
    advice = say("Deepen the footing, lengthen the heel, add a key, or add piles or anchors.")
    try:
        return slip_findings([wall_problem(loading)], loading.code, advice)
    except InputError as error:
        raise error.within("global_stability") from None


def utilisation_near(loading: Loading, known: SlipCircle) -> float:
    """The utilisation on a few circles like one that was critical for a similar wall.

    They are among those that a search covers, so the true utilisation is no lower.
    """
    problem = wall_problem(loading)
    if problem.options.circle:
        return 0.0
    region, shifts = problem.region, np.array([0.85, 1.0, 1.15])
    ends = (
        np.clip(distance_at(region.ground.tops[0], x), stations.grid[0], stations.grid[-1])
        for x, stations in (
            (np.repeat(known.surface[0][0] * shifts, 3), region.exits),
            (np.tile(known.surface[-1][0] * shifts, 3), region.entries),
        )
    )
    chords = region.chords(*ends)
    least, most = region.limits(chords)
    angle = np.arcsin(
        min(0.5 * np.hypot(*np.subtract(known.surface[-1], known.surface[0])) / known.radius, 1)
    )
    possible = np.flatnonzero(most >= least)
    angles = np.concatenate((least[possible], np.clip(angle, least, most)[possible]))
    circles = chords.circles(angles, np.tile(possible, 2))
    rows, which = (index.ravel() for index in np.indices((len(problem.cases), len(circles))))
    scores = problem.scores(circles.pick(which), rows[None], problem.options.slices)
    return 1 / max(float(scores[np.isfinite(scores)].min(initial=np.inf)), 1 / UNBOUNDED)


def wall_problem(loading: Loading, widenings: int = 0) -> SlipProblem:
    wall, section = loading.wall, loading.section
    soils, reach = soils_of(wall), reach_of(section) * WIDENING**widenings
    cases = slip_cases(loading.code, loading.earthquake, soils)
    table, seat = LoadTable(cases), (section.stem_front, section.stem_back)
    add_wall_weight(table, section, loading.front_level)
    for load in applied_loads(wall, loading.code):
        table.add_load(load, seat)
    conditions = table.conditions(soils, seat)
    if wall.anchor or wall.piles:
        # Imported late, so that a plain wall starts without them.
        from freecad_retwall.analysis.checks.slopes.slip_supports import (
            anchor_supports,
            pile_supports,
        )

        anchors, piles = anchor_supports(loading, cases), pile_supports(loading, cases)
        conditions = replace(conditions, anchors=anchors, piles=piles)
    pressure = sum(
        loads.pressure.max(axis=0) for loads in (conditions.dead, conditions.live) if loads
    )
    load_ends = conditions.breaks[np.diff(pressure) < 0]
    region = wall_region(
        section, wall_ground(section, loading.front_level, reach), reach, load_ends
    )
    may_widen = not wall.global_stability.reach and widenings < MOST_WIDENINGS
    return SlipProblem(
        region,
        conditions,
        cases,
        wall.global_stability,
        enclosed_span=(0.0, wall.width),
        wider=partial(wall_problem, loading, widenings + 1) if may_widen else None,
    )
