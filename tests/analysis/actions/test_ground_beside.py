"""The weight of the soil beside a base or a pile, and the slopes that stand for falling ground."""

from math import atan, inf, radians, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from support.foundation_models import SAND, pad, wall
from support.single_steps import load_pad

from freecad_retwall.analysis.actions.base_rows import (
    BaseLoads,
    beside_stress,
    column_stress,
    fill_stress,
)
from freecad_retwall.analysis.actions.front_ground import front_bounds, passive_reach
from freecad_retwall.analysis.actions.overburden import effective_stress
from freecad_retwall.structures.registry import assembly_of

WET = SAND | {"saturated_unit_weight": 20.0}


@pytest.mark.parametrize(
    ("saturated", "height", "water", "stress"),
    [
        (20, 2, -1, 36),
        (20, 2, 0.5, 27 + 0.5 * 10.19),
        (20, 2, 3, 2 * 10.19),
        (20, -1, 3, 0),
        (9, 2, 3, 0),
    ],
)
def test_a_column_is_buoyant_below_the_water_and_never_floats(saturated, height, water, stress):
    assert column_stress(18.0, saturated, height, water) == approx(stress)


def test_a_sampled_unit_weight_moves_the_saturated_one_but_not_a_typed_one_in_front():
    def sampled(path, default):
        return {"foundation[1].unit_weight": 17.0}[path]

    assert beside_stress(pad(layers=[WET]), 2.0, 1.0, sampled) == approx(17 + 19 - 9.81)
    typed = pad(layers=[WET], embedment={"depth": 2.0, "unit_weight": 16.0})
    assert beside_stress(typed, 2.0, 1.0, sampled) == approx(32 - 9.81)


@pytest.mark.parametrize(
    ("water", "stress"),
    [({}, 3 * 18 + 2 * 16), ({"water": {"behind": 3.5}}, 3 * 20 + 2 * 16 - 3.5 * 9.81)],
)
def test_the_fill_weighs_layer_by_layer_up_to_the_ground(water, stress):
    layers = [SAND | {"unit_weight": 16.0, "thickness": 1.5}, WET]
    boundary = assembly_of(wall(backfill=layers, **water)).boundary
    assert fill_stress(boundary, 5.0, lambda _, default: default) == approx(stress)


def test_the_ground_under_a_base_is_below_the_higher_water_and_has_the_lower_pressure():
    layers = [WET | {"thickness": 2.0}, SAND | {"unit_weight": 21.0}]
    base = load_pad(pad(depth=1.0, layers=layers, water={"behind": -3.0, "front": -0.5})).base
    expected = [18, 27, 27 + 1.5 * 10.19, 27 + 1.5 * 10.19 + 11.19]
    assert base.in_service.stress(np.array([0, 0.5, 2, 3])) == approx(expected)
    assert (base.pore_pressure, base.at_failure(0.4).at_base) == approx((0, 0.6 * 18))


def test_a_base_is_lost_when_lifted_or_when_the_resultant_reaches_an_edge():
    normal = np.array([0.5, 0.5, 0.5, 0.5, 0.0, -1.0])
    across, along = np.array([[0.499, -0.5, 0, 0, 0, 0], [0, 0, 0.749, -0.75, 0, 0]])
    loads = BaseLoads(normal, 0 * normal, 0 * normal, across, moment_length=along)
    off = load_pad(pad(2.0, 3.0)).base.is_off_base(loads)
    assert off.tolist() == [False, True, False, True, True, True]


def test_level_layers_weigh_only_between_the_surface_and_the_point():
    soils = pad(layers=[WET | {"thickness": 1.0}, SAND | {"unit_weight": 21.0}]).foundation
    z = np.array([4.0, 2.5, 1.0, -1.0])
    found = effective_stress(soils, [(0, inf), (-inf, 0)], 3.0, 2.0, z)
    assert found == approx([0, 9, 18 + 10.19, 18 + 20.38 + 11.19])


def bounds(reach, friction=50.0, cohesion=0.0, kh=0.0, cover=0.5, **fall):
    embedment = pad(embedment={"depth": 1.0, "slope": 45.0, "berm": 4.0} | fall).embedment
    return [
        tuple(map(float, b))
        for b in front_bounds(embedment, cover, reach, radians(friction), cohesion, kh)
    ]


@pytest.mark.parametrize(("reach", "share"), [(9.0, 1.0), (4.0, 0.5), (2.5, 0.0)])
def test_a_bank_fades_between_half_a_reach_and_one_and_a_half(reach, share):
    fall, dug = 2 * share, min(2 * share, 0.5)
    expected = [(0, atan(fall / 6), share), (dug, atan((fall - dug) / 6), share)]
    assert bounds(reach, slope_height=2.0) == [approx(bound) for bound in expected]
    assert bounds(reach) == [approx((0, atan(share), share), abs=1e-6)]
    assert bounds(reach, slope_height=2.0, cover=-1.0)[1] == approx(expected[0])


@pytest.mark.parametrize(("cohesion", "kh"), [(0.0, 0.0), (8.0, 0.0), (8.0, 0.1)])
def test_a_bank_too_steep_to_stand_has_its_crest_where_it_would_slump_to(cohesion, kh):
    standing = atan(tan(radians(30)) + cohesion / (20 * 2)) - atan(kh)
    share = bounds(4.0, 30.0, cohesion, kh, slope_height=2.0)[0][2]
    assert share == approx(1.5 - (6 - 2 / tan(standing)) / 4)


def test_rankines_passive_wedge_reaches_by_the_root_of_kp():
    assert passive_reach(2.0, radians(30)) == approx(2 * sqrt(3))
