"""A wall's global stability against an independent calculation and a brute-force search."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq
from support.single_steps import slope_problems
from support.slip_models import CLAY, SAND, brute_force, random_slope, random_wall, wall_with

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.slopes.global_stability import (
    check_global_stability,
    wall_problem,
)
from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.examples import example
from freecad_retwall.structures.assembly import Part, WeightNames

XC, ZC, RADIUS = 0.5, 7.0, 10.0
GIVEN = {"circle": [XC, ZC, RADIUS], "slices": 200}
ANCHOR = {
    "level": 3.5,
    "inclination": 20,
    "spacing": 2.0,
    "lock_off_load": 200,
    "bond_strength": 400,
}


def findings(wall):
    return check_global_stability(load_wall(wall))


def check(**changes):
    return findings(wall_with(global_stability=GIVEN, **changes)).checks[0]


def bishop_by_pixels(wall, kh, kv):
    """The wall of the test below, weighed point by point on a fine grid of equal slices."""
    left, right = XC - math.sqrt(RADIUS**2 - 6**2), XC + math.sqrt(RADIUS**2 - 1**2)
    step = (right - left) / 900
    x, z = np.meshgrid(left + step * np.arange(0.5, 900), np.arange(-2.995, 6, 0.01))
    base = ZC - np.sqrt(RADIUS**2 - (x[0] - XC) ** 2)
    ground = np.where(x[0] < 1.0, 1.0, np.interp(x[0], [1.2, 5.2], [5, 6]))
    water = np.interp(x[0], [0, 3], [0.5, 2.0])
    wet = z < np.where(z < 0, water, np.where(x < 1, 0.5, 2.0))
    upper_fill = (x > 1) & (z > 3)
    weight = np.select(
        [z < -1.5, (z < 0) | (x < 1), upper_fill], [21, 18 + 2 * wet, 17], 19 + 2 * wet
    )
    weight = weight * (z < ground) * (z > base)
    for outline in Section(wall).concrete.values():
        weight[shapely.contains_xy(shapely.Polygon(outline), x, z)] = 25
    weight = weight * step * 0.01
    load = 20 * step * (x[0] > 2.2)
    vertical = (weight.sum(axis=0) + load) * (1 + kv)
    drive = vertical @ (x[0] - XC) + kh * ((weight * (ZC - z)).sum() + load @ (ZC - ground))
    drive += 100 * (1.0 - XC) + 30 * (ZC - 5)
    vertical += 100 * step / 0.4 * (np.abs(x[0] - 1.0) < 0.2)
    zones = [base < -1.5, (base < 0) | (x[0] < 1), base > 3]
    friction, cohesion = (
        np.tan(np.radians(np.select(zones, [35, 24, 28], 33))),
        np.select(zones, [0, 8, 2], 0),
    )
    strength = cohesion * step + (vertical - 9.81 * np.maximum(water - base, 0) * step) * friction
    sine, cosine = (x[0] - XC) / RADIUS, (ZC - base) / RADIUS
    return brentq(
        lambda f: RADIUS * (strength / (f * cosine + friction * sine)).sum() - drive, 0.8, 5
    )


def test_layers_water_loads_and_earthquake_match_an_independent_calculation():
    wall = wall_with(
        key={"depth": 0.6, "width": 0.5},
        ground=[{"length": 4, "rise": 1}],
        backfill=[
            {"thickness": 2, "unit_weight": 17, "friction_angle": 28, "cohesion": 2},
            {"unit_weight": 19, "saturated_unit_weight": 21, "friction_angle": 33},
        ],
        foundation=[
            {
                "thickness": 1.5,
                "unit_weight": 18,
                "saturated_unit_weight": 20,
                "friction_angle": 24,
                "cohesion": 8,
            },
            {"unit_weight": 21, "friction_angle": 35},
        ],
        water={"behind": 2.0, "front": 0.5},
        surcharge=[{"pressure": 20, "distance": 1, "nature": "permanent"}],
        deck={"vertical": 100, "horizontal": 30, "offset": 0.2},
        seismic={"kh": 0.1, "kv": 0.05},
        global_stability=GIVEN,
    )
    found = {circle.situation: circle.safety_factor for circle in findings(wall).details}
    shaken = min(bishop_by_pixels(wall, 0.1, kv) for kv in (0.05, -0.05))
    assert found == pytest.approx(
        {"static": bishop_by_pixels(wall, 0, 0), "seismic": shaken}, rel=0.003
    )


def test_free_water_on_both_sides_only_makes_everything_buoyant():
    light = SAND | {"unit_weight": 19 - 9.81}
    buoyant = check(backfill=[light], foundation=[light], concrete={"unit_weight": 25 - 9.81})
    drowned = check(water={"behind": 5.0, "front": 5.0})
    assert drowned.safety_factor == pytest.approx(buoyant.safety_factor, rel=1e-3)


def test_water_that_is_not_typed_in_front_does_not_pond_on_a_falling_slope():
    front = {"depth": 0.5, "slope": 20, "slope_height": 2}
    assert (
        wall_problem(load_wall(wall_with(embedment=front, water={"behind": 1}))).region.ground.pond
        is None
    )


@pytest.mark.parametrize("inclination", [12.4, 20.0])
def test_an_anchor_beyond_the_circle_takes_its_moment_off_the_drive(inclination):
    row = ANCHOR | {"inclination": inclination, "free_length": 12, "bond_length": 6}
    angle = math.radians(inclination)
    moment = 200 / 2.0 * (math.cos(angle) * (ZC - 3.5) - math.sin(angle) * (0.8 - XC))
    assert check().demand - check(anchor=[row]).demand == pytest.approx(moment)


def test_an_anchor_holds_only_by_the_bond_beyond_the_circle():
    inside = check(anchor=[ANCHOR | {"free_length": 3, "bond_length": 3}])
    assert inside.safety_factor == pytest.approx(check().safety_factor)
    dx, dz = math.cos(math.radians(20)), -math.sin(math.radians(20))
    crossing = brentq(lambda s: math.hypot(0.8 + s * dx - XC, 3.5 + s * dz - ZC) - RADIUS, 0, 20)
    cut = check(anchor=[ANCHOR | {"free_length": 3, "bond_length": crossing - 2}])
    held = math.pi * 0.15 * 400 * 1.0 / 2.5 / 2.0  # one metre of bond, over its safety and spacing
    assert cut.value("anchor_moment") == pytest.approx(held * (dx * (ZC - 3.5) + dz * (0.8 - XC)))


def test_piles_resist_only_where_they_cross_the_circle():
    def piled(length):
        piles = {"diameter": 0.6, "length": length, "row": [{"offset": XC, "spacing": 3.0}]}
        return check(foundation=[CLAY], backfill=[CLAY], piles=piles)

    bare, short, long = check(foundation=[CLAY], backfill=[CLAY]), piled(2.9), piled(3.75)
    assert short.safety_factor == pytest.approx(bare.safety_factor, rel=1e-4)
    # The 0.75 m below the circle turns as a short free pile: H = (√2 − 1) × 9 cu D L.
    shear = (math.sqrt(2) - 1) * 9 * 50 * 0.6 * 0.75
    assert long.resistance - bare.resistance == pytest.approx(shear / 2.5 / 3.0 * RADIUS, rel=0.02)


@pytest.mark.parametrize("seed", range(12))
def test_the_critical_circle_never_cuts_the_concrete(seed):
    wall = random_wall(seed)
    for circle in findings(wall).details:
        for x, z in (corner for outline in Section(wall).concrete.values() for corner in outline):
            assert circle.surface[0][0] <= x <= circle.surface[-1][0]
            assert (
                z
                >= circle.centre[1]
                - math.sqrt(circle.radius**2 - (x - circle.centre[0]) ** 2)
                - 1e-4
            )


@pytest.mark.parametrize("circle", [[0.5, 7, 7.2], [0.5, 7, 7.6], [12, 7, 4], [0, 40, 3]])
def test_a_given_circle_must_pass_under_the_wall_and_its_key(circle):
    wall = wall_with(key={"depth": 1, "width": 0.5}, global_stability={"circle": circle})
    with pytest.raises(InputError) as refusal:
        findings(wall)
    assert refusal.value.field == "global_stability.circle"


def test_a_floor_that_leaves_no_circle_fails_with_its_reason():
    (void,) = findings(wall_with(global_stability={"floor": -0.01})).checks
    assert void.reason and not void.ok


def test_a_search_that_is_too_narrow_says_so():
    narrow = findings(wall_with(global_stability={"reach": 3.8}))
    assert any("edge of the search" in warning for warning in narrow.warnings)
    assert not findings(wall_with()).warnings


def test_a_soft_layer_at_depth_is_found_under_a_firm_crust():
    crust, soft = SAND | {"friction_angle": 38}, CLAY | {"undrained_strength": 8}
    layers = [crust | {"thickness": 3}, soft | {"thickness": 1.5}, crust]
    circle = findings(wall_with(foundation=layers)).details[0]
    assert circle.centre[1] - circle.radius == pytest.approx(-4.5, abs=0.02)


def test_slices_follow_the_toe_when_the_ground_is_level_with_it():
    slices = findings(wall_with(embedment={"depth": 0.5})).details[0].slices
    over_toe = [part.outline[2:] for part in slices if 0 < part.outline[1][0] < 0.8]
    assert {round(z, 3) for top in over_toe for _, z in top} == {0.5}


@pytest.mark.parametrize(("depth", "thickness"), [(1.0, 0.5), (1.1, 0.6), (0.8, 0.3), (1.2, 0.7)])
def test_slices_follow_the_toe_when_excavation_lowers_the_ground_to_it(depth, thickness):
    wall = wall_with(
        code={"name": "NTC2018"},
        stem={"height": 7, "top_thickness": 0.4},
        footing={"toe": 1.0, "heel": 3.0, "thickness": thickness},
        embedment={"depth": depth},
    )
    slices = findings(wall).details[0].slices
    over_toe = [part.outline[2:] for part in slices if 0.01 < part.outline[1][0] < 1.001]
    assert {round(z, 3) for top in over_toe for _, z in top} == {thickness}


def test_the_search_widens_while_the_factor_falls_at_its_edge():
    # On an endless slope, cohesion counts for less the larger the circle.
    inputs = {
        "embedment": {"depth": 1.0, "slope": 30},
        "foundation": [{"unit_weight": 19, "friction_angle": 25, "cohesion": 100}],
    }
    near = findings(wall_with(global_stability={"reach": 40}, **inputs)).checks[0]
    assert near.ok
    assert not findings(wall_with(**inputs)).checks[0].ok


def test_bottomless_clay_in_an_earthquake_needs_a_floor_to_pass():
    inputs = {"foundation": [CLAY | {"undrained_strength": 120}], "seismic": {"kh": 0.15}}
    endless = findings(wall_with(**inputs)).checks
    assert any("keeps falling" in check.reason and not check.ok for check in endless)
    assert all(c.ok for c in findings(wall_with(global_stability={"floor": -10}, **inputs)).checks)


@pytest.mark.parametrize(
    "seed", [0, 1, 2, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 60))]
)
def test_the_default_search_is_within_half_a_percent_of_brute_force_on_a_wall(seed):
    """Guards against a search that stops a few per cent above the true minimum."""
    problem = wall_problem(load_wall(random_wall(seed)))
    assert min(found.score for found in problem.critical()) <= 1.005 * brute_force(problem)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_the_default_search_is_within_half_a_percent_of_brute_force_on_a_slope(seed):
    problem = slope_problems(random_slope(seed))[0]
    assert min(found.score for found in problem.critical()) <= 1.005 * brute_force(problem)


@pytest.mark.parametrize(
    ("name", "own_check"),
    [
        ("piled", "pile_lateral"),
        ("anchored", "anchor_pull_out"),
        ("excavation", "global_stability"),
    ],
)
def test_the_examples_pass(name, own_check):
    result = verify(example(name))
    assert {own_check, "global_stability"} <= set(result.checks)
    assert [check.name for check in result.checks.values() if not check.ok] == []


def with_part(loading, outline, unit_weight, in_ground):
    part = Part("other", outline, unit_weight, WeightNames("", "", "o"), in_ground=in_ground)
    parts = (*loading.assembly.parts, part)
    return replace(loading, assembly=replace(loading.assembly, parts=parts))


def test_circles_pass_under_a_buried_part_of_any_role():
    skirt = ((0.0, -4.0), (0.3, -4.0), (0.3, 0.0), (0.0, 0.0))
    for circle in check_global_stability(
        with_part(load_wall(wall_with()), skirt, 25, True)
    ).details:
        assert all(math.dist(circle.centre, corner) < circle.radius + 1e-3 for corner in skirt)


@pytest.mark.parametrize(("left", "level", "in_ground"), [(1, -1, True), (-1.5, 3, False)])
def test_a_further_part_adds_the_moment_of_its_net_weight(left, level, in_ground):
    """A square metre, in place of soil under the base or overhanging the toe."""
    loading = load_wall(wall_with(global_stability=GIVEN, code={"name": "global"}))
    square = ((left, level), (left + 1, level), (left + 1, level + 1), (left, level + 1))
    before, after = (
        check_global_stability(each).checks[0].si_demand
        for each in (loading, with_part(loading, square, 40.0, in_ground))
    )
    net = 40.0 - in_ground * loading.wall.foundation[0].unit_weight
    assert after - before == pytest.approx(net * (left + 0.5 - XC), rel=1e-3)
