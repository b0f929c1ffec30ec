import random
from math import atan, cos, radians, tan

import numpy as np
import pytest
from pytest import approx
from shapely import LineString, Polygon, box
from support.plain_walls import SAND, cases_of, forces_of, plain_wall, textbook_wall, thrust_of
from support.single_steps import wall_warnings

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.geometry.outlines.polygons import area
from freecad_retwall.mechanics.pressure_coefficients import active
from freecad_retwall.model.errors import InputError


def searched_thrust(corners, loads, friction, wall_friction, kh, kv, unit_weight_in):
    """Many exits, each wedge drawn as a polygon and balanced by solving its triangle of forces."""
    xs, zs = np.array(corners).T
    foot, ground = (4.0, 0.0), LineString(corners)
    exits = np.concatenate([4 + np.geomspace(0.3, 60, 1200), xs[xs > 4] + 1e-9])
    best = 0.0
    for x in exits[exits < xs[-1]]:
        exit_point, top = (x, np.interp(x, xs, zs)), (4.0, np.interp(4, xs, zs))
        wedge = Polygon([foot, exit_point, *[c for c in corners[::-1] if 4 < c[0] < x], top])
        if not wedge.is_valid or LineString([foot, exit_point]).crosses(
            ground.difference(box(x - 1e-6, -99, 999, 99))
        ):
            continue
        weight = unit_weight_in(wedge)
        weight += sum(q * max(min(end, x) - max(start, 4), 0) for start, end, q in loads)
        reaction = atan(exit_point[1] / (x - 4)) - friction
        matrix = [[cos(wall_friction), -np.sin(reaction)], [np.sin(wall_friction), cos(reaction)]]
        best = max(best, np.linalg.solve(matrix, [kh * weight, (1 + kv) * weight])[0])
    return best * cos(wall_friction)


@pytest.mark.parametrize("seed", range(40))
def test_the_wedge_equals_coulomb_and_mononobe_okabe_on_a_plain_slope(seed):
    draw = random.Random(seed).uniform
    friction, slope, batter, kh = draw(28, 42), draw(-10, 14), draw(0, 1.5), draw(0.01, 0.15)
    wall_friction, load = draw(2, friction), draw(0, 30)
    inputs = {
        "stem": {"height": 5, "top_thickness": 1, "back_batter": batter},
        "footing": None,
        "backfill": [SAND | {"friction_angle": friction, "wall_friction": wall_friction}],
        "ground": [{"length": 900, "rise": 900 * tan(radians(slope)), "surcharge": load}],
        "seismic": {"kh": kh},
    }
    angles = (radians(friction), radians(wall_friction), radians(slope), atan(batter / 5))
    weight = 20 * 25 / 2 + load * 5 / (1 + tan(angles[2]) * tan(angles[3]))
    for word, sideways, kv in (("static", 0, 0), ("kv down", kh, kh / 2), ("kv up", kh, -kh / 2)):
        coefficient = (1 + kv) * active(*angles, atan(sideways / (1 + kv)))
        expected = coefficient * weight * cos(angles[1] + angles[3])
        for method in ("wedge", "coulomb"):
            wall = textbook_wall(**inputs, assumptions={"earth_pressure": method})
            assert thrust_of(wall, word, "ground load")[0] == approx(expected, rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_no_searched_wedge_pushes_harder_on_broken_ground(seed):
    draw = random.Random(seed).uniform
    sides = [
        {"length": draw(1, 4), "rise": draw(-1.2, 2.5), "surcharge": draw(1, 60)} for _ in range(5)
    ]
    corners, loads = [(1.5, 6.0)], []
    for side in sides:
        x, z = corners[-1]
        corners.append((x + side["length"], z + side["rise"]))
        loads.append((x, corners[-1][0], side["surcharge"]))
    corners.append((200.0, corners[-1][1]))
    soil, two_weights = SAND | {"wall_friction": 15}, seed % 2
    upper = [soil | {"unit_weight": 10, "thickness": 2}] if two_weights else []
    wall = plain_wall(
        ground=sides,
        backfill=[*upper, soil],
        seismic={"kh": 0.1, "kv": 0.05},
        assumptions={"surcharge_on_heel": "ignored"},
    )

    def weight(wedge):
        return 20 * wedge.area - 10 * two_weights * wedge.intersection(box(0, 4, 999, 99)).area

    searched = searched_thrust(corners, loads, radians(30), radians(15), 0.1, 0.05, weight)
    assert thrust_of(wall, "kv down", "ground load")[0] == approx(searched, rel=4e-4)


def test_a_maximum_at_a_break_is_found_exactly():
    # A heavy strip ends 2 m behind the plane; the best wedge ends with it.
    wall = plain_wall(surcharge=[{"pressure": 400, "distance": 2.5, "width": 2}])
    expected = (20 * 6 * 2 / 2 + 800) * tan(atan(3) - radians(30))
    (case, *_) = cases_of(wall, "surcharge 1")
    assert thrust_of(wall, "surcharge 1")[0] == approx(expected)
    assert area(case.wedge) == approx(6)


def test_a_line_load_enters_the_wedge_that_reaches_it():
    wall = plain_wall(surcharge=[{"force": 150, "distance": 4.5}])
    assert thrust_of(wall, "surcharge 1")[0] == approx(270 * tan(atan(3) - radians(30)))


def test_a_load_near_the_wall_acts_higher_than_the_fixed_half():
    load = [{"pressure": 100, "distance": 2.5, "width": 1}]
    true, fixed = (
        thrust_of(plain_wall(surcharge=load, assumptions={"thrust_point": point}), "surcharge 1")
        for point in ("diagram", "fixed")
    )
    assert true[0] == approx(fixed[0])
    assert true[1] > 1.2 * fixed[1]


def test_ground_hidden_behind_a_ditch_adds_nothing():
    ditch = [{"length": 3}, {"length": 1, "rise": -6.5}]
    far = [{"length": 30}, {"length": 1, "rise": 20, "surcharge": 500}]
    assert thrust_of(plain_wall(ground=ditch + far), "ground load")[0] == approx(
        thrust_of(plain_wall(ground=ditch))[0]
    )


def test_zero_wall_friction_gives_a_level_thrust_and_no_nan():
    thrust = forces_of(plain_wall())["thrust_soil"]
    assert (thrust.force_x, thrust.force_z, thrust.x, thrust.z) == approx((-120, 0, 4, 2))


def test_an_earthquake_that_no_wedge_resists_is_refused_by_name():
    with pytest.raises(InputError, match="no wedge") as refusal:
        thrust_of(plain_wall(seismic={"kh": 0.5}))
    assert refusal.value.field == "seismic.kh"


def test_a_side_steeper_than_the_soil_stands_is_warned_of():
    def warnings(rise):
        return " ".join(wall_warnings(load_wall(plain_wall(ground=[{"length": 2, "rise": rise}]))))

    assert "ground[1] slopes at 45.0°" in warnings(2)
    # With the factor of 1.3 on global stability, sand of 30° stands at a gradient of 0.444.
    assert "ground[1] slopes at 24.2°" in warnings(0.9)
    assert "ground[1]" not in warnings(0.88)
