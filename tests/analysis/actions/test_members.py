from math import cos, radians, sin

import numpy as np
from pytest import approx
from support.plain_walls import SAND, WEIGHT, plain_wall, textbook_wall

from freecad_retwall.analysis.actions.members.member_actions import member_actions
from freecad_retwall.analysis.actions.wall.loading import load_wall


def actions(wall, member, *positions, row=0):
    found = member_actions(load_wall(wall), member, np.array(positions, dtype=float))
    return found.normal[row], found.shear[row], found.moment[row]


def test_the_stem_is_a_cantilever_under_a_triangle_of_pressure():
    depths = np.array([0, 1.3, 5])
    normal, shear, moment = actions(plain_wall(), "stem", *(6 - depths))
    assert normal == approx(12.5 * depths)
    assert shear == approx(20 / 3 * depths**2 / 2)
    assert moment == approx(20 / 3 * depths**3 / 6)


def test_wall_friction_presses_the_stem_down_at_its_back():
    wall = plain_wall(backfill=[SAND | {"wall_friction": 20}])
    thrust = 0.29731 * 250
    drag, push = thrust * sin(radians(20)), thrust * cos(radians(20))
    expected = [62.5 + drag, push, push * 5 / 3 - drag * 0.25]
    assert np.ravel(actions(wall, "stem", 1)) == approx(expected, rel=1e-4)


def test_the_deck_loads_the_stem_and_not_the_backwall():
    wall = plain_wall(
        stem={"height": 4, "top_thickness": 1},
        backwall={"height": 1, "thickness": 0.4},
        deck={"vertical": 100, "offset": 0.2},
    )
    normal, _, moment = actions(wall, "stem", 5, 5 - 1e-7)
    assert normal == approx([10, 110])
    assert moment == approx([20 / 18, 20 / 18 + 100 * 0.3 - 10 * 0.3], rel=1e-5)


def test_an_anchor_holds_only_the_stem_below_it():
    row = {
        "level": 4,
        "inclination": 0,
        "spacing": 2,
        "lock_off_load": 60,
        "free_length": 9,
        "bond_length": 6,
    }
    _, shear, moment = actions(plain_wall(anchor=[row]), "stem", 5, 1)
    assert shear == approx([10 / 3, 250 / 3 - 30])
    assert moment == approx([20 / 18, 2500 / 18 - 90])


def test_soil_on_a_batter_weighs_on_the_stem_when_the_thrust_is_on_a_vertical_plane():
    wall = plain_wall(
        stem={"height": 4, "top_thickness": 1, "back_batter": 2},
        footing=None,
        assumptions={"earth_pressure": "rankine"},
    )
    normal, _, moment = actions(wall, "stem", 2, 0)
    assert normal == approx([25 * 3 + 20, 25 * 8 + 80])
    assert moment[1] == approx(load_wall(wall).base.moment[0])


def test_the_slabs_balance_the_base_pressure():
    base = load_wall(plain_wall()).base
    toe, heel = base.pressure_toe[0], base.pressure_heel[0]
    assert (toe + heel) / 2 * 4 == approx(WEIGHT)
    at_front, at_back = toe + (heel - toe) / 4, toe + (heel - toe) * 1.5 / 4
    _, shear, moment = actions(plain_wall(), "toe", 1)
    assert (shear[0], moment[0]) == approx(
        ((toe + at_front) / 2 - 25, (2 * toe + at_front) / 6 - 12.5)
    )
    _, shear, moment = actions(plain_wall(), "heel", 1.5)
    assert shear[0] == approx((125 - (heel + at_back) / 2) * 2.5)
    assert moment[0] == approx((125 / 2 - (2 * heel + at_back) / 6) * 2.5**2)


def test_the_whole_footing_is_in_vertical_equilibrium_with_the_stem():
    wall = textbook_wall(
        code={"name": "NTC2018"},
        backfill=[SAND | {"wall_friction": 15}],
        surcharge=[{"pressure": 12}, {"force": 30, "distance": 1}],
        water={"behind": 3, "front": 1.5},
        key={"depth": 0.5, "width": 0.5},
        base={"inclination": 6},
        embedment={"depth": 2},
        seismic={"kh": 0.1},
        assumptions={"soil_on_toe": True},
    )
    loading, cut = load_wall(wall), np.array([1.25])
    toe, heel = (member_actions(loading, member, cut).shear[:, 0] for member in ("toe", "heel"))
    assert toe - heel == approx(62.5 * loading.combinations.wall * (1 + loading.combinations.kv))


def test_a_key_takes_its_passive_pressure_up_to_the_base_shear():
    wall = plain_wall(embedment={"depth": 1}, key={"depth": 0.5, "width": 0.4})
    _, shear, moment = actions(wall, "key", 0)
    assert (shear[0], moment[0]) == approx((37.5, 60 * 0.125 + 30 * 0.25 / 3))
    deep = plain_wall(embedment={"depth": 3}, key={"depth": 2, "width": 0.4})
    assert actions(deep, "key", 0)[1][0] == approx(120)
