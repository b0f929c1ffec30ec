"""How the closed forms take slopes, loads, cohesion and the earthquake, and when they refuse."""

from contextlib import nullcontext
from math import atan, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from support.plain_walls import SAND, forces_of, mononobe_okabe, plain_wall, thrust_of

from freecad_retwall.model.errors import InputError

CLAY = {"unit_weight": 20.0, "undrained_strength": 40.0}
UPRIGHT = {"stem": {"height": 4.0, "top_thickness": 3.0}, "footing": None}


def wall(method, choices=None, **tables):
    return plain_wall(**UPRIGHT | tables, assumptions={"earth_pressure": method} | (choices or {}))


def endless(gradient, **more):
    return [{"length": 100.0, "rise": 100 * gradient, **more}]


def lasting(**load):
    return [{"nature": "permanent", **load}]


@pytest.mark.parametrize("method", ["coulomb", "wedge"])
@pytest.mark.parametrize("kh", [0.0, 0.12])
def test_a_loaded_slope_behind_a_rough_batter_gives_the_greatest_of_all_plane_wedges(method, kh):
    lean, rough, friction = atan(0.25), radians(15), radians(30)
    angles = np.radians(np.arange(20, 80, 0.01))
    run = (4 + np.tan(angles)) / (np.tan(angles) - 0.2)  # from the top to where the plane comes out
    weight = 20 * run * (4 + 0.2) / 2 + 15 * run
    push = np.sin(angles - friction) + kh * np.cos(angles - friction)
    greatest = np.max(weight * push / np.cos(angles - friction - rough - lean))
    model = wall(
        method,
        {"thrust_plane": "vertical"},
        stem={"height": 4.0, "top_thickness": 1.0, "back_batter": 1.0},
        backfill=[SAND | {"wall_friction": 15}],
        ground=endless(0.2),
        surcharge=lasting(pressure=15),
        seismic={"kh": 0.12, "kv": 0},
    )
    found = thrust_of(model, "seismic" if kh else "static")[0]
    assert found == approx(greatest * cos(rough + lean), rel=1e-5)


@pytest.mark.parametrize(("distance", "near"), [(3.5, 1.0), (1.5, 0.0)])
def test_the_part_of_a_strip_behind_the_plane_presses_by_twice_boussinesq(distance, near):
    def pressure(z):
        return quad(lambda x: 4 * 30 / pi * x**2 * z / (x**2 + z**2) ** 2, near, distance - 0.5)[0]

    model = plain_wall(
        surcharge=lasting(pressure=30, distance=distance, width=2.0),
        ground=endless(0.2),
        assumptions={"earth_pressure": "at-rest"},
    )
    strip = forces_of(model)["thrust_surcharge"]
    assert -strip.force_x == approx(quad(pressure, 0, 6.5)[0], rel=1e-3)
    assert strip.force_z == approx(0.2 * strip.force_x)


def test_an_earthquake_raises_a_line_loads_thrust_as_it_does_the_soils():
    model = wall(
        "coulomb", surcharge=lasting(force=50, distance=2), seismic={"kh": 0.1, "kv": 0.05}
    )
    static = 160 / 3 + 2 * 50 / pi * 16 / 20
    growth = 1.05 * 3 * mononobe_okabe(30, atan(0.1 / 1.05))
    assert thrust_of(model, "static")[0] == approx(static)
    assert thrust_of(model, "kv down")[0] == approx(growth * static)


def test_an_endless_load_that_starts_further_back_is_taken_from_the_plane():
    assert thrust_of(wall("rankine", surcharge=lasting(pressure=9, distance=7)))[0] == approx(
        160 / 3 + 12
    )


@pytest.mark.parametrize("gradient", [0.3, -0.3])
def test_cohesion_relieves_no_more_under_a_slope_than_under_level_ground(gradient):
    active = mononobe_okabe(30, slope=atan(gradient))
    crack = 2 * 6 * sqrt(min(active, 1 / 3)) / (20 * active)
    model = wall("coulomb", backfill=[SAND | {"cohesion": 6}], ground=endless(gradient))
    assert thrust_of(model)[0] == approx(active * 10 * (4 - crack) ** 2)


def even_slope(ground, reach):
    """The gradient that holds as much soil within a reach."""
    x = np.linspace(0, reach, 2001)
    corners = np.cumsum([(0, 0), *ground], axis=0).T
    return 2 * np.interp(x, *corners).mean() / reach


@pytest.mark.parametrize(
    ("ground", "reaches"),
    [
        ([(2, 1)], [4]),
        ([(3, 0), (5, 3)], [8]),
        ([(2, -0.4), (6, 4.5)], [4, 8]),
        ([(2, -0.4)], [4]),
    ],
    ids=["a near bank", "a far bank", "a ditch before a bank", "a ditch"],
)
def test_at_rest_broken_ground_is_the_even_slope_within_one_height_or_two(ground, reaches):
    gradients = [even_slope(ground, reach) for reach in reaches]
    slope = max(map(atan, gradients)) if gradients[0] >= 0 else sum(map(atan, gradients))
    sides = [{"length": length, "rise": rise} for length, rise in ground]
    thrust = forces_of(wall("at-rest", ground=sides))["thrust_soil"]
    assert -thrust.force_x == approx(0.5 * (1 + max(sin(slope), 0)) * 160, rel=1e-3)
    # It leans with the ground at the wall, and by no more than the even slope.
    lean = sorted((0.0, tan(slope), ground[0][1] / ground[0][0]))[1]
    assert thrust.force_z / thrust.force_x == approx(lean, abs=1e-3)


def test_at_rest_the_drained_angle_takes_its_factor_and_a_soil_with_none_presses_as_a_liquid():
    code = {"name": "global", "factors": [{"name": "static", "friction": 1.25}]}
    layers = [
        SAND | {"undrained_strength": 50.0, "overconsolidation_ratio": 4.0, "thickness": 2.0},
        CLAY | {"overconsolidation_ratio": 4.0},
    ]
    upper = 2 * (1 - sin(atan(tan(radians(30)) / 1.25)))
    for words in ([], ["undrained"]):
        found = thrust_of(wall("at-rest", backfill=layers, code=code), *words)[0]
        assert found == approx(upper * 40 + 120)


def test_woods_increment_shakes_the_wet_soil_and_its_load_and_kv_scales_the_rest():
    model = wall(
        "at-rest",
        backfill=[SAND | {"saturated_unit_weight": 22.0}],
        water={"behind": 1.0},
        surcharge=lasting(pressure=10),
        seismic={"kh": 0.1, "kv": 0.05},
    )
    static = 0.5 * (90 + 60 + 12.19 / 2 + 40)
    assert thrust_of(model, "static")[0] == approx(static)
    assert thrust_of(model, "kv down")[0] == approx(1.05 * static + 0.1 * (82 + 10) * 4)


def test_an_equivalent_fluid_stays_level_under_a_slope_and_takes_each_layers_weight():
    layers = [
        SAND | {"unit_weight": 16.0, "fluid_unit_weight": 8.0, "thickness": 1.0},
        SAND | {"fluid_unit_weight": 9.0},
    ]
    thrust = forces_of(wall("equivalent-fluid", backfill=layers, ground=endless(0.2)))[
        "thrust_soil"
    ]
    assert (-thrust.force_x, thrust.force_z) == approx((4 + 0.45 * (48 + 90), 0))


@pytest.mark.parametrize(
    ("method", "tables", "field", "words"),
    [
        ("coulomb", {"ground": [{"length": 6, "rise": -3.5}]}, "earth_pressure", "30.3°, more"),
        ("rankine", {"ground": endless(0.58)}, "earth_pressure", "design φ′ of 30.0°"),
        ("coulomb", {"ground": [{"length": 2.2, "surcharge": 5}]}, "earth_pressure", "2.20 m"),
        ("coulomb", {"seismic": {"kh": 0.58, "kv": 0}}, "seismic.kh", "tilts by 30.1°"),
        ("wedge", {"seismic": {"kh": 0.58, "kv": 0}}, "seismic.kh", "angle of 30.0°"),
        ("coulomb", {"backfill": [CLAY], "seismic": {"kh": 0.1}}, "earth_pressure", "cohesion"),
        ("equivalent-fluid", {}, "backfill[1].fluid_unit_weight", "missing"),
        (
            "equivalent-fluid",
            {"backfill": [CLAY | {"fluid_unit_weight": 9}]},
            "backfill[1].friction_angle",
            "missing",
        ),
    ],
)
def test_a_method_is_refused_just_outside_its_range(method, tables, field, words):
    with pytest.raises(InputError, match=words) as refusal:
        thrust_of(wall(method, **tables))
    assert refusal.value.field.endswith(field)


def test_a_break_beyond_rankines_wedge_is_refused_only_once_an_earthquake_reaches_it():
    """The static wedge ends 2.31 m behind the top."""
    ground = [{"length": 2.4, "surcharge": 5}]
    assert thrust_of(wall("coulomb", ground=ground), "ground load")[0] == approx(160 / 3 + 20 / 3)
    with pytest.raises(InputError, match="inside the wedge"):
        thrust_of(wall("coulomb", ground=ground, seismic={"kh": 0.1}))


@pytest.mark.parametrize(
    ("point", "level"), [("static", (160 / 9 * 4 + 24) / (160 / 3 + 12)), ("two-thirds", 8 / 3)]
)
def test_the_seismic_increment_may_follow_the_static_diagram_or_a_fixed_one(point, level):
    tables = {"surcharge": lasting(pressure=9), "seismic": {"kh": 0.1, "kv": 0}}
    forces = forces_of(wall("coulomb", {"seismic_point": point}, **tables), "seismic")
    growth = 3 * mononobe_okabe(30, atan(0.1)) - 1
    increment = forces["thrust_seismic"]
    assert (-increment.force_x, increment.z) == approx((growth * (160 / 3 + 12), level))


def test_fixed_points_put_the_soil_at_a_third_and_any_load_at_half_the_height():
    tables = {"surcharge": lasting(force=50, distance=1), "seismic": {"kh": 0.1, "kv": 0}}
    choices = {"thrust_point": "fixed", "seismic_point": "static"}
    forces = forces_of(wall("coulomb", choices, **tables), "seismic")
    levels = [forces[f"thrust_{part}"].z for part in ("soil", "surcharge", "seismic")]
    assert levels == approx([4 / 3, 2, 4 / 3])


@pytest.mark.parametrize("margin", [0.02, -0.02])
def test_behind_a_rough_batter_a_break_matters_as_far_as_the_greatest_wedge_reaches(margin):
    angles, lean = np.radians(np.arange(35, 80, 0.01)), atan(0.25)
    runs, slips = 1 + 4 / np.tan(angles), angles - radians(30)
    reach = runs[np.argmax(runs * np.sin(slips) / np.cos(slips - radians(15) - lean))]
    model = wall(
        "coulomb",
        stem={"height": 4.0, "top_thickness": 1.0, "back_batter": 1.0},
        backfill=[SAND | {"wall_friction": 15}],
        ground=[{"length": reach + margin, "surcharge": 5}],
    )
    with nullcontext() if margin > 0 else pytest.raises(InputError, match="inside the wedge"):
        thrust_of(model)
