"""A sample fails in the worst of a wall's unfactored cases: one just each side of a closed form."""

from math import atan, degrees, exp, pi, radians, tan

import numpy as np
import pytest
from support.plain_walls import SAND, WEIGHT, mononobe_okabe, plain_wall, textbook_wall
from support.single_steps import sample_wall

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.reliability.sampled_failures import wall_failures

ROUGH = [SAND | {"friction_angle": 45.0}]


def failures(wall, mode, path, limit, shaken=False):
    """Of a sample a little under the limit, and of one a little over."""
    found = wall_failures(load_wall(wall), {path: limit * np.array([0.995, 1.005])}, shaken)
    return np.any([failed for name, failed in found if name == mode], axis=0).tolist()


def on_top(nature, **actions):
    return {"top_load": [{"nature": nature, **actions}]}


@pytest.mark.parametrize(
    ("tables", "push", "weight"),
    [
        ({"code": {"name": "NTC2018"}}, 120, WEIGHT),
        (on_top("permanent", vertical=50), 120, WEIGHT + 50),
        (on_top("variable", vertical=50), 120, WEIGHT),
        (on_top("variable", horizontal=20, vertical=-10), 140, WEIGHT - 10),
        ({"surcharge": [{"pressure": 10}]}, 140, WEIGHT),
        ({"surcharge": [{"pressure": 10, "nature": "permanent"}]}, 140, WEIGHT + 25),
        ({"seismic": {"kh": 0.2}}, 120, WEIGHT),
    ],
)
def test_a_variable_load_is_tried_with_and_without_and_nothing_is_factored(tables, push, weight):
    limit = degrees(atan(push / weight))
    found = failures(textbook_wall(**tables), "sliding", "base.friction_angle", limit)
    assert found == [True, False]


def test_the_earthquake_lifts_the_wall_and_shakes_only_the_lasting_share_of_a_load():
    load = [{"pressure": 20, "distance": 2.5, "psi2": 0.3}]
    wall = textbook_wall(seismic={"kh": 0.1, "kv": 0.08}, surcharge=load)
    push = 0.92 * mononobe_okabe(30, atan(0.1 / 0.92)) * (360 + 36) + 0.1 * WEIGHT
    limit = degrees(atan(push / (0.92 * WEIGHT)))
    assert failures(wall, "sliding", "base.friction_angle", limit, True) == [True, False]


def test_drowned_fill_is_shaken_both_as_pervious_and_as_impervious():
    def limit(mass, hydrodynamic):
        push = mononobe_okabe(30, atan(0.05 * mass / 10.19)) * 10.19 * 18 + 0.05 * WEIGHT
        push += hydrodynamic * 7 / 12 * 0.05 * 9.81 * 36 + 9.81 * 18
        return degrees(atan(push / (WEIGHT + 200 - 9.81 * 12)))

    tables = {"seismic": {"kh": 0.05, "kv": 0}, "foundation": ROUGH, "water": {"behind": 6.0}}
    wall = textbook_wall(**tables, deck={"vertical": 200, "offset": 0.2})
    worst = max(limit(20, True), limit(20, False))
    assert failures(wall, "sliding", "base.friction_angle", worst, True) == [True, False]


def test_a_soil_with_both_strengths_is_also_tried_undrained():
    wall = textbook_wall(foundation=[SAND | {"undrained_strength": 50.0}])
    assert failures(wall, "sliding", "foundation[1].undrained_strength", 30) == [True, False]


def test_a_sample_fails_on_a_leaning_plane_where_the_vertical_one_would_hold():
    """Behind a long heel Rankine's own plane has none of the wall friction's help."""
    tables = {"footing": {"toe": 1, "heel": 4, "thickness": 0.1}}
    tables |= {"backfill": [SAND | {"wall_friction": 15}]}
    on_edge = 0.2911 * 10.1  # Coulomb's, on the footing's own end
    weight = 62.5 + 400 + 25 * 0.55 + on_edge * tan(radians(15))
    limit = degrees(atan((250 / 3 + on_edge) / weight))
    assert failures(plain_wall(**tables), "sliding", "base.friction_angle", limit) == [True, False]
    assert not any(failures(textbook_wall(**tables), "sliding", "base.friction_angle", limit))


@pytest.mark.parametrize(("code", "kh"), [("NTC2018", 0.57 * 0.2), ("global", 0.5 * 0.2)])
def test_overturning_takes_the_codes_own_coefficient_for_it(code, kh):
    wall = textbook_wall(
        {"seismic_point": "static"},
        code={"name": code},
        stem={"height": 4.0, "top_thickness": 1.5},
        footing=None,
        seismic={"amax": 0.2, "kv": 0},
    )
    limit = 150 * (0.75 - 2 * kh) / (mononobe_okabe(30, atan(kh)) * 64 / 6)
    assert failures(wall, "overturning", "backfill[1].unit_weight", limit, True) == [False, True]


def test_bearing_fails_by_annex_d_with_no_required_factor():
    soil = [SAND | {"friction_angle": 27.0}]
    width = 2 * (62.5 * 1.25 + 100 * 2 + 250 * 2.75 - 240) / WEIGHT
    tangent = tan(radians(27))
    factor = (exp(pi * tangent) * tan(radians(58.5)) ** 2 - 1) * tangent
    limit = WEIGHT / (width**2 * factor * (1 - 120 / WEIGHT) ** 3)
    found = failures(textbook_wall(foundation=soil), "bearing", "foundation[1].unit_weight", limit)
    assert found == [True, False]


@pytest.mark.parametrize(("pervious", "shaken"), [(None, True), (True, True), (False, False)])
def test_samples_take_the_kind_of_drowned_fill_that_is_asked_for_or_else_the_first(
    pervious, shaken
):
    wall = textbook_wall(water={"behind": 3.0}, seismic={"kh": 0.1})
    samples = {"backfill[1].unit_weight": np.array([20.0])}
    forces = sample_wall(wall, samples, seismic_sign=1, pervious=pervious).forces
    (water,) = (force for force in forces if force.name == "hydrodynamic_behind")
    assert water.force_x == pytest.approx([-7 / 12 * 0.1 * 9.81 * 9 * shaken])
