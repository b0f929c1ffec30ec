from math import atan, cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from support.plain_walls import (
    SAND,
    cases_of,
    forces_of,
    plain_wall,
    stability_of,
    textbook_wall,
    thrust_of,
)
from support.single_steps import wall_warnings

from freecad_retwall.analysis.actions.members.member_actions import member_actions
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.verify import verify
from freecad_retwall.mechanics.pressure_coefficients import active
from freecad_retwall.model.errors import InputError

ACTIVE_METHODS = ("wedge", "coulomb", "rankine")
CLAY = {"unit_weight": 20.0, "friction_angle": 30.0, "cohesion": 10.0}


def diagram(case, name):
    found = next(entry for entry in case.diagrams if entry.name == name)
    return [(z, pressure) for (_, z), pressure in zip(found.points, found.pressures, strict=True)]


@pytest.mark.parametrize("method", ACTIVE_METHODS)
def test_each_layer_presses_with_its_own_coefficient(method):
    layers = [{"unit_weight": 16, "friction_angle": 40, "thickness": 2}, SAND]
    (case, *_) = cases_of(plain_wall(backfill=layers, assumptions={"earth_pressure": method}))
    upper = tan(radians(25)) ** 2
    expected = [(6, 0), (4, 32 * upper), (4, 32 / 3), (0, 112 / 3)]
    assert np.array(diagram(case, "earth")) == approx(np.array(expected), abs=1e-6)


def test_coulomb_under_water_gives_fhwa_example_10_1():
    wall = plain_wall(
        stem={"height": 5.4864, "top_thickness": 3},
        footing=None,
        ground=[{"length": 100, "rise": 100 * tan(radians(10))}],
        backfill=[SAND | {"unit_weight": 18.0651, "saturated_unit_weight": 18.8505}],
        water={"behind": 3.6576},
        assumptions={"earth_pressure": "coulomb"},
    )
    (case, *_) = cases_of(wall)
    assert [p for _, p in diagram(case, "earth")] == approx([0, 12.3579, 24.7349], rel=0.003)
    assert diagram(case, "water_behind")[-1][1] == approx(35.8527, rel=0.003)


@pytest.mark.parametrize("method", ACTIVE_METHODS)
def test_the_tension_zone_is_never_subtracted_from_a_cohesive_thrust(method):
    crack = 2 * 10 / (20 * sqrt(1 / 3))
    forces = forces_of(plain_wall(backfill=[CLAY], assumptions={"earth_pressure": method}))
    earth, water = forces["thrust_soil"], forces["water_crack"]
    assert (-earth.force_x, earth.z) == approx((20 / 3 * (6 - crack) ** 2 / 2, (6 - crack) / 3))
    assert (-water.force_x, water.z) == approx((9.81 * crack**2 / 2, 6 - 2 * crack / 3))


def test_a_fill_that_stands_alone_still_pushes_through_its_water_filled_crack():
    stiff = [{"unit_weight": 20, "undrained_strength": 100}]
    assert stability_of(plain_wall(backfill=stiff))["sliding"].demand == approx(9.81 * 18)
    dry = plain_wall(backfill=stiff, assumptions={"tension_crack": "dry"})
    assert stability_of(dry)["sliding"].demand == 0
    assert any("no thrust" in warning for warning in wall_warnings(load_wall(dry)))


def test_a_crack_below_the_water_table_is_not_filled_twice():
    stiff = [{"unit_weight": 20, "undrained_strength": 100}]
    wall = plain_wall(backfill=stiff, water={"behind": 4})
    assert stability_of(wall)["sliding"].demand == approx(9.81 * 18)


def test_a_fill_with_both_strengths_is_checked_drained_and_undrained():
    wall = plain_wall(backfill=[SAND | {"undrained_strength": 20}])
    assert thrust_of(wall, without=["undrained"])[0] == approx(120)
    assert thrust_of(wall, "undrained")[0] == approx(20 * 4**2 / 2)


@pytest.mark.parametrize("method", ["wedge", "coulomb"])
@pytest.mark.parametrize(("fill", "mass"), [("impervious", 21), ("pervious", 17)])
def test_submerged_fill_follows_en_1998_5_annex_e(method, fill, mass):
    soil = SAND | {"saturated_unit_weight": 21, "dry_unit_weight": 17}
    wall = plain_wall(
        backfill=[soil],
        water={"behind": 6, "fill": fill},
        seismic={"kh": 0.1, "kv": 0.05},
        assumptions={"earth_pressure": method},
    )
    buoyant = 21 - 9.81
    coefficient = active(radians(30), tilt=atan(mass / buoyant * 0.1 / 0.95))
    assert thrust_of(wall, "kv up")[0] == approx(buoyant * 0.95 * coefficient * 18)
    forces = forces_of(wall, "kv up")
    assert (forces["water_behind"].force_x, forces["water_behind"].z) == approx((-9.81 * 18, 2))
    if fill == "pervious":
        shaken = forces["hydrodynamic_behind"]
        assert (shaken.force_x, shaken.z) == approx((-7 / 12 * 0.1 * 9.81 * 36, 2.4))
    else:
        assert "hydrodynamic_behind" not in forces


def test_free_water_in_front_pulls_the_wall_in_an_earthquake():
    wall = plain_wall(water={"behind": 4, "front": 4}, embedment={"depth": 1}, seismic={"kh": 0.1})
    forces = forces_of(wall, "kv up")
    assert forces["water_front"].force_x == approx(9.81 * 8)
    suction = forces["hydrodynamic_front"]
    assert (suction.force_x, suction.z) == approx((-7 / 12 * 0.1 * 9.81 * 9, 2.2))
    assert forces["weight_front_water"].force_z == approx(-9.81 * 3)


def test_a_rigid_wall_takes_pressure_at_rest_and_woods_increment():
    wall = plain_wall(
        code={"name": "NTC2018"},
        backfill=[SAND | {"overconsolidation_ratio": 2.25}],
        seismic={"amax": 0.2, "kv": 0},
        assumptions={"earth_pressure": "at-rest"},
    )
    forces = forces_of(wall, "SLV")
    assert forces["thrust_soil"].force_x == approx(-0.5 * 1.5 * 360)
    assert (forces["thrust_seismic"].force_x, forces["thrust_seismic"].z) == approx((-144, 3))


def test_at_rest_under_a_slope_acts_parallel_to_the_ground():
    slope = atan(0.2)
    wall = plain_wall(
        ground=[{"length": 100, "rise": 20}], assumptions={"earth_pressure": "at-rest"}
    )
    thrust = forces_of(wall)["thrust_soil"]
    assert thrust.force_x == approx(-0.5 * (1 + sin(slope)) * 10 * 6.5**2)
    assert thrust.force_z == approx(0.2 * thrust.force_x)


def test_the_stem_alone_may_be_designed_at_rest():
    wall = plain_wall(assumptions={"stem_pressure": "at-rest"}, seismic={"kh": 0.001, "kv": 0})
    loading = load_wall(wall)
    moments = member_actions(loading, "stem", np.array([1.0])).moment[:, 0]
    assert moments[~loading.combinations.seismic] == approx(0.5 * 20 * 125 / 6)
    assert moments[loading.combinations.seismic] == approx(20 * 125 / 18, rel=0.01)
    assert thrust_of(wall)[0] == approx(120)


def test_an_equivalent_fluid_presses_as_typed_and_still_feels_the_soil_factors():
    inputs = {
        "backfill": [SAND | {"fluid_unit_weight": 8}],
        "surcharge": [{"pressure": 10}],
        "assumptions": {"earth_pressure": "equivalent-fluid"},
    }
    assert thrust_of(plain_wall(**inputs), "surcharge 1")[0] == approx(8 * 18 + 0.4 * 10 * 6)
    weaker = tan(radians(45) - atan(tan(radians(30)) / 1.25) / 2) ** 2
    factored = plain_wall(**inputs, code={"name": "EC7-DA1"})
    assert thrust_of(factored, "A2+M2")[0] == approx(144 * weaker * 3)


def test_a_fluid_lighter_than_the_soils_own_pressure_is_warned_of():
    def warned(weight):
        layers, method = (
            [SAND | {"fluid_unit_weight": weight}],
            {"earth_pressure": "equivalent-fluid"},
        )
        warnings = wall_warnings(load_wall(plain_wall(backfill=layers, assumptions=method)))
        return any("6.7 kN/m³" in warning for warning in warnings)

    assert warned(5)
    assert not warned(7)


@pytest.mark.parametrize("heel", [2.8, 3])
def test_wall_friction_behind_a_long_heel_is_warned_of(heel):
    def warned(make, wall_friction):
        fill = SAND | {"wall_friction": wall_friction}
        wall = make(footing={"heel": heel, "thickness": 1}, backfill=[fill])
        return any("plane is on the unsafe side" in text for text in verify(wall).warnings)

    assert warned(textbook_wall, 15)
    assert not warned(textbook_wall, 0)
    assert not warned(plain_wall, 15)


def test_a_closed_form_takes_a_line_load_by_elasticity():
    load = [{"force": 50, "distance": 4.5}]
    wall = plain_wall(surcharge=load, assumptions={"earth_pressure": "rankine"})
    push, moment = thrust_of(wall, "surcharge 1")
    assert push - 120 == approx(2 * 50 / np.pi * 36 / 40)
    assert moment - 240 == approx(2 * 50 / np.pi * (6 - 2 * atan(3)), rel=0.01)


def test_pressure_at_rest_takes_a_bank_as_between_level_ground_and_an_endless_slope():
    def thrust(length):
        ground = [{"length": length, "rise": 0.1 * length}]
        return thrust_of(plain_wall(ground=ground, assumptions={"earth_pressure": "at-rest"}))[0]

    # EN 1997-1 9.5.2: K0 (1 + sin β), parallel to the ground, on a plane 6.25 m high.
    level = 0.5 * 20 * 6.25**2 / 2
    assert thrust(100) == approx(level * (1 + 0.1 / 1.01**0.5))
    assert level < thrust(4) < thrust(12) <= thrust(100)


@pytest.mark.parametrize("method", ["coulomb", "rankine"])
def test_only_a_break_inside_the_wedge_rules_out_a_closed_form(method):
    def wall(length):
        ground = [{"length": length, "rise": 0.1 * length}]
        return plain_wall(ground=ground, assumptions={"earth_pressure": method})

    assert thrust_of(wall(12)) == approx(thrust_of(wall(100)))
    with pytest.raises(InputError, match=r"changes 4\.00 m behind.*wedge") as refusal:
        thrust_of(wall(4))
    assert refusal.value.field == "assumptions.earth_pressure"


def test_a_closed_form_refuses_a_slope_steeper_than_the_soil():
    with pytest.raises(InputError, match="more than the design"):
        thrust_of(
            plain_wall(
                ground=[{"length": 99, "rise": 70}], assumptions={"earth_pressure": "coulomb"}
            )
        )


def test_the_second_branch_is_used_with_a_warning():
    wall = plain_wall(
        ground=[{"length": 100, "rise": 50}],
        seismic={"kh": 0.1, "kv": 0},
        assumptions={"earth_pressure": "coulomb"},
    )
    tilt = atan(0.1)
    expected = cos(radians(30) - tilt) ** 2 / cos(tilt) ** 2 * 10 * 7.25**2
    assert thrust_of(wall, "seismic")[0] == approx(expected)
    assert any("second branch" in warning for warning in wall_warnings(load_wall(wall)))


def test_a_method_with_a_capital_letter_is_that_method_and_an_unknown_one_is_refused():
    assert thrust_of(plain_wall(assumptions={"earth_pressure": "At-Rest"}))[0] == approx(180)
    with pytest.raises(InputError, match=r"assumptions\.earth_pressure"):
        plain_wall(assumptions={"earth_pressure": "Culomb"})


@pytest.mark.parametrize(
    ("code", "seismic", "level"),
    [
        ("NTC2018", {"kh": 0.1}, 2),
        ("NTC2018", {"kh": 0.1, "movement": "restrained"}, 3),
        ("EC7-DA2", {"kh": 0.1}, 3),
        ("DM1996", {"grade": 12}, 4),
    ],
)
def test_the_seismic_increment_acts_where_the_code_puts_it(code, seismic, level):
    cases = cases_of(plain_wall(code={"name": code}, seismic=seismic))
    levels = [f.z for case in cases for f in case.forces if f.name == "thrust_seismic"]
    assert levels
    assert levels == approx([level] * len(levels))
