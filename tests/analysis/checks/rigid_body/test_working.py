"""The lines of working of a rigid body's checks, against the statics of a plain wall and a pad."""

from math import atan, cos, degrees, hypot, radians, sin, tan

import numpy as np
import pytest
from pytest import approx
from support.foundation_models import check_of, clay, pad
from support.plain_walls import SAND, WEIGHT, mononobe_okabe, stability_of, textbook_wall

HOLDING = 62.5 * 1.25 + 100 * 2 + 250 * 2.75
BLOCK = {"stem": {"height": 4.0, "top_thickness": 1.0, "back_batter": 1.0}, "footing": None}


def lines_of(check):
    return {line.key: line for line in check.values}


def values_of(name, choices=None, **tables):
    return {
        line.key: line.value for line in stability_of(textbook_wall(choices, **tables))[name].values
    }


def part_of(values, expected):
    return {key: values[key] for key in expected}


def on_top(**actions):
    return [{"nature": "permanent", **actions}]


def test_a_thrust_shows_its_design_soil_and_rankines_wedge():
    factors = [{"name": "static", "friction": 1.25, "thrust_unfavourable": 1.2, "surcharge": 1.5}]
    code, load = {"name": "global", "factors": factors}, [{"pressure": 8}]
    friction = degrees(atan(tan(radians(30)) / 1.25))
    reach = 6 * tan(radians(45 - friction / 2))
    active = (reach / 6) ** 2
    expected = {
        "thrust_plane": 0,
        "thrust_height": 6,
        "thrust_factor": 1.2,
        "friction_factor": 1.25,
        "fill_friction_angle": 30,
        "design_fill_friction_angle": friction,
        "wall_friction": 0,
        "stress_integral": 360,
        "thrust_soil": 1.2 * active * 360,
        "thrust_surcharge": 1.5 * active * 48,
        "thrust_seismic": 0,
        "inertia": 0,
        "coefficient": active,
        "wedge_angle": 45 + friction / 2,
        "face_angle": 0,
        "wedge_weight": 60 * reach,
        "wedge_load": 1.5 / 1.2 * 8 * reach,
        "thrust": active * (1.2 * 360 + 1.5 * 48),
    }
    found = values_of("sliding", code=code, surcharge=load)
    assert dict(list(found.items())[: len(expected)]) == approx(expected)


def test_on_a_batter_in_an_earthquake_the_wedge_shown_is_the_one_that_pushes_hardest():
    angles, friction, lean = np.radians(np.arange(30, 80, 0.002)), radians(30), atan(0.25)
    weights = 40 * (1 + 4 / np.tan(angles))
    push = np.sin(angles - friction) + 0.2 * np.cos(angles - friction)
    thrusts = weights * push / np.cos(angles - friction - radians(10) - lean)
    tables = {"backfill": [SAND | {"wall_friction": 10}], "seismic": {"kh": 0.2, "kv": 0}}
    expected = {
        "thrust_plane": degrees(lean),
        "face_angle": degrees(lean),
        "wall_friction": 10,
        "kh": 0.2,
        "inertia": 30,
        "wedge_angle": degrees(angles[thrusts.argmax()]),
        "wedge_weight": weights[thrusts.argmax()],
        "thrust": thrusts.max(),
    }
    assert part_of(values_of("sliding", **BLOCK, **tables), expected) == approx(expected, rel=1e-4)


def test_each_layer_on_the_plane_has_its_own_lines_and_no_one_wedge_is_shown():
    layers = [
        SAND | {"unit_weight": 16.0, "cohesion": 3.0, "thickness": 2.0},
        {"unit_weight": 20.0, "undrained_strength": 15.0, "thickness": 4.0},
        SAND,
    ]
    found = values_of("sliding", backfill=layers, water={"behind": 1.0})
    of_layers = {key: value for key, value in found.items() if key[-1].isdigit()}
    assert of_layers == approx(
        {
            "fill_friction_angle_1": 30,
            "design_fill_friction_angle_1": 30,
            "wall_friction_1": 0,
            "fill_cohesion_1": 3,
            "wall_friction_2": 0,
            "fill_cohesion_2": 15,
        }
    )
    assert found["stress_integral"] == approx(32 + 72 * 4 - 9.81 / 2)
    assert "wedge_angle" not in found and "kh" not in found


@pytest.mark.parametrize(
    ("choices", "tables"),
    [
        ({"earth_pressure": "coulomb"}, {}),
        ({}, {"backfill": [SAND | {"cohesion": 2.0}]}),
        ({}, {"water": {"behind": 1.0}}),
        ({}, {"surcharge": [{"force": 20, "distance": 1.0}]}),
        ({}, BLOCK | {"footing": {"toe": 1.0, "thickness": 0.5}}),
    ],
)
def test_the_triangle_of_forces_is_shown_only_where_one_wedge_gives_all_the_thrust(choices, tables):
    assert "wedge_angle" not in values_of("sliding", choices, **tables)


def test_an_inclined_base_lengthens_the_plane_and_only_a_wedge_shows_wall_friction():
    found = values_of("sliding", {"earth_pressure": "rankine"}, base={"inclination": 5})
    height = 6 + 4 * tan(radians(5))
    assert (found["thrust_height"], found["stress_integral"]) == approx((height, 10 * height**2))
    assert "wall_friction" not in found and "inclination" in found


def test_adhesion_shows_the_factor_of_its_own_state_of_drainage():
    code = {"name": "global", "factors": [{"name": "static", "cohesion": 1.25, "undrained": 1.6}]}
    keys = ("typed_adhesion", "adhesion_factor", "adhesion", "contact_length")
    base, soil = {"friction_angle": 20, "adhesion": 5}, [SAND | {"cohesion": 9.0}]
    drained = values_of("sliding", code=code, base=base, foundation=soil)
    undrained = values_of("sliding", code=code, foundation=[clay(48)])
    assert [drained[key] for key in keys] == approx([5, 1.25, 4, 4])
    assert [undrained[key] for key in keys] == approx([48, 1.6, 30, 4])
    assert drained["friction_angle"] == 20 and "friction_angle" not in undrained
    assert not {"adhesion", "inclination", "key"} & set(values_of("sliding"))


@pytest.mark.parametrize(
    ("load", "turning", "holding"),
    [
        ({"vertical": 40, "horizontal": 5}, 30, 50),
        ({"vertical": -40, "horizontal": -5}, 50, 30),
        ({"vertical": -40, "moment": 7}, 57, 0),
        ({"vertical": 40, "moment": -7}, 0, 57),
    ],
)
def test_each_part_of_a_load_overturns_or_holds_by_its_own_sign(load, turning, holding):
    check = stability_of(textbook_wall(top_load=on_top(**load)))["overturning"]
    assert (check.demand, check.resistance) == approx((240 + turning, HOLDING + holding))


@pytest.mark.parametrize("rule", ["stabilises", "reduces-overturning"])
def test_the_drag_of_the_thrust_goes_to_the_side_that_is_chosen(rule):
    rough = radians(20)
    thrust = 360 * 0.75 / cos(rough) / (1 + (sin(radians(50)) / 2 / cos(rough)) ** 0.5) ** 2
    wall = textbook_wall({"vertical_thrust": rule}, backfill=[SAND | {"wall_friction": 20}])
    check, drag = stability_of(wall)["overturning"], 4 * thrust * sin(rough)
    shares = (0, drag) if rule == "stabilises" else (-drag, 0)
    expected = (2 * thrust * cos(rough) + shares[0], HOLDING + shares[1])
    assert (check.demand, check.resistance) == approx(expected)
    assert check.value("thrust_soil") == approx(thrust)


def test_a_drag_that_outweighs_the_push_leaves_no_overturning_moment():
    footing = {"toe": 4.0, "heel": 2.5, "thickness": 1.0}
    wall = textbook_wall(footing=footing, backfill=[SAND | {"wall_friction": 20}])
    line = lines_of(stability_of(wall)["overturning"])["overturning_moment"]
    assert (line.value, line.formula) == (0, "max(M_o,St, 0)")
    assert lines_of(stability_of(textbook_wall())["overturning"])[line.key].formula == "M_o,St"


@pytest.mark.parametrize(
    ("moment", "part"), [(0, "toe or the heel, or thicken the stem"), (-400, "heel")]
)
def test_an_eccentric_wall_is_told_what_brings_its_resultant_back(moment, part):
    check = stability_of(textbook_wall(top_load=on_top(moment=moment)))["eccentricity"]
    about_centre = 2 * WEIGHT - HOLDING + 240 + moment
    expected = [WEIGHT, about_centre, about_centre / WEIGHT, 4, 4 / 6]
    assert [line.value for line in check.values] == approx(expected)
    assert check.demand == approx(abs(about_centre) / WEIGHT)
    assert (check.advice, check.required, check.reason) == (f"Lengthen the {part}.", 1, "")


@pytest.mark.parametrize(
    ("tables", "basis"),
    [
        ({"code": {"name": "EC7-DA2*"}}, "characteristic"),
        ({"code": {"name": "EC7-DA2*"}, "seismic": {"kh": 0.1}}, "design"),
        ({"code": {"name": "EC7-DA2"}}, "design"),
    ],
)
def test_the_eccentricity_says_when_its_forces_are_unfactored(tables, basis):
    assert lines_of(stability_of(textbook_wall(**tables))["eccentricity"])["normal"].basis == basis


def test_only_the_eccentricity_of_a_wall_that_lifts_has_that_as_its_reason():
    checks = stability_of(textbook_wall(top_load=on_top(vertical=-413)))
    assert [name for name, check in checks.items() if "lifts" in check.reason] == ["eccentricity"]
    assert not stability_of(textbook_wall(top_load=on_top(vertical=-412)))["eccentricity"].reason


def test_flotation_counts_loads_either_way_and_neither_drag_nor_anchors():
    anchor = {"level": 4, "spacing": 2, "lock_off_load": 60, "free_length": 9, "bond_length": 6}
    wall = textbook_wall(
        water={"behind": 3.0, "front": 3.0},
        backfill=[SAND | {"wall_friction": 20}],
        top_load=on_top(vertical=30) + on_top(vertical=-12),
        anchor=[anchor | {"inclination": 20}],
    )
    check = stability_of(wall)["flotation"]
    assert (check.demand, check.resistance) == approx((12 * 9.81 + 12, WEIGHT + 30 + 2 * 9.81))


def test_inertia_is_that_of_every_mass_and_the_increment_mononobe_okabes():
    found = values_of("sliding", seismic={"kh": 0.2, "kv": 0.1})
    increment = 360 * (0.9 * mononobe_okabe(30, atan(0.2 / 0.9)) - 1 / 3)
    expected = {"kv": -0.1, "thrust_soil": 120, "thrust_seismic": increment, "inertia": 82.5}
    assert part_of(found, expected) == approx(expected)


@pytest.mark.parametrize(("key", "side"), [("moment_width", 2), ("moment_length", 3)])
def test_a_pad_overturns_about_the_edge_that_its_moment_presses_with_the_uplifts_help(key, side):
    footing = pad(2, 3, 1, load={"vertical": 300.0, key: -90.0}, water={"behind": 0.5})
    tipping, offset = (check_of(footing, name) for name in ("overturning", "eccentricity"))
    uplift = 9.81 * 0.5 * 6
    assert (tipping.demand, tipping.resistance) == approx((90 + uplift * side / 2, 150 * side))
    assert (offset.demand, offset.resistance) == approx((90 / (300 - uplift), side / 6))
    assert tipping.value("side") == offset.value("side") == side


def test_a_pad_slides_under_both_shears_on_both_effective_sides():
    load = {"vertical": 300.0, "horizontal": -30.0, "horizontal_length": 20.0}
    load |= {"moment_width": -60.0, "moment_length": -90.0}
    check = check_of(pad(2, 3, layers=[clay(20)], load=load), "sliding")
    assert (check.demand, check.resistance) == approx((hypot(30, 20), 20 * 1.6 * 2.4))
    off_base = pad(2, 3, layers=[clay(20)], load=load | {"moment_width": 320.0})
    assert check_of(off_base, "sliding").resistance == 0


def test_of_rows_with_no_overturning_at_all_the_one_nearest_to_some_is_shown():
    footing, rough = {"toe": 4.0, "heel": 2.5, "thickness": 1.0}, [SAND | {"wall_friction": 20}]
    wall = textbook_wall(footing=footing, backfill=rough, top_load=[{"moment": 0.01}])
    check = stability_of(wall)["overturning"]
    assert check.demand == 0 and "top load" in check.combination
