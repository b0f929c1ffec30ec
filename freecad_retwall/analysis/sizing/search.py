"""The search of a grid: each trial goes where the expected saving is greatest.

This is the efficient global optimisation of Jones, Schonlau and Welch, with each saving weighted
by the chance of passing. It uses no random numbers, so one wall always gives one answer.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from freecad_retwall.analysis.core.checks import UNBOUNDED
from freecad_retwall.analysis.sizing import estimates
from freecad_retwall.analysis.sizing.trials import Problem, Trial
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.errors import InputError
from freecad_retwall.structures.sizing_variables import Candidates, Dimensions, Steps

WORTH_A_TRIAL = 2.5e-4  # the least expected saving at the 50th trial, as a share of the cost
MOST_TRIALS = 160
EARLY_CONFIRMATION = 10  # trials, after which the slow checks are seen to matter or not
LEAST_BEFORE_GIVING_UP, MOST_BEFORE_GIVING_UP = 25, 80
SCATTERED, SCATTERED_AT_LAST = 1200, 12_000  # sections that are weighed for one trial
MOST_REFUSALS = 300  # sections that cannot be built, in the choice of one trial
TRUSTED = 0.03  # of the height: how much further each trial lets the next one go
VOID_MARGIN = 0.05
BARS_MARGIN = 0.12  # chosen bars only pass or fail; this stands for passing
# Multiples of these fill a cube evenly, with one more number for the cube's size.
_IRRATIONALS = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])


class Search:
    """Tries the candidates that the trials so far say are cheapest and may pass."""

    def __init__(self, problem: Problem, grid: Candidates, tick: Callable[[], None]) -> None:
        self._problem, self._grid, self._tick = problem, grid, tick
        self._trials: list[Trial] = []
        self._closed: set[Dimensions] = set()  # tried, or not to be built
        self._drawn, self._head_start = 0, min(len(problem.designed) / 2, 20)
        reach = [range(-1, 2) if count > 1 else (0,) for count in grid.counts.tolist()]
        self._neighbours = np.array(list(product(*reach)), dtype=np.int64)

    def run(self, start: Dimensions, to_beat: float = math.inf) -> Trial | None:
        """The cheapest trial that passes, or else the nearest; None if nothing can be built.

        It makes no trial for a saving on anything dearer than `to_beat`, and it stops early
        if the problem gains a condition, which its trials have not met.
        """
        self._to_beat = to_beat
        centre = self._grid.nearest(start)
        sections = self._weighed(centre, SCATTERED_AT_LAST // 4)
        if not self._try_first(sections[np.argsort(np.abs(sections - start).sum(axis=1))]):
            return None
        self._cost = self._cost_estimate()
        while len(self._trials) < MOST_TRIALS:
            if not (self._step(SCATTERED) or self._step(SCATTERED_AT_LAST)):
                break
            best = self._best
            is_early = len(self._trials) == EARLY_CONFIRMATION and math.isfinite(best.cost)
            if is_early and not self._problem.confirm(best.dimensions, self._tick, lead_only=True):
                break
        return self._best

    @property
    def _best(self) -> Trial:
        return min(self._trials, key=lambda trial: (trial.cost, trial.worst_share))

    def _step(self, count: int) -> bool:
        best = self._best
        sections = self._weighed(self._grid.nearest(best.dimensions), count)
        # Estimates hold only near the trials, so the first ones stay near the best so far.
        reach = self._problem.height * TRUSTED * (len(self._trials) + 3)
        near = np.abs(sections - best.dimensions).sum(axis=1) <= reach
        sections = sections[near] if count == SCATTERED else sections
        if math.isfinite(best.cost):
            to_beat = min(best.cost, self._to_beat)
            return self._try_first(self._by_saving(sections, best, to_beat), to_beat)
        may_go_on = len(self._trials) < MOST_BEFORE_GIVING_UP
        return may_go_on and self._try_first(self._by_hope(sections))

    def _try_first(self, sections: Array, to_beat: float = math.inf) -> bool:
        refusals = 0
        for row in sections:
            dimensions = self._grid.variables.named(*row.tolist())
            if dimensions in self._closed:
                continue
            self._tick()
            self._closed.add(dimensions)
            least = self._problem.cost_without_steel(dimensions)
            if least is not None and least < to_beat:
                try:
                    self._trials.append(self._problem.trial(dimensions))
                except InputError:  # such as a typed slip circle that now cuts the footing
                    pass
                else:
                    return True
            refusals += 1
            if refusals > MOST_REFUSALS:
                break
        return False

    def _weighed(self, centre: Steps, count: int) -> Array:
        """The neighbours of a section, and others scattered at every distance from it."""
        counts = self._grid.counts
        if counts.prod() <= count:
            steps = np.indices(counts.tolist()).reshape(len(counts), -1).T
        else:
            drawn = np.arange(self._drawn, self._drawn + count)[:, None]
            spread = drawn * _IRRATIONALS[: len(counts) + 1] % 1
            self._drawn += count
            near = np.minimum(counts, self._grid.variables.near)
            reach = near * (counts / near) ** spread[:, -1:] ** 2
            scattered = np.rint((2 * spread[:, :-1] - 1) * reach).astype(np.int64)
            steps = np.clip(centre + np.concatenate([self._neighbours, scattered]), 0, counts - 1)
            numbers = np.unique(np.ravel_multi_index(tuple(steps.T), counts.tolist()))
            steps = np.column_stack(np.unravel_index(numbers, counts.tolist()))
        return self._grid.sections(steps)

    def _cost_estimate(self) -> Callable[[Array], Array]:
        first, named = self._trials[0].dimensions, self._grid.variables.named
        sections = self._weighed(self._grid.nearest(first), SCATTERED)
        order = np.argsort(np.arange(len(sections)) * _IRRATIONALS[0] % 1)
        costs: dict[Dimensions, float] = {}
        for dimensions in (first, *(named(*row) for row in sections[order[:400]].tolist())):
            if (cost := self._problem.cost_without_steel(dimensions)) is not None:
                costs[dimensions] = cost
            if len(costs) >= 45:
                break
        return estimates.quadratic(np.array(list(costs)), np.array(list(costs.values())))

    def _margins(self, sections: Array) -> tuple[Array, Array]:
        """Each check's margin, from -1 (no demand) through 0 (just passes) to 1 (no resistance)."""
        names = list(dict.fromkeys(name for trial in self._trials for name in trial.shares))
        shares = np.array([[trial.shares.get(n, 0.0) for n in names] for trial in self._trials])
        tried = np.array([trial.dimensions for trial in self._trials])
        covariance = estimates.margin_covariance(self._problem.height)
        margins, void = (shares - 1) / (shares + 1), shares >= UNBOUNDED
        # A check with no resistance left is a cliff, which says little about the ground beside it.
        for column in np.flatnonzero(void.any(axis=0) & ~void.all(axis=0)):
            known, over = ~void[:, column], void[:, column]
            found = margins[known, column, None]
            trend, _ = estimates.kriged(covariance, tried[known], found, tried[over], 1)
            margins[over, column] = np.maximum(trend[:, 0], 0.0) + VOID_MARGIN
        return estimates.kriged(covariance, tried, margins, sections, 1)

    def _bars(self, sections: Array) -> tuple[Array, Array]:
        """The logarithm of the steel's mass and the margin of its checks, with their deviations."""
        designed = list(self._problem.designed.values())
        if not designed:
            return np.full((len(sections), 2), -10.0), np.full((len(sections), 2), 1e-3)
        heaviest = max(trial.steel for trial in designed) or 1.0
        # A section that fails lacks steel in proportion, and chosen bars that pass all look alike.
        lacking = np.log(np.clip([trial.worst_share for trial in designed], 1, 4))
        mass = np.log([trial.steel or heaviest for trial in designed]) + lacking / 2
        sides = np.array([-1 if trial.bars_pass else 0.3 for trial in designed])
        margin = BARS_MARGIN * sides + lacking / 2
        tried = np.array([trial.dimensions for trial in designed])
        covariance = estimates.steel_covariance(self._grid.variables, self._problem.height)
        return estimates.kriged(covariance, tried, np.column_stack([mass, margin]), sections, 20)

    def _by_saving(self, sections: Array, best: Trial, to_beat: float) -> Array:
        """Those worth a trial, the most promising first."""
        cost, price = self._cost(sections), self._problem.steel_price
        cheap = cost + 0.6 * best.steel * price < to_beat * 1.002
        sections, cost = sections[cheap], cost[cheap]
        chance = estimates.chance_below_zero(*self._margins(sections)).min(axis=1)
        likely = chance > 0.01
        sections, cost, chance = sections[likely], cost[likely], chance[likely]
        mean, deviation = self._bars(sections)
        chance = chance * estimates.chance_below_zero(mean[:, 1], deviation[:, 1])
        steel = np.exp(mean[:, 0]) * price
        doubt = steel * np.minimum(deviation[:, 0], 0.1) + 1e-3 * to_beat + 1e-9
        saving = chance * estimates.expected_saving(cost + steel - to_beat, doubt)
        effort = (len(self._trials) + self._head_start) / 50
        worth = saving > WORTH_A_TRIAL * effort**2 * to_beat
        return np.asarray(sections[worth][np.argsort(-saving[worth])])

    def _by_hope(self, sections: Array) -> Array:
        """While none passes: the cheapest that should, or else the one that may come nearest."""
        mean, deviation = (
            np.column_stack([ground, bars[:, 1]])
            for ground, bars in zip(self._margins(sections), self._bars(sections), strict=True)
        )
        should = (mean + deviation / 2).max(axis=1) < 0
        if should.any():
            return np.asarray(sections[should][np.argsort(self._cost(sections[should]))])
        hoped = (mean - deviation / 2).max(axis=1)
        may = (mean - 2.5 * deviation).max(axis=1) < 0
        may |= len(self._trials) < LEAST_BEFORE_GIVING_UP
        return np.asarray(sections[may][np.argsort(hoped[may])])
