"""How far circles are sought, when the search is repeated, and what is said of its outcome."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from support.single_steps import slope_problems
from support.slip_models import CLAY, SAND, slope_with, wall_with

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.slopes.global_stability import wall_problem
from freecad_retwall.analysis.checks.slopes.slip_problem import Critical, SlipProblem
from freecad_retwall.analysis.checks.slopes.wall_ground import reach_of
from freecad_retwall.mechanics.slices import Circles
from freecad_retwall.mechanics.slip_region import distances_along
from freecad_retwall.model.errors import InputError
from freecad_retwall.structures.registry import assembly_of

RANKINE = {"earth_pressure": "rankine"}
PILES = {"diameter": 0.4, "length": 15, "row": [{"offset": x, "spacing": 2} for x in (0.4, 2.6)]}
ANCHOR = {"level": 3.5, "inclination": 30, "spacing": 2.0, "lock_off_load": 200}
ANCHOR |= {"free_length": 22, "bond_length": 8, "bond_strength": 400}
SHAKEN_CLAY = {"foundation": [CLAY], "seismic": {"kh": 0.1, "kv": 0.0}}


def problem_of(**changes):
    return wall_problem(load_wall(wall_with(assumptions=RANKINE, **changes)))


def x_of(problem, distances):
    soil = problem.region.ground.tops[0]
    return np.interp(distances, distances_along(soil), soil.x)


@pytest.mark.parametrize(
    ("changes", "reach"),
    [
        ({}, 8 * 5),
        ({"global_stability": {"reach": 12}}, 12),
        ({"key": {"depth": 1.0, "width": 0.4}}, 8 * 6),
        ({"surcharge": [{"pressure": 10, "distance": 30, "width": 4}]}, 34 + 3 * 5),
        ({"surcharge": [{"force": 10, "distance": 30}]}, 30 + 3 * 5),
        ({"surcharge": [{"force": 10, "distance": 400}]}, 60 * 5),
        ({"ground": [{"length": 40, "rise": 4}]}, 1.2 + 40 + 3 * 5),
        (
            {"embedment": {"depth": 1, "slope": 30, "slope_height": 6, "berm": 2}},
            2 + 6 * math.sqrt(3) + 4 * (6 + 5),
        ),
        ({"embedment": {"depth": 1, "slope": 20, "berm": 30}}, 30 + 4 * 5),
        ({"foundation": [SAND | {"thickness": 7}, SAND | {"thickness": 8}, CLAY]}, 3 * (5 + 15)),
        ({"piles": PILES}, 3 * (5 + 15)),
        ({"anchor": [ANCHOR]}, 0.8 + 30 * math.sqrt(3) / 2 + 4 * 5),
    ],
)
def test_the_reach_passes_each_feature_by_some_heights_of_the_wall(changes, reach):
    assert reach_of(assembly_of(wall_with(**changes))) == approx(reach)


def test_the_search_may_widen_to_four_and_sixteen_times_its_reach_and_no_further():
    problem, spans = problem_of(), []
    while problem and len(spans) < 5:
        region = problem.region
        spans.append((x_of(problem, region.exits.grid[0]), x_of(problem, region.entries.grid[-1])))
        problem = problem.wider and problem.wider()
    assert spans == [approx((-reach, 3 + reach)) for reach in (40, 160, 640)]


@pytest.mark.parametrize(("reach", "nearest", "count"), [(40, 1.0, 8), (2, 0.5, 4)])
def test_trial_ends_spread_geometrically_from_the_base_to_a_typed_reach(reach, nearest, count):
    """From a fifth of the height, or a quarter of the reach, by a ratio of 1.7 at most."""
    problem = problem_of(global_stability={"reach": reach})
    away = np.array([0.01, *np.geomspace(nearest, reach, count)])
    assert x_of(problem, problem.region.exits.grid) == approx(-away[::-1])
    assert x_of(problem, problem.region.entries.grid) == approx(3 + away)
    assert problem.wider is None


def test_circles_are_also_tried_from_the_corners_of_the_ground_and_the_far_end_of_a_load():
    problem = problem_of(
        embedment={"depth": 1, "slope": 45, "slope_height": 2, "berm": 1.5},
        ground=[{"length": 10, "rise": 2}],
        surcharge=[{"pressure": 10, "distance": x, "width": 2} for x in (15, 18.3)],
        global_stability={"reach": 18},
    )
    assert x_of(problem, problem.region.exits.marks) == approx([-3.5, -1.5])
    assert x_of(problem, problem.region.entries.marks) == approx([11.2, 18.2])


def test_supports_halve_the_steps_of_the_grid_and_offer_their_tips():
    region = problem_of(piles=PILES, global_stability={"reach": 40}).region
    assert (len(region.exits.grid), len(region.entries.grid)) == (17, 17)
    assert region.tips == approx(np.array([[0.4, -15], [2.6, -15]]))


def test_circles_must_hold_the_corners_of_the_base_and_of_its_key():
    region = problem_of(key={"depth": 0.6, "width": 0.4, "offset": 1.0}).region
    corners = sorted(map(tuple, region.enclosed.round(9)))
    assert corners == [(0, 0), (1.0, -0.6), (1.4, -0.6), (3, 0)]


@pytest.mark.parametrize(
    ("radius", "left", "right", "admitted"),
    [
        (5.0, 0.0, 3.0, True),
        (5.0, 0.002, 3.0, False),
        (5.0, 0.0, 2.998, False),
        (4.998, -1.0, 4.0, False),
        (6.0, -1.0, 4.0, True),
        (6.002, -1.0, 4.0, False),
    ],
)
def test_an_arc_may_touch_the_base_and_the_floor_but_not_cross_them(radius, left, right, admitted):
    """The centre is 4 m above the toe, and so 5 m from the heel and 6 m from the floor."""
    arc = Circles(*np.array([[0.0], [4.0], [radius], [left], [right]]))
    assert problem_of(global_stability={"floor": -2}).admits(arc).tolist() == [admitted]


@pytest.mark.parametrize(
    ("circle", "fault"),
    [
        ([0, 30, 5], "misses the ground"),
        ([0.5, 7, 10], "below the floor, -2 m"),
        ([0, 6, 6.2], "under the whole wall"),
    ],
)
def test_a_typed_circle_is_refused_for_its_own_fault(circle, fault):
    with pytest.raises(InputError, match=fault):
        problem_of(global_stability={"circle": circle, "floor": -2}).critical()


def test_the_ground_extends_to_hold_a_typed_circle_beyond_the_reach():
    options = {"circle": [-30.0, 20.0, 60.0], "reach": 1}
    arc = problem_of(global_stability=options).given_arcs()
    ends = (-30 - math.sqrt(60**2 - 19**2), -30 + math.sqrt(60**2 - 15**2))
    assert (arc.left[0], arc.right[0]) == approx(ends)


def found(problem, score, on_edge=True, row=0, deep=True):
    """A search's outcome, in the lowest stratum if deep."""
    strata = np.array([0, len(problem.region.ground.tops) - 1 if deep else 1])
    factor = np.array([score * problem.targets[row]])
    state = SimpleNamespace(factor=factor, slices=SimpleNamespace(stratum=strata))
    return Critical(problem, row, state, on_edge, 1, 0)


def outcome(monkeypatch, problem, *searches):
    """What stands when the searches find these in turn, and the regions that they covered."""
    answers, regions = iter(searches), []
    monkeypatch.setattr(SlipProblem, "_search", lambda _, region: regions.append(region))
    monkeypatch.setattr(SlipProblem, "_worst", lambda *_: next(answers))
    return [(round(one.score, 9), one.on_edge) for one in problem.critical()], regions


@pytest.mark.parametrize(
    ("searches", "expected"),
    [
        ([(1.5, False)], (1.5, False)),
        ([(0.99, True)], (0.99, True)),
        ([(1.5, True), (1.2, False)], (1.2, False)),
        ([(1.5, True), (1.496, False)], (1.496, False)),
        ([(1.5, True), (1.498, False)], (1.5, False)),
        ([(1.5, True), (1.6, False)], (1.5, False)),
        ([(1.5, True), (0.9, True)], (0.9, True)),
        ([(1.5, True), (1.3, True), (1.1, True)], (1.1, True)),
        ([(1.001, True), (1.001, True), (0.9995, True)], (0.9995, True)),
        ([(1.029, False), (0.98, False)], (0.98, False)),
        ([(1.0, False), (1.02, False)], (1.0, False)),
        ([(1.031, False)], (1.031, False)),
    ],
)
def test_a_narrow_pass_is_sought_again_finer_and_a_pass_on_the_edge_wider(
    monkeypatch, searches, expected
):
    problem = problem_of()
    answers = [[found(problem, *search)] for search in searches]
    worst, regions = outcome(monkeypatch, problem, *answers)
    assert (worst, len(regions)) == ([expected], len(searches))


def test_a_wider_search_that_solves_nothing_leaves_the_circle_on_the_edge(monkeypatch):
    problem = problem_of()
    assert outcome(monkeypatch, problem, [found(problem, 1.5)], [])[0] == [(1.5, True)]


def test_only_the_situation_on_the_edge_takes_the_wider_circle(monkeypatch):
    problem = problem_of(seismic=SHAKEN_CLAY["seismic"])
    near = [found(problem, 1.4, False), found(problem, 1.5, row=1)]
    far = [found(problem, 1.1, False), found(problem, 1.2, False, row=1)]
    assert outcome(monkeypatch, problem, near, far)[0] == [(1.2, False), (1.4, False)]


@pytest.mark.parametrize(("reach", "coarse", "fine"), [(40, 9, 25), (900, 15, 29)])
def test_the_finer_grid_cuts_few_steps_in_three_and_many_in_two(monkeypatch, reach, coarse, fine):
    problem = problem_of(global_stability={"reach": reach})
    _, regions = outcome(monkeypatch, problem, *[[found(problem, 1.01, False)]] * 2)
    counts = [(len(region.exits.grid), len(region.entries.grid)) for region in regions]
    assert counts == [(coarse, coarse), (fine, fine)]


def test_only_shaken_clay_with_no_floor_has_no_least_factor():
    problem = problem_of(**SHAKEN_CLAY)
    endless = found(problem, 1.5, row=1)
    assert endless.has_no_minimum and not endless.may_fall_further
    assert not replace(endless, on_edge=False).has_no_minimum
    assert not found(problem, 1.5, row=0).is_bottomless
    assert not found(problem, 1.5, row=1, deep=False).has_no_minimum
    firm = {"foundation": [CLAY | {"thickness": 3}, SAND]}
    for bottom in ({"global_stability": {"floor": -9}}, firm):
        assert not found(problem_of(**SHAKEN_CLAY | bottom), 1.5, row=1).is_bottomless
    assert found(problem, 1.2, row=1, deep=False).or_further(endless) is endless


def stations(**changes):
    return slope_problems(slope_with(**changes))[0]


def test_level_ground_is_tried_in_twelfths_or_a_little_finer():
    grid = stations(top=[[0, 0], [60, 0]]).region.exits.grid
    assert (grid[0], grid[-1], np.ptp(np.diff(grid))) == approx((0, 60, 0), abs=1e-6)
    assert len(grid) in (13, 14)


def test_a_slopes_trial_ends_crowd_at_its_corners_and_at_the_edges_of_a_load():
    """A step is 0.15 of the face, or 0.3 m at a load, plus 0.05 m and 0.35 of the distance."""
    top, load = [[0, 0], [20, 0], [23, 4], [58, 4]], {"start": 35, "width": 3, "pressure": 10}
    exits = stations(top=top, surcharge=[load], least_length=2.0).region.exits
    assert np.unique(exits.marks.round(6)) == approx([20, 25, 36.5, 37, 37.5, 39.5, 40, 40.5])
    along = np.linspace(0, 60, 6001)
    sizes = [least + 0.35 * abs(along - at) for at, least in ((20, 0.65), (25, 0.65))]
    sizes += [0.35 + 0.35 * abs(along - at) for at in (37, 40)]
    steps = np.cumsum(0.01 / np.minimum(np.min(sizes, axis=0), 60 / 12))
    count = math.ceil(steps[-1])
    expected = np.linspace(0, steps[-1], count + 1)
    assert np.interp(exits.grid, along, steps) == approx(expected, abs=0.03)


def test_circles_are_tried_from_where_a_layer_crops_out_of_the_face():
    top = [[0, 0], [20, 0], [26, 8], [60, 8]]
    layers = [SAND | {"top": top}, CLAY | {"top": [[0, 0], [20, 0], [23, 4], [60, 4]]}]
    marks = stations(layer=layers).region.exits.marks
    assert np.unique(marks.round(6)) == approx([20, 25, 30])


def test_rough_ground_has_no_more_than_forty_trial_ends_and_twelve_corners():
    exits = stations(top=[[10 * n, 0.3 * (n % 2)] for n in range(30)]).region.exits
    assert (len(exits.grid), len(exits.marks)) == (40, 12)


def test_a_face_gets_the_same_trial_ends_whichever_way_it_falls():
    top = [[0, 0], [20, 0], [23, 4], [30, 4], [32, 5], [58, 5]]
    rising, falling = (one.region.exits.grid for one in slope_problems(slope_with(top=top)))
    assert rising == approx(rising[-1] - falling[::-1], abs=1e-6)
