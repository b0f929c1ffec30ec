"""The acceleration at which a wall starts to slide, and how far the design earthquake moves it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.rigid_body.retaining_body import RetainingBody
from freecad_retwall.analysis.checks.rigid_body.stability import worst_mode
from freecad_retwall.analysis.checks.wall_advice import sliding_advice
from freecad_retwall.analysis.core.checks import Check, Findings, NotRun, governing, utilisation_of
from freecad_retwall.analysis.core.combinations import Combination, Combinations
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.codes.factor_sets import WALL, FactorSet
from freecad_retwall.mechanics.arrays import Array, ratio
from freecad_retwall.mechanics.sliding_block import LEAST_RATIO, NINETY_FIVE_PERCENT, ambraseys_menu
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import ACCELERATION, FINE_LENGTH, LENGTH

NAME = "seismic_displacement"
_UNFACTORED = FactorSet("unfactored", "seismic", WALL)
_LABEL = say("Permanent displacement")
_SOURCE = "Ambraseys & Menu (1988)"
_TRIALS = 9
_MOST_KH = 1.2  # g: no earthquake of the model is stronger


def check_displacement(loading: Loading, brief: bool = False) -> Findings:
    """It is reported for every wall on a spread base, and is a check where it has a limit."""
    seismic, earthquake = loading.wall.seismic, loading.earthquake
    if not seismic or not earthquake:
        return Findings()
    limit, work = seismic.allowed_displacement, Working()
    if limit is None and (brief or loading.assembly.piles):
        return Findings()
    if loading.assembly.piles:
        return _unknown(limit, say("A wall on piles does not slide on its base."))
    (critical, row), peak = critical_acceleration(loading), earthquake.amax
    label = say("Critical acceleration for sliding")
    work.add("critical_acceleration", label, "k_c", critical, ACCELERATION)
    if not earthquake.has_peak:
        reason = say("{code} gives no peak acceleration to find it from.", code=loading.code.name)
        return _unknown(limit, reason) + _tabled(work)
    work.add("amax", say("Peak acceleration at the surface"), "a_max", peak, ACCELERATION)
    if critical < LEAST_RATIO * peak:
        reason = say(
            "The wall slides at under a tenth of the peak acceleration, beyond the method's range."
        )
        return _unknown(limit, reason) + _tabled(work)
    median, upper = (
        ambraseys_menu(critical, peak),
        ambraseys_menu(critical, peak, NINETY_FIVE_PERCENT),
    )
    formula = "0.0794 (1 − k_c / a_max)^2.53 (k_c / a_max)^−1.09"
    work.add("median", say("Median displacement"), "u_50", median, LENGTH, formula)
    label = say("Displacement exceeded once in twenty")
    work.add("displacement", label, "u_95", upper, LENGTH, "3.12 u_50")
    if limit is None:
        return _tabled(work)
    name, advice = loading.combinations.name(row), sliding_advice(loading.assembly)
    check = _check(limit, si_demand=upper, combination=name, values=work.at(), advice=advice)
    return Findings(checks=(check,)) + _tabled(work)


def critical_acceleration(loading: Loading) -> tuple[float, int]:
    """The kh that starts sliding, with no partial factors and no kv; and the row it comes from.

    Each state of drainage is tried under the loads that are worst for it in the design earthquake.
    """
    combinations = loading.combinations
    shares = utilisation_of(*_sliding(loading))
    shaken, state = (
        combinations.seismic & combinations.of("sliding"),
        2 * combinations.drainage + combinations.pervious,
    )
    rows = [governing(shares, shaken & (state == one)) for one in set(state[shaken].tolist())]
    patterns = [replace(combinations.entry(row), factor_set=_UNFACTORED, kv=0.0) for row in rows]
    low, high = 0.0, min(_MOST_KH, 0.98 * _fill_limit(_under(loading, patterns)))
    for _ in range(2):
        trials = np.linspace(low, high, _TRIALS)
        margins = _margins(loading, patterns, trials)
        least = margins.min(axis=0)
        if least[0] <= 0 or least.min() > 0:
            end = 0 if least[0] <= 0 else -1
            return float(trials[end]), rows[int(margins[:, end].argmin())]
        first = int(np.argmax(least <= 0))
        low, high = float(trials[first - 1]), float(trials[first])
    share = float(least[first - 1] / (least[first - 1] - least[first]))
    return low + share * (high - low), rows[int(margins[:, first].argmin())]


def _sliding(loading: Loading) -> tuple[Array, Array]:
    return worst_mode(RetainingBody.of(loading).sliding())[:2]


def _under(loading: Loading, rows: list[Combination]) -> Loading:
    slots, planes = loading.combinations.slots, len(loading.planes)
    return replace(loading, combinations=Combinations(tuple(rows), slots, planes=planes))


def _fill_limit(loading: Loading) -> float:
    """The kh at which the fill slides by itself, on a level plane at the foot of a stratum.

    It keeps the trials clear of the wedges that the earth pressure refuses.
    """
    fill, boundary = loading.fill, loading.boundary
    foot, surface = boundary.heel_end[1], boundary.ground[-1][1]
    tops = np.minimum([stratum.top for stratum in fill.strata], surface)
    bottoms = np.maximum([stratum.bottom for stratum in fill.strata], foot)
    if loading.wall.assumptions.earth_pressure in ("coulomb", "rankine"):
        limits = fill.tan_friction * fill.effective / fill.inertial
        return float(limits[:, tops > bottoms].min(initial=math.inf))
    # An endless wedge is a triangle, so each stratum weighs by its height above the plane.
    above = (np.maximum(levels[:, None] - bottoms, 0.0) ** 2 / 2 for levels in (tops, bottoms))
    areas = np.maximum(np.subtract(*above), 0.0)
    loads = [
        sum(pressure for _, end, pressure in load.strips if math.isinf(end))
        for load in loading.loads
    ]
    surcharge = (fill.load_shares @ np.array(loads))[:, None] * (surface - bottoms)
    holding = fill.tan_friction * (fill.effective @ areas + surcharge)
    holding += fill.cohesion * (surface - bottoms)
    limits = ratio(holding, fill.inertial @ areas + surcharge, math.inf)
    return float(limits[:, tops > bottoms].min(initial=math.inf))


def _margins(loading: Loading, patterns: list[Combination], trials: Array) -> Array:
    """Resistance less demand, patterns × trials; minus infinity where the fill itself gives way."""
    rows = [replace(pattern, kh=kh) for pattern in patterns for kh in trials.tolist()]
    try:
        demand, resistance = _sliding(_under(loading, rows))
    except RetWallError:
        if len(trials) == 1:
            return np.full((len(patterns), 1), -np.inf)
        return np.hstack([_margins(loading, patterns, half) for half in np.array_split(trials, 2)])
    margins = np.nan_to_num(resistance - demand, nan=-np.inf)
    return np.asarray(margins.reshape(-1, len(patterns), len(trials)).min(axis=0))


def _check(limit: float, **found: Any) -> Check:
    return Check(
        name=NAME, label=_LABEL, si_resistance=limit, quantity=LENGTH, clause=_SOURCE, **found
    )


def _unknown(limit: float | None, reason: str) -> Findings:
    if limit is None:
        return Findings(not_run=(NotRun(NAME, _LABEL, reason),))
    return Findings(checks=(_check(limit, reason=reason),))


def _tabled(work: Working) -> Findings:
    values = work.at()
    table = ResultTable(
        NAME,
        say("Sliding in the earthquake"),
        tuple(Column(v.label, FINE_LENGTH if v.quantity is LENGTH else v.quantity) for v in values),
        (tuple(value.si_value for value in values),),
        say("A rigid block on its base, by Ambraseys and Menu (1988). Tilting is not included."),
    )
    return Findings(tables=(table,))
