"""The acceleration at which a wall starts to slide, and how far the design earthquake moves it."""

import math
from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.rigid_body.stability import sliding_rows
from freecad_retwall.analysis.core.checks import Check, Findings, NotRun, governing, utilisation_of
from freecad_retwall.analysis.core.combinations import Combination, Combinations
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.factor_sets import WALL, FactorSet
from freecad_retwall.mechanics.arrays import Array, ratio
from freecad_retwall.mechanics.sliding_block import LEAST_RATIO, NINETY_FIVE_PERCENT, ambraseys_menu
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import ACCELERATION, LENGTH

NAME = "seismic_displacement"
_UNFACTORED = FactorSet("unfactored", "seismic", WALL)
_SOURCE = "Ambraseys & Menu (1988)"
_TRIALS = 9
_MOST_KH = 1.2  # g: no earthquake of the model is stronger


def check_displacement(loading: Loading) -> Findings:
    """It is reported for every wall on a spread base, and is a check where it has a limit."""
    seismic, earthquake = loading.wall.seismic, loading.earthquake
    if not seismic or not earthquake:
        return Findings()
    limit, label = seismic.allowed_displacement, say("Permanent displacement")
    if loading.wall.piles:
        return (
            _unknown(limit, say("A wall on piles does not slide on its base."))
            if limit
            else Findings()
        )
    critical, row = critical_acceleration(loading)
    values = [
        Value(
            "critical_acceleration",
            say("Critical acceleration for sliding"),
            "k_c",
            critical,
            ACCELERATION,
        )
    ]
    if loading.code.family == "DM1996":
        reason = say("DM 1996 gives no peak acceleration to find it from.")
        return _unknown(limit, reason) + _tabled(values)
    values.append(
        Value(
            "amax", say("Peak acceleration at the surface"), "a_max", earthquake.amax, ACCELERATION
        )
    )
    if critical < LEAST_RATIO * earthquake.amax:
        reason = say(
            "The wall slides at under a tenth of the peak acceleration, beyond the method's range."
        )
        return _unknown(limit, reason) + _tabled(values)
    median = ambraseys_menu(critical, earthquake.amax)
    upper = ambraseys_menu(critical, earthquake.amax, NINETY_FIVE_PERCENT)
    formula = "0.0794 (1 − k_c / a_max)^2.53 (k_c / a_max)^−1.09"
    values += [
        Value("median", say("Median displacement"), "u_50", median, LENGTH, formula),
        Value(
            "displacement",
            say("Displacement exceeded once in twenty"),
            "u_95",
            upper,
            LENGTH,
            "3.12 u_50",
        ),
    ]
    if limit is None:
        return _tabled(values)
    check = Check(
        name=NAME,
        label=label,
        si_demand=upper,
        si_resistance=limit,
        quantity=LENGTH,
        clause=_SOURCE,
        combination=loading.combinations.name(row),
        values=tuple(values),
        advice=say("Widen the base, or add a key."),
    )
    return Findings(checks=(check,)) + _tabled(values)


def critical_acceleration(loading: Loading) -> tuple[float, int]:
    """The kh that starts sliding, with no partial factors and no kv; and the row it comes from.

    Each state of drainage is tried under the loads that are worst for it in the design earthquake.
    """
    combinations = loading.combinations
    shares = utilisation_of(*sliding_rows(loading))
    shaken, state = (
        combinations.seismic & combinations.of("sliding"),
        2 * combinations.undrained + combinations.pervious,
    )
    rows = [governing(shares, shaken & (state == one)) for one in set(state[shaken].tolist())]
    patterns = [replace(combinations.rows[row], factor_set=_UNFACTORED, kv=0.0) for row in rows]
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


def _under(loading: Loading, rows: list[Combination]) -> Loading:
    return replace(loading, combinations=Combinations(tuple(rows), loading.combinations.slots))


def _fill_limit(loading: Loading) -> float:
    """The kh at which the fill slides by itself, on a level plane at the foot of a stratum.

    It keeps the trials clear of the wedges that the earth pressure refuses.
    """
    fill, section = loading.fill, loading.section
    foot, surface = section.heel_end[1], section.ground[-1][1]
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
        demand, resistance = sliding_rows(_under(loading, rows))
    except RetWallError:
        if len(trials) == 1:
            return np.full((len(patterns), 1), -np.inf)
        return np.hstack([_margins(loading, patterns, half) for half in np.array_split(trials, 2)])
    return np.nan_to_num(resistance - demand, nan=-np.inf).reshape(len(patterns), -1)


def _unknown(limit: float | None, reason: str) -> Findings:
    label = say("Permanent displacement")
    if limit is None:
        return Findings(not_run=(NotRun(NAME, label, reason),))
    check = Check(
        name=NAME,
        label=label,
        si_demand=0.0,
        si_resistance=limit,
        quantity=LENGTH,
        clause=_SOURCE,
        combination="",
        reason=reason,
    )
    return Findings(checks=(check,))


def _tabled(values: list[Value]) -> Findings:
    table = ResultTable(
        NAME,
        say("Sliding in the earthquake"),
        tuple(Column(value.label, value.quantity, 3) for value in values),
        (tuple(value.value for value in values),),
        say("A rigid block on its base, by Ambraseys and Menu (1988). Tilting is not included."),
    )
    return Findings(tables=(table,))
