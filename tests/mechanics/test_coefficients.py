from math import atan, cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import dblquad, quad

from freecad_retwall.mechanics import pressure_coefficients as coefficients

THIRTY, TILT = radians(30), atan(0.1 / 0.95)


def planar_passive(friction, wall_friction, slope, tilt):
    """The least of many plane wedges under unit height and weight, as a coefficient."""
    plane = np.linspace(slope + 1e-4, np.pi / 2 - friction - wall_friction - 1e-4, 200_001)
    weight = 1 / (np.tan(plane) - tan(slope))
    push = np.sin(plane + friction) - tan(tilt) * np.cos(plane + friction)
    return np.min(weight * push / np.cos(plane + friction + wall_friction))


def test_mononobe_okabe_gives_das_example_7_6():
    assert coefficients.active(THIRTY, radians(15)) == approx(0.3014, rel=0.003)
    assert coefficients.active(THIRTY, radians(15), tilt=atan(0.2)) == approx(0.452, rel=0.003)


@pytest.mark.parametrize(("lean", "expected"), [(10, 0.5521), (0, 0.4396), (-10, 0.3513)])
def test_soil_resting_on_the_face_raises_the_active_coefficient(lean, expected):
    found = coefficients.active(THIRTY, radians(20), radians(10), radians(lean), TILT)
    assert found == approx(expected, abs=5e-5)


def test_a_thrust_parallel_to_the_ground_is_rankines():
    slope, friction = radians(20), radians(32.5)
    root = sqrt(cos(slope) ** 2 - cos(friction) ** 2)
    rankine = cos(slope) * (cos(slope) - root) / (cos(slope) + root)
    assert coefficients.active(friction, slope, slope) == approx(rankine)
    assert coefficients.passive_rankine(friction, slope) == approx(cos(slope) ** 2 / rankine)


def test_the_second_branch_starts_where_the_slope_passes_friction_less_tilt():
    expected = cos(THIRTY - TILT) ** 2 / cos(TILT) ** 2
    for beyond in (0.0, 0.05):
        assert coefficients.active(THIRTY, 0, THIRTY - TILT + beyond, 0, TILT) == approx(expected)
    assert coefficients.active(THIRTY, 0, THIRTY - TILT - 0.05, 0, TILT) < 0.8 * expected


@pytest.mark.parametrize(
    "angles", [(30, 0, 0, 0), (30, 10, -15, 0), (35, 0, -10, 8), (25, 0, 0, 6)]
)
def test_planar_passive_resistance_is_the_least_plane_wedge(angles):
    angles = [radians(angle) for angle in angles]
    assert coefficients.passive_planar(*angles) == approx(planar_passive(*angles), rel=1e-6)


def test_ground_that_slides_by_itself_gives_no_passive_resistance():
    assert coefficients.passive_planar(THIRTY, 0, radians(-28), radians(5)) == 0
    assert coefficients.passive_curved(THIRTY, 0, radians(-31)) == 0
    assert coefficients.passive_rankine(THIRTY, radians(-31)) == 0


def test_annex_c_is_rankine_on_a_smooth_wall_and_below_coulomb_on_a_rough_one():
    assert coefficients.passive_curved(THIRTY) == approx(3)
    assert coefficients.passive_curved(THIRTY, radians(20)) == approx(4.6327, abs=1e-4)
    assert coefficients.passive_planar(THIRTY, radians(20)) * cos(radians(20)) > 5.7


def test_pressure_at_rest_grows_with_overconsolidation_and_slope():
    assert coefficients.at_rest(THIRTY, 4, radians(10)) == approx(0.5 * 2 * (1 + sin(radians(10))))


def test_elastic_thrusts_are_the_integrals_of_twice_boussinesqs_stress():
    def stress(depth, distance):
        return 4 / np.pi * distance**2 * depth / (distance**2 + depth**2) ** 2

    depth = np.array([4.0])
    assert coefficients.line_load_thrust(1.5, depth)[0] == approx(quad(stress, 0, 4, (1.5,))[0])
    assert coefficients.strip_load_thrust(1, 3, depth)[0] == approx(dblquad(stress, 1, 3, 0, 4)[0])


@pytest.mark.parametrize(("fall", "kh"), [(0, 0), (0.001, 0), (0.3, 0), (0, 0.001), (0.2, 0.15)])
def test_undrained_passive_resistance_stays_a_little_under_the_least_wedge(fall, kh):
    height, weight, strength = 1.0, 19.0, 40.0
    angles = np.linspace(0.05, 1.4, 2000)
    run = height / (np.tan(angles) + fall)
    pushes = (
        weight * height * run / 2 * (np.tan(angles) - kh) + strength * run / np.cos(angles) ** 2
    )
    coefficient, holding = coefficients.passive_undrained(
        strength, weight * height, -np.arctan(fall), kh
    )
    force = coefficient * weight * height**2 / 2 + holding * height
    assert (0.85 if fall + kh > 0.01 else 0.998) < force / pushes.min() <= 1 + 1e-9


def test_undrained_ground_that_slides_by_itself_gives_no_passive_resistance():
    assert coefficients.passive_undrained(5.0, 19.0, kh=0.3) == (0.0, 0.0)
