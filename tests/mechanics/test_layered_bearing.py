"""Each way in which layered ground fails, against its own statics."""

from dataclasses import replace
from itertools import pairwise
from math import atan, exp, inf, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics.bearing_factors import Footprint, Formula
from freecad_retwall.mechanics.layered_bearing import (
    BearingLayer,
    BearingProblem,
    failure_modes,
    least_pressure,
    shear_limits,
    two_clay_factor,
)
from freecad_retwall.mechanics.strata import Overburden, Weight
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

WEIGHT, AT_BASE, WIDTH, PRANDTL = 18.0, 25.0, 2.4, pi + 2
STRIP = Footprint(width=WIDTH)
PAD = Footprint(width=WIDTH, length=4.0, normal=900.0, shear_width=140.0)


def ground(*layers, footprint=STRIP, water_depth=inf, **options):
    """Each layer is its top, its friction in degrees, its cohesion and perhaps its RQD."""
    bottoms = [layer[0] for layer in layers[1:]] + [inf]
    strata = tuple(
        BearingLayer(number, top, bottom, np.radians(friction), *rest)
        for number, ((top, friction, *rest), bottom) in enumerate(
            zip(layers, bottoms, strict=True), 1
        )
    )
    overburden = Overburden((Weight(0.0, inf, WEIGHT, 21.0),), AT_BASE, water_depth)
    given = {"formula": Formula(), "footprint": footprint, "side": WIDTH} | options
    return BearingProblem(strata=strata, overburden=overburden, **given)


def pressures(problem, kind):
    return [mode.pressure for mode in failure_modes(problem) if mode.kind == kind]


def strip_terms(friction, cohesion, overburden=AT_BASE, weight=WEIGHT):
    """EN 1997-1 D.4."""
    tangent = tan(radians(friction))
    nq = exp(pi * tangent) * tan(radians(45 + friction / 2)) ** 2
    return cohesion * (nq - 1) / tangent, overburden * nq, weight * WIDTH * (nq - 1) * tangent


def strip(*arguments, **keywords):
    return sum(strip_terms(*arguments, **keywords))


def test_each_row_takes_the_form_for_its_own_friction():
    problem = ground((0.0, np.array([0.0, 30.0, 0.0]), np.array([40.0, 5.0, 70.0])))
    expected = [PRANDTL * 40 + AT_BASE, strip(30, 5), PRANDTL * 70 + AT_BASE]
    assert least_pressure(failure_modes(problem)) == approx(expected)


@pytest.mark.parametrize("all_terms", [False, True])
def test_the_grounds_inertia_reduces_the_weight_term_or_all_three(all_terms):
    on_cohesion, on_weight = 1 - 0.32 * 0.2, (1 - 0.2 / tan(radians(30))) ** 0.35
    factors = (on_cohesion, on_weight, on_weight) if all_terms else (1, 1, on_weight)
    sand, clay = (
        ground(soil, kh=0.2, reduce_all_terms=all_terms) for soil in ((0, 30, 5.0), (0, 0, 40.0))
    )
    assert pressures(sand, "uniform") == approx([np.dot(factors, strip_terms(30, 5))])
    assert pressures(clay, "uniform") == approx([factors[0] * PRANDTL * 40 + AT_BASE])


def test_under_water_sand_is_buoyant_but_a_clay_slope_drives_with_its_whole_weight():
    sand = ground((0, 30, 0.0), water_depth=0.0)
    assert pressures(sand, "uniform") == approx([strip(30, 0, weight=21 - WATER_UNIT_WEIGHT)])
    for strength in (40.0, 0.0):
        clay = ground((0, 0, strength), footprint=replace(STRIP, slope=0.6), water_depth=0.0)
        expected = (PRANDTL - 2 * 0.6) * strength + AT_BASE - 21 * WIDTH * sin(0.6)
        assert pressures(clay, "uniform") == approx([max(expected, 0)])


def test_rock_counts_by_the_square_of_its_quality_and_soil_under_it_by_annex_d():
    problem = ground((0, 30, 50.0, 0.6), (1.0, 25, 0.0), formula=Formula("rock"), layers="weakest")
    rock = 0.36 * (50 * 5 * 9 + AT_BASE * 27 + WEIGHT * WIDTH / 2 * 28)
    assert pressures(problem, "uniform") == approx([rock, strip(25, 0)])
    assert pressures(problem, "averaged") == [inf]


def test_the_weakest_soil_is_sought_down_to_two_widths():
    problem = ground((0, 38, 0.0), (4.7, 0, 30.0), (4.9, 0, 10.0), layers="weakest")
    assert pressures(problem, "uniform") == approx([strip(38, 0), PRANDTL * 30 + AT_BASE])


def test_strengths_are_averaged_over_the_wedge_and_no_deeper():
    wedge = WIDTH / 2 * sqrt(3)
    shares = np.array([0.5, 0.7, wedge - 1.2]) / wedge
    problem = ground((0, 30, 2.0), (0.5, 36, 0.0), (1.2, 26, 9.0), (2.2, 0, 20.0))
    expected = strip(shares @ (30, 36, 26), shares @ (2, 0, 9))
    assert pressures(problem, "averaged") == approx([expected])


def test_an_average_is_capped_at_the_strongest_soil_within_the_wedge():
    # One soil's cohesion with the other's friction would carry far more than either.
    cohesive, sand = (0, 5, 300.0), (0.5, 36, 0.0)
    share = 0.5 / (WIDTH / 2 * tan(radians(47.5)))
    cap = max(strip(5, 300), strip(36, 0))
    assert strip(5 * share + 36 * (1 - share), 300 * share) > 1.1 * cap
    problem = ground(cohesive, sand, (3.0, 45, 100.0), layers="averaged")
    assert pressures(problem, "averaged") == approx([cap])


def test_a_strong_soil_below_one_rows_wedge_does_not_lift_its_cap():
    problem = ground((0, np.array([5.0, 40.0]), 300.0), (0.5, 36, 0.0), (2.0, 45, 100.0))
    assert pressures(problem, "averaged")[0][0] == approx(max(strip(5, 300), strip(36, 0)))


@pytest.mark.parametrize("lower", [(2.1, 36, 0.0), (1.0, 0, 300.0)])
def test_nothing_is_averaged_under_a_thick_first_layer_or_with_a_clay(lower):
    problem = ground((0, 30, 0.0), lower, layers="averaged")
    assert pressures(problem, "averaged") == [inf]
    assert pressures(problem, "uniform") == approx([strip(30, 0)])


@pytest.mark.parametrize(
    ("strengths", "thickness", "expected"),
    [
        (0.3, 0.8, 1.5 * 0.8 + PRANDTL * 0.3),
        (0.9, 2.0, PRANDTL),
        (1.2, 0.2, 2 * 6.64 * 9.64 / (6.64 + 9.64)),
        (3.0, 2.0, PRANDTL),
    ],
)
def test_brown_and_meyerhofs_factor_stays_on_its_side_of_prandtls(strengths, thickness, expected):
    assert two_clay_factor(strengths, thickness) == approx(expected)


def test_clays_above_a_clay_count_as_one_of_their_mean_strength():
    problem = ground((0, 0, 100.0), (0.6, 0, 70.0), (1.5, 0, 20.0), (2.0, 30, 0.0), (3.0, 0, 9.0))
    mean = (0.6 * 100 + 0.9 * 70) / 1.5
    expected = [1.5 * 0.6 / WIDTH * 100 + PRANDTL * 70, 1.5 * 1.5 / WIDTH * mean + PRANDTL * 20]
    assert pressures(problem, "two-clays") == approx(np.add(expected, AT_BASE))


def test_two_clays_never_carry_more_than_the_stiffer_alone():
    problem = ground((0, 0, 40.0), (0.1, 0, 50.0), layers="averaged")
    assert pressures(problem, "two-clays") == approx([PRANDTL * 50 + AT_BASE])
    assert pressures(problem, "uniform") == [inf]


@pytest.mark.parametrize(
    ("first", "second", "squeezes"),
    [
        ((0, 0, 20.0), (1.1, 35, 0.0), True),
        ((0, 0, 20.0), (1.3, 35, 0.0), False),
        ((0, 0, 20.0), (1.1, 0, 15.0), False),
        ((0, 10, 20.0), (1.1, 35, 0.0), False),
    ],
)
def test_only_a_thin_clay_on_stronger_ground_squeezes_out(first, second, squeezes):
    least = min(pressures(ground(first, second), "squeezing"), default=inf)
    assert least == approx(4 * 20 + AT_BASE if squeezes else inf)


def stress_integral(top, bottom):
    return AT_BASE * (bottom - top) + WEIGHT * (bottom**2 - top**2) / 2


def side_shear(top, bottom, friction, cohesion):
    at_rest = 1 - sin(radians(friction))
    return at_rest * tan(radians(friction)) * stress_integral(top, bottom) + cohesion * (
        bottom - top
    )


def test_a_strip_punches_through_each_layer_with_the_shear_on_two_sides():
    first, second = side_shear(0, 0.8, 38, 3), side_shear(0.8, 2.0, 27, 6)
    into_silt = strip(27, 6, AT_BASE + WEIGHT * 0.8) - WEIGHT * 0.8 + 2 * first / WIDTH
    into_clay = PRANDTL * 30 + AT_BASE + 2 * (first + second) / WIDTH
    problem = ground((0, 38, 3.0), (0.8, 27, 6.0), (2.0, 0, 30.0))
    assert pressures(problem, "punching") == approx([into_silt, into_clay])


def test_a_leaning_load_spreads_on_its_way_down_and_the_block_grips_less():
    area, spread, tangent = WIDTH * 4, (WIDTH + 1.5) * 5.5 / (WIDTH * 4), tan(radians(25))
    pad = replace(PAD, shear_width=120.0, shear_length=90.0, tilt=0.1)
    exponent = 2.6 / 1.6 * 0.64 + (2 + 1 / 0.6) / (1 + 1 / 0.6) * 0.36
    left = 1 - 150 / spread / (900 / spread + WEIGHT * 1.5 * area)
    _, overburden, weight = strip_terms(25, 0, AT_BASE + WEIGHT * 1.5)
    lower = overburden * (1 + 0.6 * sin(atan(tangent))) * left**exponent
    lower += weight * (1 - 0.3 * 0.6) * left ** (exponent + 1)
    grip = (1 - atan(150 / 900) / (pi / 2)) ** 2
    on_sides = 2 * (WIDTH + 4) * grip * side_shear(0, 1.5, 38, 0) / area
    problem = ground((0, 38, 0.0), (1.5, 25, 0.0), footprint=pad)
    assert pressures(problem, "punching") == approx([lower - WEIGHT * 1.5 + on_sides])


@pytest.mark.parametrize(
    ("widths", "strength", "share"), [(2.5, 150.0, 0.25), (5.0, 150.0, 1.0), (3.0, 2.0, 0.0)]
)
def test_from_two_widths_to_four_punching_gives_way_to_a_spread_that_carries_more(
    widths, strength, share
):
    depth = widths * WIDTH
    punched = PRANDTL * strength + AT_BASE + 2 * side_shear(0, depth, 38, 0) / WIDTH
    spread = PRANDTL * strength * (1 + widths) + AT_BASE
    problem = ground((0, 38, 0.0), (depth, 0, strength))
    assert pressures(problem, "spreading") == approx([punched + share * (spread - punched)])


@pytest.mark.parametrize("length", [None, 4.0])
def test_ground_slides_on_each_layer_against_the_passive_pressure_in_front(length):
    layers = ((0, 30, 5.0), (0.8, 20, 12.0), (2.0, 10, 30.0))
    in_front = [0.0]
    for (top, friction, cohesion), (bottom, *_) in pairwise(layers):
        passive = tan(radians(45 + friction / 2)) ** 2
        net = (passive - 1) * stress_integral(top, bottom)
        in_front.append(in_front[-1] + net + 2 * cohesion * sqrt(passive) * (bottom - top))
    expected = []
    for (top, friction, cohesion), pressure in zip(layers, in_front, strict=True):
        area = (WIDTH + top) * (length + top if length else 1)
        on_layer = (900 + area * WEIGHT * top) * tan(radians(friction)) + area * cohesion
        expected.append(on_layer + pressure * (WIDTH if length else 1))
    assert shear_limits(ground(*layers, footprint=replace(PAD, length=length))) == approx(expected)


@pytest.mark.parametrize("water_depth", [0.0, 0.4, 1.0, 2.2, inf])
def test_the_grounds_own_stress_is_the_sum_of_thin_slices(water_depth):
    weights = (Weight(0, 1.0, 17.0, 19.0), Weight(1.0, 3.0, 5.0, 8.0), Weight(3.0, inf, 20.0, 22.0))
    overburden, middles = Overburden(weights, 12.0, water_depth), np.arange(0.0005, 5, 0.001)
    layer, wet = np.searchsorted([1, 3], middles), middles > water_depth
    total = np.where(wet, np.take([19, 8, 22], layer), np.take([17, 5, 20], layer))
    effective = np.maximum(total - WATER_UNIT_WEIGHT * wet, 0)  # a light layer does not lift
    stress = 12 + 0.001 * (np.cumsum(effective) - effective / 2)
    assert overburden.stress(middles[::250]) == approx(stress[::250])
    assert overburden.stress(float(middles[2500])) == approx(stress[2500])
    assert overburden.added(5.0, effective=False) == approx(0.001 * total.sum())
    assert overburden.integral(0.2, 4.0) == approx(0.001 * stress[200:4000].sum())


def test_rocks_of_one_quality_are_averaged():
    problem = ground((0, 30, 50.0, 0.6), (1.0, 30, 80.0, 0.6), formula=Formula("rock"))
    cohesion = 80 - 30 / (WIDTH / 2 * sqrt(3))
    expected = 0.36 * (cohesion * 5 * 9 + AT_BASE * 27 + WEIGHT * WIDTH / 2 * 28)
    assert pressures(problem, "averaged") == approx([expected])


def test_a_rocks_quality_counts_in_no_other_formula():
    assert pressures(ground((0, 30, 50.0, 0.6)), "uniform") == approx([strip(30, 50)])


def test_over_a_fluid_only_the_blocks_sides_add_to_the_overburden():
    problem = ground((0, 30, 0.0), (1.5, 0, 0.0), passive_punching=True)
    on_sides = 2 * 3 * tan(radians(30)) * stress_integral(0, 1.5) / WIDTH
    assert pressures(problem, "punching") == approx([AT_BASE + on_sides])
    steep = replace(problem, footprint=replace(STRIP, slope=1.0))
    assert pressures(steep, "punching") == approx([on_sides])
