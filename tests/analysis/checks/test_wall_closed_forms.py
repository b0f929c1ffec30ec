"""Parts of a wall's mechanics in which a deliberate slip went unnoticed, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from support.plain_walls import (
    SAND,
    WEIGHT,
    cases_of,
    forces_of,
    plain_wall,
    stability_of,
    textbook_wall,
    thrust_of,
)
from support.single_steps import member_parts

from freecad_retwall.analysis.actions.members.member_actions import member_actions
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.rigid_body.seismic_displacement import check_displacement
from freecad_retwall.analysis.verify import verify

WATER = 9.81
CLAY = {"unit_weight": 20.0, "undrained_strength": 70.0}


def on_top(**actions):
    return [{"nature": "permanent", **actions}]


def test_a_resultant_toward_the_heel_lifts_the_toe_and_the_peak_at_the_heel_is_checked():
    wall = textbook_wall(top_load=on_top(moment=-500), base={"allowable_pressure": 300})
    # Weights at 1.25, 2 and 2.75 m, and a thrust of 120 kN/m at 2 m.
    from_heel = 4 - (62.5 * 1.25 + 100 * 2 + 250 * 2.75 - 240 + 500) / WEIGHT
    contact = next(one for one in cases_of(wall, "static")[0].diagrams if one.name == "contact")
    assert [x for x, _ in contact.points] == approx([4 - 3 * from_heel, 4], rel=1e-3)
    peak = 2 * WEIGHT / (3 * from_heel)
    assert contact.pressures == approx((0, peak), rel=1e-3)
    assert verify(wall, quick=True).checks["bearing"].demand == approx(peak, rel=1e-3)


@pytest.mark.parametrize("moment", [800, -1000])
def test_no_adhesion_counts_once_the_resultant_has_left_the_base(moment):
    wall = plain_wall(top_load=on_top(moment=moment), base={"friction_angle": 20, "adhesion": 30})
    assert load_wall(wall).base.contact_ratio[0] == 0
    assert stability_of(wall)["sliding"].resistance == approx(WEIGHT * math.tan(math.radians(20)))


@pytest.mark.parametrize(("adhesion", "typed"), [(70, {}), (35, {"undrained_adhesion": 35})])
def test_undrained_sliding_divides_cu_and_a_typed_adhesion_by_1_4(adhesion, typed):
    factors = [{"name": "static", "undrained": 1.4}]
    wall = plain_wall(
        code={"name": "global", "factors": factors},
        foundation=[CLAY | {"undrained_strength": 50}],
        base=typed,
    )
    assert stability_of(wall)["sliding"].resistance == approx(4 * min(adhesion, 50) / 1.4)


def test_a_load_on_the_heel_weighs_and_shakes_at_the_grounds_surface():
    strip = {"nature": "permanent", "pressure": 12, "distance": 0.5, "width": 1.0}
    ground = [{"length": 20, "rise": 4}]
    wall = textbook_wall(ground=ground, surcharge=[strip], seismic={"kh": 0.1, "kv": 0.05})
    forces = forces_of(wall, "kv down", "heel loaded")
    weight, inertia = forces["heel_surcharge_1"], forces["inertia_heel_surcharge_1"]
    assert (weight.x, weight.force_z) == approx((2.5, -12 * 1.05))
    assert (inertia.z, inertia.force_x) == approx((6.2, -1.2))


def test_still_water_on_both_sides_of_a_battered_block_is_archimedes_buoyancy():
    stem = {"height": 4.0, "top_thickness": 1.0, "front_batter": 1.0, "back_batter": 1.0}
    wall = textbook_wall(stem=stem, footing=None, water={"behind": 4.0, "front": 4.0})
    forces = forces_of(wall, "static").values()
    water = [f for f in forces if f.kind == "water" or f.name == "weight_front_water"]
    assert sum(force.force_x for force in water) == approx(0, abs=1e-9)
    assert sum(force.force_z for force in water) == approx(8 * WATER)
    assert sum(force.moment for force in water) == approx(8 * WATER * 1.5)


def test_free_water_takes_the_whole_acceleration_even_where_the_wall_may_move():
    seismic = {"amax": 0.2, "displacement_factor": 2}
    wall = plain_wall(code={"name": "EC7-DA1"}, seismic=seismic, water={"behind": 0, "front": 3})
    suction = forces_of(wall, "seismic")["hydrodynamic_front"]
    assert (suction.force_x, suction.z) == approx((-7 / 12 * 0.2 * WATER * 9, 1.2))


def test_eurocode_8_limits_wall_friction_to_two_thirds_of_the_design_angle():
    fill = [SAND | {"friction_angle": 36, "wall_friction": 34}]
    wall = plain_wall(code={"name": "EC7-DA1"}, backfill=fill, seismic={"amax": 0.1})
    thrust = forces_of(wall, "seismic")["thrust_soil"]
    design = math.atan(math.tan(math.radians(36)) / 1.25)
    assert math.atan(thrust.force_z / thrust.force_x) == approx(2 / 3 * design)


def test_rankines_passive_resistance_on_falling_ground_is_no_more_than_his_own():
    front, fall, friction = {"depth": 1.5, "slope": 10}, math.radians(10), math.radians(30)
    wall = plain_wall(embedment=front, assumptions={"passive": "rankine", "passive_share": 1})
    root = math.sqrt(math.cos(fall) ** 2 - math.cos(friction) ** 2)
    rankine = math.cos(fall) ** 2 * (math.cos(fall) + root) / (math.cos(fall) - root)
    turn = math.sqrt(math.sin(friction) * math.sin(friction - fall) / math.cos(fall))
    coulomb = (math.cos(friction) / (1 - turn)) ** 2
    expected = min(rankine, coulomb) * 20 * 1.5**2 / 2
    assert forces_of(wall, "static")["passive"].force_x == approx(expected)


def test_a_surcharge_on_a_cohesive_fill_is_given_only_its_own_share_of_the_thrust():
    load = {"nature": "permanent", "pressure": 30}
    wall = plain_wall(
        backfill=[SAND | {"cohesion": 5}],
        surcharge=[load],
        assumptions={"earth_pressure": "rankine"},
    )
    assert -forces_of(wall, "static")["thrust_surcharge"].force_x == approx(30 / 3 * 6)
    assert thrust_of(wall, "static")[0] == approx(120 + 60 - 2 * 5 * 6 / math.sqrt(3))


def test_a_moment_on_the_top_adds_to_the_stems_own():
    moments = member_actions(
        load_wall(plain_wall(top_load=on_top(moment=25))), "stem", [1.0]
    ).moment
    assert moments[0, 0] == approx(20 / 3 * 5**3 / 6 + 25, rel=1e-3)


def test_ntc_2008_reads_beta_for_the_largest_ag_that_a_typed_amax_allows():
    # Ss may be 0.9, so ag may be over 0.2 g: the last row of table 7.11.II.
    wall = plain_wall(code={"name": "NTC2008"}, seismic={"amax": 0.19, "ground": "D"})
    assert load_wall(wall).earthquake.kh == approx(0.31 * 0.19)


def test_woods_increment_keeps_its_horizontal_size_under_a_slope():
    ground, at_rest = [{"length": 100, "rise": 20}], {"earth_pressure": "at-rest"}
    wall = plain_wall(ground=ground, assumptions=at_rest, seismic={"kh": 0.1, "kv": 0})
    assert -forces_of(wall, "seismic")["thrust_seismic"].force_x == approx(0.1 * 20 * 6.5**2)


def test_a_typed_kh_under_ntc_2008_gives_the_slope_coefficient_of_its_own_row():
    # kh = 0.06 cannot come from the first row of table 7.11.II, where βm is 0.18.
    wall = plain_wall(code={"name": "NTC2008"}, seismic={"kh": 0.06})
    assert load_wall(wall).earthquake.kh_slope == approx(0.06)


def test_water_in_a_crack_is_never_counted_as_weight_against_flotation():
    stem = {"height": 4.0, "top_thickness": 1.0, "back_batter": 1.0}
    wall = textbook_wall(stem=stem, footing=None, backfill=[CLAY], water={"behind": 0, "front": 1})
    water = forces_of(wall, "static")["water_crack"]
    assert water.force_z < 0
    assert water.force_z == approx(water.force_x / 4)  # square to the batter
    assert stability_of(wall)["flotation"].resistance == approx(25 * 6)


@pytest.mark.parametrize("code", ["DM1996", "NTC2018"])
def test_a_displacement_that_cannot_be_found_fails_its_limit(code):
    seismic = {"kh": 0.1, "allowed_displacement": 0.05}
    wall = plain_wall(code={"name": code}, seismic=seismic, base={"friction_angle": 10})
    (check,) = check_displacement(load_wall(wall)).checks
    assert check.reason
    assert not check.ok


def test_a_fixed_point_of_thrust_is_a_third_of_the_way_up_the_stem_itself():
    wall = plain_wall(assumptions={"thrust_point": "fixed"})
    stem = member_actions(load_wall(wall), "stem", [1.0])
    assert (stem.shear[0, 0], stem.moment[0, 0]) == approx((20 / 6 * 25, 20 / 18 * 125), rel=1e-3)


def test_a_cut_in_the_heel_carries_only_the_surcharge_beyond_it():
    def heel_part(cut):
        loading = load_wall(plain_wall(surcharge=[{"nature": "permanent", "pressure": 10}]))
        parts = member_parts(loading, "heel", np.array([cut]))
        part = next(part for part in parts if part.name == "surcharge_1")
        return part.shear[0, 0], part.moment[0, 0]

    assert heel_part(3.0) == approx((10, 5))


def test_a_surcharge_presses_behind_a_key_as_it_does_behind_the_wall():
    def behind_key(**tables):
        passive = {"assumptions": {"passive": "rankine", "passive_share": 1}}
        key = {"key": {"depth": 1.0, "width": 0.5}, "embedment": {"depth": 2.0}}
        return -forces_of(plain_wall(**passive, **key, **tables), "static")["thrust_key"].force_x

    loaded = behind_key(surcharge=[{"nature": "permanent", "pressure": 15}])
    assert (behind_key(), loaded) == approx((20 * 6.5 / 3, (20 * 6.5 + 15) / 3))


def test_passive_resistance_is_resolved_along_an_inclined_base():
    wall = plain_wall(
        base={"friction_angle": 15, "inclination": 3},
        embedment={"depth": 1.5, "wall_friction": 10},
        assumptions={"passive": "coulomb"},
    )
    passive, tilt = forces_of(wall, "static")["passive"], math.radians(3)
    # Toward the heel the base falls: its direction is (cos ω, −sin ω).
    along = passive.force_x * math.cos(tilt) - passive.force_z * math.sin(tilt)
    assert passive.force_z == approx(passive.force_x * math.tan(math.radians(10)))
    assert stability_of(wall)["sliding"].value("passive") == approx(along)


def test_a_decks_moment_bends_the_stem_and_not_the_backwall():
    def moments(moment):
        wall = plain_wall(
            stem={"height": 4.0, "top_thickness": 1.0},
            backwall={"height": 1.0, "thickness": 0.3},
            deck={"offset": 0.3, "load": on_top(moment=moment, vertical=10)},
        )
        return member_actions(load_wall(wall), "stem", [1.0, 5.5]).moment[0]

    assert moments(40) - moments(0) == approx([40, 0])


def test_a_variable_surcharge_keeps_its_own_factor_whichever_the_soils_thrust_takes():
    wall = plain_wall(code={"name": "NTC2018"}, surcharge=[{"pressure": 10}])
    cases = cases_of(wall, "A1+M1+R3", "surcharge 1 ×1.5")
    pushes = [{force.name: -force.force_x for force in case.forces} for case in cases]
    assert {round(push["thrust_soil"]) for push in pushes} == {120, 156}
    assert [push["thrust_surcharge"] for push in pushes] == approx([1.5 * 20] * len(pushes))
