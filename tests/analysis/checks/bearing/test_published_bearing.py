"""Published bearing capacities, each run from a footing's own inputs where they allow it."""

import math

import numpy as np
import pytest
from pytest import approx
from support.foundation_models import check_of, clay, pad, ultimate

from freecad_retwall.mechanics.bearing_factors import (
    Footprint,
    Formula,
    frictional_terms,
    frictionless_terms,
)

NO_DEPTH_FACTORS = {"depth_factors": False}


def soil(weight, angle, cohesion=0.0):
    return [{"unit_weight": weight, "friction_angle": angle, "cohesion": cohesion}]


def test_bond_and_harris_example_10_1_with_characteristic_strength():
    check = check_of(pad(1.5, 2.5, 0.5, soil(18, 35)))
    assert check.value("capacity_overburden") == approx(33.3, rel=0.002)
    assert check.value("capacity_weight") == approx(45.2, rel=0.002)
    assert check.value("ultimate_pressure") == approx(903.5, rel=0.002)


def test_bond_and_harris_example_10_1_with_factored_strength():
    check = check_of(pad(1.5, 2.5, 0.5, soil(18, 35), code="EC7-DA1"))
    assert check.value("capacity_overburden") == approx(16.9, rel=0.003)
    assert check.value("capacity_weight") == approx(17.8, rel=0.003)
    assert check.value("ultimate_pressure") == approx(394.4, rel=0.003)


def test_das_example_3_1_by_terzaghi():
    check = check_of(pad(1.5, 1.5, 1.0, soil(17.8, 20, 15.2), "terzaghi"))
    assert check.value("capacity_cohesion") == approx(17.69, rel=0.002)
    assert check.value("capacity_overburden") == approx(7.44, rel=0.002)
    assert check.value("ultimate_pressure") == approx(520.8, rel=0.002)
    assert check.resistance / 4 == approx(293.0, rel=0.002)


def test_das_example_3_7_with_an_eccentric_load():
    load = {"vertical": 100.0, "moment_width": 15.0}
    check = check_of(pad(1.5, 1.5, 0.7, soil(18, 30), "vesic", load=load))
    assert check.value("ultimate_pressure") == approx(549.2, rel=0.002)
    assert check.resistance == approx(988.6, rel=0.002)


def test_fhwa_gec_6_example_b1_by_vesic():
    """The source's water factor of 0.9 is applied here, since its water level is not ours."""
    check = check_of(pad(3, 3, 2.3, soil(19.6, 35), "vesic", bearing=NO_DEPTH_FACTORS))
    assert check.value("capacity_weight") == approx(48.0, rel=0.002)
    assert check.value("overburden_term") == approx(2553, rel=0.002)
    assert 0.9 * check.value("weight_term") / 3 == approx(254, rel=0.002)


@pytest.mark.parametrize(("method", "length"), [("meyerhof", 3.30403), ("hansen", 3.03886)])
def test_ufc_example_b3_needs_its_published_length(method, length):
    layers = [clay(47.8803, unit_weight=18.0651)]
    allowed = ultimate(1.8288, length, 0.9144, layers, method) / 2.5 - 18.0651 * 0.9144
    assert allowed * 1.8288 * length == approx(667.233, rel=0.002)


def test_new_zealand_b1_vm4_wall_on_clay():
    """The source multiplies annex D's result by a depth factor, which the annex has not."""
    moment = 70.47 * 1.44 - 154.87 * (2.65 / 2 - 0.848)
    load = {"vertical": 154.87, "horizontal": 70.47, "moment_width": moment}
    check = check_of(pad(2.65, None, 0.4, [clay(75)], load=load))
    assert check.value("effective_width") == approx(2.29, rel=0.006)
    assert check.value("inclination_cohesion") == approx(0.88, rel=0.006)
    deepened = 1.07 * check.value("cohesion_term") + check.value("overburden_term")
    assert deepened == approx(370.19, rel=0.006)


def test_sachpazis_strip_under_an_inclined_load():
    """The source takes m for a metre's length, and no shape factors."""
    width = 0.8 - 2 * 0.138647
    at = Footprint(width=width, length=1.0, normal=165.6, shear_width=13.5)
    terms = frictional_terms(Formula(), at, math.radians(25), 17.0)
    assert at.exponent == approx(1.657, rel=0.002)
    assert terms.inclination == approx((0.87, 0.882, 0.817), rel=0.002)
    loads = (17.0, 8.0, 20.0 * width / 2)
    assert np.sum(np.prod([loads, terms.capacity, terms.inclination], axis=0)) == approx(
        420, rel=0.002
    )


def test_htw_dresden_exercise_13():
    """DIN 4017 leaves the cohesion out of the inclination factors."""
    width = 1.5 - 2 * 0.362217
    at = Footprint(width=width, normal=170.337, shear_width=40.877)
    terms = frictional_terms(Formula(), at, math.radians(30), 0.0)
    assert terms.inclination == approx((0.553, 0.578, 0.439), rel=0.002)
    pressure = sum(load * terms.multiplier(n) for n, load in enumerate((12, 20, 10 * width / 2)))
    assert pressure * width == approx(346.622, rel=0.002)


def test_terzaghis_factors_as_das_tabulates_them():
    at, formula = Footprint(width=1.0), Formula("terzaghi")
    nc, nq, weight = frictional_terms(formula, at, np.radians(np.arange(5, 55, 5)), 0.0).capacity
    assert nc == approx(
        [7.34, 9.61, 12.86, 17.69, 25.13, 37.16, 57.75, 95.66, 172.28, 347.5], rel=0.003
    )
    assert nq == approx(
        [1.64, 2.69, 4.45, 7.44, 12.72, 22.46, 41.44, 81.27, 173.28, 415.14], rel=0.003
    )
    assert weight[[3, 5, 7]] == approx([3.64, 19.13, 115.31])
    assert frictionless_terms(formula, at, 10.0).capacity[:2] == approx((5.7, 1.0), rel=0.003)


def test_terzaghis_own_weight_factors():
    formula = Formula("terzaghi", terzaghi_weight_factor="original")
    terms = frictional_terms(formula, Footprint(width=1.0), np.radians(np.arange(5, 50, 5)), 0.0)
    published = [0.5, 1.2, 2.5, 5.0, 9.7, 19.7, 42.4, 100.4, 297.5]
    assert terms.capacity[2] == approx(published, rel=0.045)
