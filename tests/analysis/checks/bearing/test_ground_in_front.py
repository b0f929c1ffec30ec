"""Ground that falls in front, and water that may stand there."""

from itertools import pairwise, product
from math import atan, degrees, exp, pi, radians, tan
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from support.foundation_models import SAND, check_of, clay, pad, wall, working_faults

from freecad_retwall.analysis.actions.front_ground import front_bounds, passive_reach
from freecad_retwall.analysis.actions.piles.pile_ground import piles_in_ground
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.bearing.bearing import check_bearing
from freecad_retwall.analysis.core.drainage import DRAINED
from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.paths.terrain_ground import with_front_slope
from freecad_retwall.geometry.terrain.cross_sections import SPACING
from freecad_retwall.mechanics.bearing_factors import Footprint, failure_reach
from freecad_retwall.mechanics.pile_resistance import passive_coefficient
from freecad_retwall.model.examples import example
from freecad_retwall.model.soil import Embedment
from freecad_retwall.structures.registry import structure_of

NQ = 3 * exp(pi * tan(pi / 6))
NG = 2 * (NQ - 1) * tan(pi / 6)


def strip(layers=(SAND,), **embedment):
    check = check_of(pad(layers=layers, embedment=embedment))
    assert not working_faults(check)
    return check


def pressure(**inputs):
    return strip(**inputs).value("ultimate_pressure")


def bearing(**inputs):
    return check_bearing(load_wall(wall(**inputs)), quick=True).checks[0]


def test_a_steep_kerb_costs_what_digging_it_away_would():
    check = strip(depth=1.5, slope=40, slope_height=0.3)
    assert check.value("ultimate_pressure") == approx(18 * 1.2 * NQ + 18 * NG)
    assert check.value("dug") == approx(0.3)


def test_a_long_gentle_fall_is_taken_as_a_slope():
    expected = (18 * 1.5 * NQ + 18 * NG) * (1 - tan(radians(3))) ** 2
    assert pressure(depth=1.5, slope=3, slope_height=1.4) == approx(expected)


def test_a_fall_below_the_underside_leaves_a_slope_from_there_to_its_foot():
    check = strip(depth=1.0, slope=45, slope_height=1.25)
    assert check.value("slope_taken") == approx(degrees(atan(0.2)))
    assert check.value("ultimate_pressure") == approx(18 * NG * 0.8**2)


@pytest.mark.parametrize("height", [{}, {"slope_height": 20}])
def test_a_tall_bank_that_cannot_stand_fails_behind_a_berm_too(height):
    assert "steeper" in strip(depth=1.0, slope=40, berm=2, **height).reason


@pytest.mark.parametrize("soil", [SAND, clay(80)])
def test_a_bank_costs_less_as_it_recedes_and_at_last_nothing(soil):
    bank = {"layers": [soil], "depth": 1.0, "slope": 25, "slope_height": 3}
    found = [pressure(**bank, berm=berm) for berm in np.arange(0, 14, 0.1).tolist()]
    assert all(1 - 1e-9 <= far / near < 1.03 for near, far in pairwise(found))
    assert found[0] < found[-1] == approx(pressure(layers=[soil], depth=1.0))


def test_the_reach_is_prandtls_and_vanishes_as_the_base_slides():
    upright, sliding = Footprint(width=2.0), Footprint(width=2.0, shear_width=tan(pi / 6))
    assert failure_reach(upright, 0.0) == approx(2.0, rel=1e-3)
    assert failure_reach(upright, pi / 6) == approx(2 * 3**0.5 * exp(pi / 2 * tan(pi / 6)))
    assert failure_reach(sliding, pi / 6) == approx(0.0, abs=1e-6)


@pytest.mark.parametrize("code", ["global", "NTC2018", "EC7-DA1"])
def test_a_wall_loses_no_more_to_a_step_than_to_digging_and_nothing_to_a_far_bank(code):
    def under(**embedment):
        return bearing(code=code, embedment=embedment).utilisation

    assert under(depth=1.5) < under(depth=1.5, slope=30, slope_height=0.3) <= under(depth=1.2)
    assert under(depth=1.5, slope=26, slope_height=3, berm=13) == approx(under(depth=1.5))


def test_no_bound_gives_more_passive_resistance_than_wedges_in_the_real_ground():
    """Plane wedges from the foot of a smooth face 1 m high, in soil of unit weight and φ = 30°."""
    x, planes = np.linspace(0, 60, 6001), np.radians(np.arange(-25, 50, 0.5))
    for slope, height, berm in product((10, 29), (0.3, 1, 3, None), (0, 0.5, 1, 2, 2.6, 4)):
        ground = 1 - np.clip((x - berm) * tan(radians(slope)), 0, height)
        above = ground - np.outer(np.tan(planes), x)
        weights = np.where(np.cumprod(above > 0, axis=1), above, 0).sum(axis=1) * 0.01
        least = (weights * np.tan(planes + pi / 6))[above.min(axis=1) <= 0].min()
        front = Embedment(depth=1.0, slope=slope, slope_height=height, berm=berm)
        for bound in front_bounds(front, 1.0, passive_reach(1.0, pi / 6), pi / 6, 0.0):
            assert passive_coefficient(pi / 6, bound.slope) * (1 - bound.dug) ** 2 / 2 <= least


def test_piles_lose_to_a_step_what_digging_takes_and_nothing_to_a_slight_or_far_slope():
    def reaction(**embedment):
        piles = {"diameter": 0.6, "length": 8.0, "row": [{"offset": 1.5, "spacing": 2.0}]}
        (pile,) = piles_in_ground(load_wall(wall(piles=piles, embedment=embedment)), DRAINED)
        return np.append(pile.reaction.pressure, pile.base_pressure)

    assert reaction(depth=1.5, slope=30, slope_height=0.3) == approx(reaction(depth=1.2))
    assert reaction(depth=1.5, slope=0.001) == approx(reaction(depth=1.5), rel=1e-3)
    assert reaction(depth=1.5, slope=25, slope_height=3, berm=40) == approx(reaction(depth=1.5))


def test_a_berm_is_in_the_ground_of_walls_and_pads():
    front = {"depth": 1.0, "slope": 45, "slope_height": 2, "berm": 3}
    expected = np.array([(-9, -1), (-5, -1), (-3, 1), (0, 1)])
    line = load_wall(wall(embedment=front)).boundary.front_ground(9.0)
    assert np.array(line[:4]) == approx(expected)
    assert np.array(pad(embedment=front).embedment.corners(2.0)) == approx(
        np.array([(-2, 1), (0, 1)])
    )


def test_a_far_bank_of_a_terrain_keeps_its_berm():
    offsets = np.arange(0, 25, SPACING)
    levels = -np.clip((offsets - 11) / 2, 0, 3)
    profile = SimpleNamespace(in_front=tuple(levels))
    front = with_front_slope(Embedment(), profile, 1.0, 0.0)
    assert (front.berm, front.slope, front.slope_height) == approx((10, 26.5, 3), abs=0.11)
    typed = with_front_slope(Embedment(slope=5, berm=2), profile, 1.0, 0.0)
    assert typed.berm <= 2


@pytest.mark.parametrize("behind", [0.4, 1.0, 1.3])
def test_water_is_also_tried_in_front_up_to_the_ground(behind):
    def under(**front):
        return bearing(embedment={"depth": 1.0}, water={"behind": behind, **front})

    drained, level = under(front=0.0), under(front=min(behind, 1.0))
    assert under().utilisation == approx(level.utilisation)
    assert level.utilisation > drained.utilisation
    assert "water in front" in under().label and "water" not in level.label


def test_under_global_factors_static_loads_stay_in_the_middle_third():
    assert verify(wall()).checks["eccentricity"].resistance == approx(3.0 / 6)
    off_centre = pad(load={"vertical": 200.0, "moment_width": 70.0})
    assert check_of(off_centre, "eccentricity").utilisation == approx(0.35 / (2 / 6))


def test_new_walls_count_the_vertical_thrust_as_stabilising_and_files_keep_their_meaning():
    for name in ("cantilever", "gravity", "abutment", "piled", "anchored", "road-wall"):
        assert example(name).assumptions.vertical_thrust == "stabilises"
    assert wall().assumptions.vertical_thrust == "reduces-overturning"


@pytest.mark.parametrize("make", [wall, pad])
def test_the_solid_of_the_soil_in_front_has_the_berms_crest(make):
    model = make(embedment={"depth": 1.0, "slope": 45, "slope_height": 1.2, "berm": 0.5})
    (soil,) = (body for body in structure_of(model).bodies() if body.role == "front_soil")
    assert any((-0.5, 1.0) in solid.outline for solid in soil.solids)
