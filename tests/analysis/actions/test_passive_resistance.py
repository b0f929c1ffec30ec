"""The resistance of the soil in front and the thrust behind a key, against Rankine and Coulomb."""

from math import atan, cos, radians, sin, sqrt, tan

import pytest
from pytest import approx
from support.plain_walls import SAND, forces_of, mononobe_okabe, textbook_wall

from freecad_retwall.model.errors import InputError

KEY = {"depth": 1.0, "width": 0.5}


def forces(*words, method="rankine", share=1, depth=2.0, front=None, **tables):
    chosen = {"passive": method, "passive_share": share}
    embedment = {"depth": depth} | (front or {})
    return forces_of(textbook_wall(chosen, embedment=embedment, **tables), *words)


def passive(*words, **inputs):
    return forces(*words, **inputs)["passive"]


def behind_key(*words, **inputs):
    return -forces(*words, key=KEY, **inputs)["thrust_key"].force_x


def test_each_soil_down_to_a_keys_tip_resists_with_its_own_strength_under_all_above_it():
    clay = {"unit_weight": 18.0, "undrained_strength": 25.0}
    layers = [SAND | {"cohesion": 5.0, "thickness": 0.4}, clay | {"thickness": 2.0}, SAND]
    front = {"unit_weight": 16.0, "friction_angle": 20.0}
    found = passive(key=KEY, foundation=layers, front=front)
    parts = (tan(radians(55)) ** 2 * 32, (3 * 36 + 10 * sqrt(3)) * 0.4, (45.4 + 50) * 0.6)
    assert (found.force_x, found.force_z) == approx((sum(parts), 0))


@pytest.mark.parametrize(("behind", "gradient"), [(0.2, 0), (0.5, 0), (2.5, 0.5)])
def test_water_that_seeps_under_the_base_lightens_the_soil_in_front_by_its_gradient(
    behind, gradient
):
    soil = [SAND | {"saturated_unit_weight": 22.0}]
    found = passive(foundation=soil, water={"behind": behind, "front": 0.5})
    buoyant = 22 - 9.81 * (1 + gradient)
    assert found.force_x == approx(3 * (20 * 1.5**2 / 2 + 30 * 0.5 + buoyant * 0.5**2 / 2))
    assert found.z == approx(3 * (22.5 * 1.0 + 15 * 0.25 + buoyant / 48) / found.force_x)


def test_soil_that_seepage_would_lift_keeps_next_to_no_resistance():
    assert 0 < passive(water={"behind": 6.0, "front": 1.0}, depth=1.0).force_x < 0.2


@pytest.mark.parametrize(("sense", "down"), [("kv up", 0.9), ("kv down", 1.1)])
def test_an_earthquake_takes_away_wall_friction_and_tilts_drowned_soil_by_its_whole_mass(
    sense, down
):
    tables = {"water": {"behind": 2.0, "front": 2.0}, "seismic": {"kh": 0.15, "kv": 0.1}}
    found = passive(sense, method="annex-c", front={"wall_friction": 20}, **tables)
    coefficient = down * mononobe_okabe(30, atan(0.15 * 20 / 10.19 / down), passive=True)
    assert (found.force_x, found.force_z) == approx((coefficient * 10.19 * 2, 0))


def test_an_earthquake_never_adds_to_the_resistance():
    assert passive("kv down", seismic={"kh": 0.01, "kv": 0.1}).force_x == approx(120)


def test_coulombs_wedge_takes_the_design_wall_friction_and_cohesion_a_smooth_walls_root():
    code = {"name": "global", "factors": [{"name": "static", "friction": 1.25, "cohesion": 2.0}]}
    soil, rough = [SAND | {"cohesion": 8.0}], {"wall_friction": 10}
    found = passive(method="coulomb", front=rough, foundation=soil, code=code)
    friction, on_wall = (atan(tan(radians(angle)) / 1.25) for angle in (30, 10))
    root = sqrt(sin(friction + on_wall) * sin(friction) / cos(on_wall))
    push = (cos(friction) / (1 - root)) ** 2 * 40 + 2 * 4 * tan(radians(45) + friction / 2) * 2
    assert (found.force_x, found.force_z) == approx((push, push * tan(on_wall)))
    with pytest.raises(InputError, match=r"embedment\.wall_friction"):
        passive(method="coulomb", front={"wall_friction": 10.1})


def test_neither_rankine_nor_undrained_clay_has_any_wall_friction():
    clay, rough = [{"unit_weight": 20.0, "undrained_strength": 40.0}], {"wall_friction": 25}
    smooth = passive(front=rough)
    undrained = passive(method="coulomb", front=rough, foundation=clay)
    assert (smooth.force_x, smooth.force_z) == approx((120, 0))
    assert (undrained.force_x, undrained.force_z) == approx((40 + 2 * 40 * 2, 0))


def test_cohesion_gains_no_more_than_the_weight_does_on_falling_ground():
    soil, falling = [SAND | {"cohesion": 8.0}], {"slope": 15}
    coefficient = mononobe_okabe(30, slope=radians(-15), passive=True)
    found = passive(method="coulomb", front=falling, foundation=soil)
    assert found.force_x == approx(coefficient * 40 + 2 * 8 * sqrt(coefficient) * 2)


def test_a_steep_step_in_front_costs_what_digging_it_away_would():
    found = passive(front={"slope": 45, "slope_height": 0.5})
    assert (found.force_x, found.z) == approx((30 * 1.5**2, 0.5))


def test_there_is_none_with_no_soil_in_front_or_on_piles():
    piles = {"diameter": 0.6, "length": 9.0, "row": [{"offset": 2.0, "spacing": 2.0}]}
    assert "passive" not in forces(depth=0.0) | forces(piles=piles)
    assert passive(depth=0.5).force_x == approx(7.5)


def test_the_thrust_behind_a_key_at_most_cancels_what_the_key_gains_in_front():
    gained = 0.2 * 30 * (1.5**2 - 0.5**2)
    assert behind_key(depth=0.5, share=0.2) == approx(gained)
    assert behind_key() == approx(130 / 3)


@pytest.mark.parametrize(
    ("load", "spread"),
    [
        ({"force": 70, "distance": 9.4}, 10),
        ({"force": 70, "distance": 9.6}, 0),
        ({"force": 70, "distance": 2.4}, 0),
        ({"pressure": 14, "distance": 1.5, "width": 3.0}, 4),
    ],
)
def test_loads_within_the_tips_depth_of_the_heel_press_behind_a_key_as_if_spread(load, spread):
    assert behind_key(surcharge=[load | {"nature": "permanent"}]) == approx((130 + spread) / 3)


@pytest.mark.parametrize(("gradient", "taken"), [(-0.2, 0), (0.2, 0.2), (0.8, tan(radians(30)))])
def test_rising_ground_steepens_the_thrust_behind_a_key_and_past_friction_is_a_load(
    gradient, taken
):
    ground = [{"length": 2.5}, {"length": 8.0, "rise": 8 * gradient}]
    bank = 20 * 7 * max(gradient - taken, 0)
    coefficient = mononobe_okabe(30, slope=atan(taken) - 1e-15)
    assert behind_key(ground=ground) == approx(coefficient * (130 + bank))


def test_in_an_earthquake_the_slope_behind_a_key_stands_at_friction_less_the_tilt():
    ground, tilt = [{"length": 2.5}, {"length": 8.0, "rise": 4.0}], atan(0.15)
    bank = 20 * 7 * (0.5 - tan(radians(30) - tilt))
    found = behind_key("seismic", ground=ground, seismic={"kh": 0.15, "kv": 0}, depth=3.0)
    assert found == approx((cos(radians(30) - tilt) / cos(tilt)) ** 2 * (130 + bank))


@pytest.mark.parametrize(("strength", "thrust"), [(40.0, 130 - 80), (80.0, 0)])
def test_clay_behind_a_key_pushes_with_its_weight_less_twice_its_strength(strength, thrust):
    clay = [{"unit_weight": 20.0, "undrained_strength": strength}]
    found = forces(key=KEY, foundation=clay).get("thrust_key")
    assert (-found.force_x if found else 0) == approx(thrust)


@pytest.mark.parametrize(("front", "head"), [(2.0, 0), (0.5, 1.0), (-3.0, 2.5)])
def test_the_net_head_of_water_presses_on_all_of_a_keys_back(front, head):
    found = behind_key(water={"behind": 1.5, "front": front}, depth=3.0)
    assert found == approx((130 - 1.5 * 9.81) / 3 + 9.81 * head)
