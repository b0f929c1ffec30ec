"""The search of a grid, on problems in closed form whose every section can be tried."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.analysis.core.checks import UNBOUNDED
from freecad_retwall.analysis.sizing import estimates
from freecad_retwall.analysis.sizing.search import Search
from freecad_retwall.analysis.sizing.trials import Trial
from freecad_retwall.geometry.paths.panel_sections import OWN_SECTION
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.examples import example
from freecad_retwall.structures.cantilever.sizing_variables import CantileverVariables, Sizes
from freecad_retwall.structures.sizing_variables import Candidates, Limits

START = Sizes(0.6, 1.6, 0.4, 0.3, 0.0, 0.2, 0.0)
VARIABLES = CantileverVariables(example("cantilever"), example("cantilever"), OWN_SECTION)
FREE = Limits(math.inf, math.inf, 0.0, math.inf, math.inf)


def steps(least, count, step):
    return tuple(round(least + step * index, 6) for index in range(count))


LENGTHS = steps(0, 30, 0.1)
GRID = Candidates(
    VARIABLES,
    (LENGTHS, LENGTHS, steps(0.3, 6, 0.05), (0.3,), (0.0,), steps(0, 8, 0.05), (0.0,)),
    FREE,
)


class Block:
    """A wall 4 m high whose checks and steel are simple powers of its dimensions."""

    height, steel_price = 4.0, 1.0

    def __init__(self, push=1.0, confirms=True):
        self.push, self.confirms = push, confirms
        self.designed, self.tried, self.confirmed = {}, [], []

    def cost_without_steel(self, sizes):
        toe, heel, footing, top, _, back, _ = sizes
        return (
            150 * ((toe + heel + top + back) * footing + (4 - footing) * (top + back / 2))
            + 60 * heel
        )

    def judged(self, sizes):
        toe, heel, footing, top, _, back, _ = sizes
        width, weight = toe + heel + top + back, 0.6 + heel + 0.15 * toe
        shares = {"sliding": 2 * self.push / weight, "tipping": 6 * self.push / (weight * width)}
        stands, holds = max(shares.values()) <= 1, top + back >= 0.35
        steel = 25 / (top + back) + 4 * (toe**2 + heel**2) / footing if stands else 0.0
        share = max(*shares.values(), 0.0 if holds or not stands else 1.2)
        cost = self.cost_without_steel(sizes) + steel if share <= 1 else math.inf
        return Trial(sizes, shares, None, share, 0, holds if stands else None, steel, cost)

    def trial(self, sizes):
        self.tried.append(sizes)
        found = self.judged(sizes)
        if found.bars_pass is not None:
            self.designed[sizes] = found
        return found

    def confirm(self, sizes, tick, lead_only=False):
        self.confirmed.append((len(self.tried), lead_only))
        return self.confirms


def search(problem, grid=GRID):
    return Search(problem, grid, lambda: None)


@pytest.mark.parametrize("push", [0.6, 1.0, 1.6])
def test_the_cheapest_of_43200_sections_is_found_in_a_few_dozen_trials(push):
    problem = Block(push)
    best = search(problem).run(START)
    least = min(problem.judged(Sizes(*sizes)).cost for sizes in product(*GRID.values))
    assert best.cost == approx(least, rel=0.003)
    assert problem.tried[0] == START and len(set(problem.tried)) == len(problem.tried) < 50
    assert problem.confirmed == [(10, True)]


def test_the_first_trials_stay_near_the_best_so_far():
    problem = Block(0.3)
    search(problem).run(START)
    for count in range(1, 4):
        best = min(problem.tried[:count], key=lambda sizes: problem.judged(sizes).cost)
        assert np.abs(np.subtract(problem.tried[count], best)).sum() <= 0.12 * (count + 3) + 1e-9


def test_the_search_stops_when_its_early_best_fails_a_slow_check():
    problem = Block(confirms=False)
    search(problem).run(START)
    assert len(problem.tried) == 10


def test_a_hopeless_search_gives_the_nearest_section_after_25_trials():
    problem = Block(push=9.0)
    nearest = search(problem).run(START)
    assert (nearest.cost, len(problem.tried), problem.confirmed) == (math.inf, 25, [])
    assert nearest.dimensions[:2] == (2.9, 2.9)


def test_nothing_more_is_tried_if_nothing_can_beat_a_known_cost():
    problem = Block()
    assert search(problem).run(START, to_beat=100.0).dimensions == START
    assert problem.tried == [START]


def test_a_section_that_cannot_be_built_or_checked_is_passed_over():
    class Awkward(Block):
        def cost_without_steel(self, sizes):
            return None if sizes.toe == 0.6 else super().cost_without_steel(sizes)

        def trial(self, sizes):
            if sizes.heel == 1.6:
                raise InputError("circle", "cuts the footing")
            return super().trial(sizes)

    problem = Awkward()
    assert math.isfinite(search(problem).run(START).cost)
    assert not [sizes for sizes in problem.tried if sizes.toe == 0.6 or sizes.heel == 1.6]


def test_the_search_gives_up_after_300_sections_that_cannot_be_built():
    problem, ticks = Block(), []
    problem.cost_without_steel = lambda _: None
    assert Search(problem, GRID, lambda: ticks.append(1)).run(START) is None
    assert len(ticks) == 301


def test_every_neighbour_is_weighed_with_others_near_and_far_on_both_sides():
    finder, centre = search(Block()), np.array([15, 15, 2, 0, 0, 3, 0])
    first, second = ({*map(tuple, finder._weighed(centre, 1200))} for _ in range(2))
    around = product(
        LENGTHS[14:17], LENGTHS[14:17], (0.35, 0.4, 0.45), [0.3], [0], (0.1, 0.15, 0.2), [0]
    )
    assert set(around) <= first & second and first != second
    toes = np.array([sizes[0] for sizes in first])
    assert (toes.min(), toes.max(), np.median(toes)) == (0, 2.9, 1.5)
    assert np.mean(abs(toes - 1.5) < 0.55) > 0.55
    small = Candidates(VARIABLES, (LENGTHS, LENGTHS, *((size,) for size in START[2:])), FREE)
    assert len(search(Block(), small)._weighed(0 * centre, 900)) == 900


def after(*trials):
    """A search that has made these trials, at heels 0.2 m apart, and those sections."""
    problem = Block()
    finder = search(problem)
    for index, (share, bars_pass, steel) in enumerate(trials):
        sizes = START._replace(heel=1 + 0.2 * index)
        finder._trials.append(Trial(sizes, {"a": share}, None, share, 0, bars_pass, steel, 1.0))
        if bars_pass is not None:
            problem.designed[sizes] = finder._trials[-1]
    return finder, np.array([trial.dimensions for trial in finder._trials])


@pytest.mark.parametrize(
    ("shares", "margins"),
    [
        ((3.0, 1.0, 0.25), (0.5, 0.0, -0.6)),
        ((0.5, UNBOUNDED), (-1 / 3, 0.05)),
        ((3.0, UNBOUNDED), (0.5, 0.55)),
    ],
)
def test_a_check_with_no_resistance_counts_as_just_worse_than_its_neighbours(shares, margins):
    finder, sections = after(*((share, None, 0.0) for share in shares))
    assert finder._margins(sections)[0][:, 0] == approx(margins, abs=1e-3)


def test_a_section_whose_bars_fail_is_taken_to_lack_steel_by_the_root_of_its_excess():
    finder, sections = after((0.9, True, 50.0), (2.25, False, 40.0), (9.0, False, 0.0))
    mass, margin = finder._bars(sections)[0].T
    assert np.exp(mass) == approx([50, 1.5 * 40, 2 * 50], rel=1e-3)
    assert margin == approx([-0.12, 0.036 + math.log(1.5), 0.036 + math.log(2)], abs=1e-3)
    finder, sections = after((0.9, None, 0.0))
    mean, deviation = finder._bars(sections)
    assert np.exp(mean[0, 0]) < 1e-4 and estimates.chance_below_zero(mean, deviation)[0, 1] == 1


def foreseen(costs, margins, deviation, made=1):
    """A search whose estimates of numbered sections are these, with 100 kg of steel in each."""
    finder, _ = after(*[(0.9, True, 100.0)] * made)

    def of(values, sections):
        return np.array(values, dtype=float)[sections[:, 0]]

    def bars(sections):
        return np.tile([math.log(100), -1], (len(sections), 1)), np.full((len(sections), 2), 0.02)

    finder._cost, finder._bars = lambda at: of(costs, at), bars
    finder._margins = lambda at: (of(margins, at)[:, None], np.full((len(at), 1), deviation))
    return finder, np.arange(len(costs))[:, None]


@pytest.mark.parametrize(
    ("made", "order"), [(1, [1, 0, 3, 4, 5]), (50, [1, 0, 3, 4]), (150, [1, 0])]
)
def test_sections_are_ranked_by_saving_times_chance_and_must_save_more_as_trials_go(made, order):
    """The expected savings are 20, 50, 0, 1.2, 0.34 and 0.15; the third has under a 1 % chance."""
    costs, margins = [880, 800, 100, 900, 902.5, 903.8], [-1, 0, 0.24, -1, -1, -1]
    finder, sections = foreseen(costs, margins, 0.1, made)
    assert finder._by_saving(sections, finder._trials[0], 1000.0)[:, 0].tolist() == order


@pytest.mark.parametrize(
    ("margins", "made", "order"),
    [
        ([-0.3, -0.06, -0.04], 1, [1, 0]),
        ([0.26, 0.24, -0.04], 24, [2, 1, 0]),
        ([0.26, 0.24, -0.04], 25, [2, 1]),
    ],
)
def test_until_one_passes_the_cheapest_likely_section_comes_first_or_else_the_nearest(
    margins, made, order
):
    finder, sections = foreseen([30, 20, 10], margins, 0.1, made)
    assert finder._by_hope(sections)[:, 0].tolist() == order


@pytest.mark.parametrize(("price", "order"), [(0.5, [0, 1]), (2.0, [1, 0])])
def test_the_price_of_steel_decides_between_more_concrete_and_more_bars(price, order):
    finder, sections = foreseen([700, 750], [-1, -1], 0.1, 1)
    finder._problem.steel_price = price
    expected = np.array([(math.log(100), -1), (math.log(50), -1)])
    finder._bars = lambda sections: (expected, np.full((2, 2), 1e-3))
    assert finder._by_saving(sections, finder._trials[0], 1000.0)[:, 0].tolist() == order
