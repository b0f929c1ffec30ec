"""The thrust on planes that lean in the soil, against wedges that are tried here one by one."""

from math import atan, radians, tan

import numpy as np
import pytest
from pytest import approx
from support.plain_walls import SAND, mononobe_okabe, plain_wall, textbook_wall, thrust_of
from support.single_steps import member_parts

from freecad_retwall.analysis.actions.wall.loading import load_wall

FRICTION, SLIPS = radians(30), np.radians(np.arange(31, 89, 0.02))
LONG_HEEL = {"toe": 1.0, "heel": 8.0, "thickness": 1.0}
CONCRETE = 62.5 + 25 * 9.5


def rows_by_lean(loading, *words):
    """For each plane that comes out in the ground, its first row that has the words."""
    rows = loading.combinations
    first = next(row for row in range(len(rows)) if all(w in rows.name(row) for w in words))
    return {
        plane.face[0].lean: first + index * rows.per_plane
        for index, plane in enumerate(loading.planes)
        if plane.face[0].in_soil
    }


def greatest_push(weights, inclination, kh=0.0):
    """Horizontal, of wedges that weigh so much on each of the slip planes."""
    slip = np.tan(SLIPS - FRICTION)
    return np.max(weights * (slip + kh) / (1 + tan(inclination) * slip))


@pytest.mark.parametrize(("word", "kh", "down"), [("static", 0, 1), ("kv up", 0.1, 0.95)])
def test_each_plane_has_coulombs_wedge_behind_it_and_the_rest_rides_on_the_heel(word, kh, down):
    load = [{"pressure": 12, "nature": "permanent"}]
    wall = plain_wall(footing=LONG_HEEL, surcharge=load, seismic={"kh": 0.1, "kv": 0.05})
    loading = load_wall(wall)
    on_edge = down * mononobe_okabe(30, atan(kh / down)) * (110 + 12)
    for lean, row in rows_by_lean(loading, word).items():
        if FRICTION + lean + atan(kh / down) < 1.5:
            wedges = down * (50 + 12) * 5 * (tan(lean) + 1 / np.tan(SLIPS))
            push = greatest_push(wedges, FRICTION + lean, kh / down)
            riding = CONCRETE + 112 * 8 - (50 + 12) * 5 * tan(lean)
            expected = (push + on_edge + kh * riding, down * riding + push * tan(FRICTION + lean))
            assert (loading.base.shear[row], loading.base.normal[row]) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("crack", ["dry", "water-filled"])
@pytest.mark.parametrize(
    ("soil", "lean"),
    [(SAND | {"cohesion": 8.0}, 30), ({"unit_weight": 20.0, "undrained_strength": 15.0}, None)],
)
def test_in_cohesive_fill_no_plane_pushes_harder_than_rankines_own_which_matches_the_vertical(
    soil, lean, crack
):
    wall = plain_wall(footing=LONG_HEEL, backfill=[soil], assumptions={"tension_crack": crack})
    loading = load_wall(wall)
    rows, base = rows_by_lean(loading), loading.base
    rankines = rows[min(rows, key=lambda own: abs(own - radians(lean or 45)))]
    for action in (base.shear, base.normal, base.moment):
        assert action[rankines] == approx(action[0], rel=1e-4 if lean else 0.01)
    if crack == "dry":  # water fills a deeper crack over a very flat plane, on the safe side
        assert base.shear[list(rows.values())].max() == approx(base.shear[0], rel=0.002)


def test_only_the_planes_that_push_tilt_or_tip_most_can_form():
    loading = load_wall(plain_wall(footing=LONG_HEEL, backfill=[SAND | {"wall_friction": 15}]))
    rows = loading.combinations
    formed = {loading.planes[plane].label for plane in rows.plane[rows.of("bearing")]}
    assert formed == {"vertical plane", "plane leaning 30°"}
    assert len(set(rows.plane[rows.of("sliding")])) == len(loading.planes)


def test_what_a_leaning_plane_changes_in_the_downward_force_grows_toward_the_heels_end():
    loading = load_wall(plain_wall(footing=LONG_HEEL))
    parts = member_parts(loading, "heel", np.array([1.5]))
    change = next(part for part in parts if part.name == "thrust_plane")
    for lean, row in rows_by_lean(loading).items():
        down = loading.base.normal[row] - CONCRETE - 800
        arm = 8 - 5 * tan(lean) / 3
        assert (change.shear[0, row], change.moment[0, row]) == approx((down, down * arm), abs=1e-6)


@pytest.mark.parametrize(("heel", "wall_friction"), [(4.0, 0), (2.5, 0), (1.0, 12)])
def test_on_the_textbooks_plane_a_strip_over_the_heel_adds_what_it_does_to_leaning_wedges(
    heel, wall_friction
):
    """Three planes lean as far as Rankine's, with the soil's friction once clear of the stem."""
    rankines = 5 * tan(radians(30))
    rough = radians(wall_friction + min(2 * heel / rankines, 1) * (30 - wall_friction))

    def push(depth, pressure):
        found = []
        for run in np.array([1, 2, 3]) / 3 * min(heel, rankines):
            to_foot = run * min(depth / 5, 1)
            reach = to_foot + depth / np.tan(SLIPS)
            soil = 10 * (to_foot * min(depth, 5) + depth**2 / np.tan(SLIPS))
            found.append(
                greatest_push(soil + pressure * np.minimum(reach, run), rough + atan(run / 5))
            )
        return max(found)

    def vertical(depth):
        return greatest_push(10 * depth**2 / np.tan(SLIPS), radians(wall_friction))

    depths = np.linspace(0, 6, 17)[1:]
    added = max(push(z, 80) - max(push(z, 0), vertical(z)) for z in depths)
    wall = textbook_wall(
        footing={"toe": 1.0, "heel": heel, "thickness": 1.0},
        backfill=[SAND | {"wall_friction": wall_friction}],
        surcharge=[{"pressure": 80, "width": heel, "nature": "permanent"}],
    )
    assert thrust_of(wall)[0] - vertical(6) == approx(added, rel=0.005)
