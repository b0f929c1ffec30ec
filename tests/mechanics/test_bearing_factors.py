"""Every factor of every bearing formula, against its printed form, on a base that has them all.

The forms are those of EN 1997-1 annex D and of the manual of Program Geo's QSB, 1.2.
"""

from dataclasses import replace
from math import atan, degrees, exp, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics import bearing_factors
from freecad_retwall.mechanics.bearing_factors import (
    Footprint,
    Formula,
    frictional_terms,
    frictionless_terms,
)

PHI, COHESION, STRENGTH, TILT, SLOPE = radians(28), 12.0, 60.0, radians(7), radians(11)
BASE = Footprint(
    width=2.0,
    length=5.0,
    normal=900.0,
    shear_width=120.0,
    shear_length=90.0,
    depth_ratio=0.7,
    tilt=TILT,
    slope=SLOPE,
)
ASPECT, SHEAR, AREA = 0.4, 150.0, 10.0
KP = tan(pi / 4 + PHI / 2) ** 2
NQ = exp(pi * tan(PHI)) * KP
NC = (NQ - 1) / tan(PHI)
M = 2.4 / 1.4 * 0.8**2 + 4.5 / 3.5 * 0.6**2  # mB sin² θ + mL cos² θ
LOAD_RATIO = SHEAR / (900 + AREA * COHESION / tan(PHI))
LEANING = (1 - degrees(atan(SHEAR / 900)) / 90) ** 2
HANSEN_DEPTH = (1 + 0.4 * 0.7, 1 + 2 * tan(PHI) * (1 - sin(PHI)) ** 2 * 0.7, 1)


def on_cohesion(on_overburden):
    return on_overburden - (1 - on_overburden) / (NC * tan(PHI))


IQ, BQ, GQ = (1 - LOAD_RATIO) ** M, (1 - TILT * tan(PHI)) ** 2, (1 - tan(SLOPE)) ** 2
SQ = 1 + ASPECT * sin(PHI)
ANNEX_D = {
    "capacity": (NC, NQ, 2 * (NQ - 1) * tan(PHI)),
    "shape": ((SQ * NQ - 1) / (NQ - 1), SQ, 1 - 0.3 * ASPECT),
    "depth": (1, 1, 1),
    "inclination": (on_cohesion(IQ), IQ, (1 - LOAD_RATIO) ** (M + 1)),
    "base": (on_cohesion(BQ), BQ, BQ),
    "ground": (on_cohesion(GQ), GQ, GQ),
}
VESIC = ANNEX_D | {
    "capacity": (NC, NQ, 2 * (NQ + 1) * tan(PHI)),
    "shape": (1 + NQ / NC * ASPECT, 1 + ASPECT * tan(PHI), 1 - 0.4 * ASPECT),
    "depth": HANSEN_DEPTH,
    "base": (1 - 7 / 147.3, BQ, BQ),
    "ground": (1 - 11 / 147.3, GQ, GQ),
}
HANSEN_IQ, HANSEN_IG = (1 - 0.5 * LOAD_RATIO) ** 5, (1 - (0.7 - 7 / 450) * LOAD_RATIO) ** 5
HANSEN = {
    "capacity": (NC, NQ, 1.5 * (NQ - 1) * tan(PHI)),
    "shape": (VESIC["shape"][0], 1 + ASPECT * HANSEN_IQ * tan(PHI), 1 - 0.4 * ASPECT * HANSEN_IG),
    "depth": HANSEN_DEPTH,
    "inclination": (on_cohesion(HANSEN_IQ), HANSEN_IQ, HANSEN_IG),
    "base": (1 - 7 / 147.3, exp(-2 * TILT * tan(PHI)), exp(-2.7 * TILT * tan(PHI))),
    "ground": (1 - 11 / 147.3, *[(1 - 0.5 * tan(SLOPE)) ** 5] * 2),
}
TERZAGHI_NQ = exp((1.5 * pi - PHI) * tan(PHI)) / (1 - sin(PHI))
TERZAGHI_SHAPE = (1 + 0.3 * ASPECT, 1, 1 - 0.2 * ASPECT)
CRITICAL = pi / (1 / tan(PHI) - (pi / 2 - PHI))
FRICTIONAL = {
    "ec7": ANNEX_D,
    "vesic": VESIC,
    "hansen": HANSEN,
    "modified-hansen": HANSEN
    | {"capacity": ANNEX_D["capacity"], "shape": (HANSEN["shape"][0], SQ, HANSEN["shape"][2])},
    "meyerhof": ANNEX_D
    | {
        "capacity": (NC, NQ, (NQ - 1) * tan(1.4 * PHI)),
        "shape": (1 + 0.2 * KP * ASPECT, *[1 + 0.1 * KP * ASPECT] * 2),
        "depth": (1 + 0.2 * sqrt(KP) * 0.7, *[1 + 0.1 * sqrt(KP) * 0.7] * 2),
        "inclination": (LEANING, LEANING, (1 - atan(SHEAR / 900) / PHI) ** 2),
    },
    "terzaghi": ANNEX_D
    | {"capacity": ((TERZAGHI_NQ - 1) / tan(PHI), TERZAGHI_NQ, 13.7), "shape": TERZAGHI_SHAPE},
    "froehlich": ANNEX_D | {"capacity": (CRITICAL / tan(PHI), CRITICAL + 1, 0), "shape": (1, 1, 1)},
    "rock": ANNEX_D | {"capacity": (5 * KP**2, KP**3, KP**3 + 1), "shape": TERZAGHI_SHAPE},
}


def multipliers(terms):
    return [float(terms.multiplier(term)) for term in range(3)]


@pytest.mark.parametrize("name", FRICTIONAL)
def test_each_factor_in_frictional_soil_is_the_printed_one(name):
    terms, printed = frictional_terms(Formula(name), BASE, PHI, COHESION), FRICTIONAL[name]
    for group, factors in printed.items():
        assert getattr(terms, group) == approx(factors, rel=1e-5), group
    assert multipliers(terms) == approx(np.prod(list(printed.values()), axis=0), rel=1e-5)


USED, NC0, ON_SLOPE = SHEAR / (AREA * STRENGTH), pi + 2, -2 * sin(SLOPE)
IC, BC, GC = (1 + sqrt(1 - USED)) / 2, 1 - 7 / 147.3, 1 - 11 / 147.3
ADDED = 1 + 0.4 * 0.7 - (7 + 11) / 147.3


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Formula(), (NC0 * 1.08 * IC * BC * GC, 1, ON_SLOPE)),
        (Formula("terzaghi"), (5.7124 * 1.12 * IC * BC * GC, 1, ON_SLOPE)),
        (Formula("rock"), (5 * 1.12 * IC * BC * GC, 1, ON_SLOPE)),
        (Formula("froehlich"), (pi * IC * BC * GC, 1, ON_SLOPE)),
        (Formula("meyerhof"), (NC0 * 1.08 * 1.14 * LEANING * BC * GC, LEANING, ON_SLOPE)),
        (
            Formula("vesic", vesic_additive=False),
            ((NC0 - M * USED) * 1.08 * 1.28 * BC * GC, 1, ON_SLOPE),
        ),
        (Formula("vesic"), (NC0 * (ADDED + 0.08) - M * USED, 1, ON_SLOPE)),
        (Formula("hansen"), (NC0 * (ADDED + 0.08 * IC - (1 - IC)), 1, 0)),
    ],
)
def test_each_term_in_undrained_clay_is_the_printed_one(formula, expected):
    assert multipliers(frictionless_terms(formula, BASE, STRENGTH)) == approx(expected, rel=1e-4)


def test_kumbhojkars_weight_factor_at_every_degree_as_das_tabulates_it():
    published = """0.01 0.04 0.06 0.1 0.14 0.2 0.27 0.35 0.44 0.56 0.69 0.85 1.04 1.26 1.52 1.82
        2.18 2.59 3.07 3.64 4.31 5.09 6 7.08 8.34 9.84 11.6 13.7 16.18 19.13 22.65 26.87 31.94
        38.04 45.41 54.36 65.27 78.61 95.03 115.31 140.51 171.99 211.56 261.6 325.34 407.11 512.84
        650.67 831.99 1072.8"""
    terms = frictional_terms(Formula("terzaghi"), BASE, np.radians(np.arange(51)), 0.0)
    assert terms.capacity[2] == approx(np.array([0, *published.split()], dtype=float), abs=1e-4)


def test_terzaghis_formula_may_take_meyerhofs_weight_factor():
    formula = Formula("terzaghi", terzaghi_weight_factor="meyerhof")
    assert frictional_terms(formula, BASE, PHI, 0.0).capacity[2] == approx(
        (NQ - 1) * tan(1.4 * PHI)
    )


def test_terzaghis_own_weight_factor_comes_from_his_passive_coefficient():
    formula = Formula("terzaghi", terzaghi_weight_factor="original")
    found = frictional_terms(formula, BASE, np.radians([10, 20, 30, 40, 45]), 0.0).capacity[2]
    assert found == approx([1.2, 5.0, 19.7, 100.4, 297.5], rel=0.003, abs=0.05)


def test_meyerhofs_gains_fade_below_ten_degrees():
    terms = frictional_terms(Formula("meyerhof"), BASE, radians(4), COHESION)
    assert terms.shape[1] == approx(1 + 0.4 * 0.1 * tan(radians(47)) ** 2 * ASPECT)
    assert terms.inclination[2] == 0  # the load leans by more than φ


@pytest.mark.parametrize(("depth_ratio", "measure"), [(1.0, 1.0), (1.2, atan(1.2)), (3, atan(3))])
def test_deeper_than_the_width_the_depth_counts_by_its_arctangent(depth_ratio, measure):
    terms = frictional_terms(Formula("hansen"), replace(BASE, depth_ratio=depth_ratio), PHI, 0.0)
    assert terms.depth[0] == approx(1 + 0.4 * measure)


@pytest.mark.parametrize("name", ["vesic", "hansen", "meyerhof"])
def test_a_plain_strip_at_the_surface_has_only_its_capacity_factors(name):
    terms = frictional_terms(Formula(name), Footprint(width=2.0), PHI, COHESION)
    assert multipliers(terms) == approx(FRICTIONAL[name]["capacity"])


def test_a_strips_shear_is_across_it_and_per_metre():
    strip = Footprint(width=2.0, normal=200.0, shear_width=50.0)
    left = 1 - 50 / (200 + 2 * COHESION / tan(PHI))
    assert frictional_terms(Formula(), strip, PHI, COHESION).inclination[1:] == approx(
        (left**2, left**3)
    )


@pytest.mark.parametrize("name", ["ec7", "hansen"])
def test_a_load_that_lies_almost_flat_leaves_nothing(name):
    flat = replace(BASE, normal=10.0)
    assert multipliers(frictional_terms(Formula(name), flat, PHI, 0.0)) == [0, 0, 0]


def test_undrained_factors_stop_at_the_shear_that_slides_the_base():
    assert frictionless_terms(Formula(), BASE, 5.0).inclination[0] == approx(0.5)
    steep = Footprint(width=1.0, shear_width=50.0, tilt=1.0, slope=1.0)
    assert frictionless_terms(Formula("hansen"), steep, 50.0).multiplier(0) == 0


def test_the_capacity_factors_tend_to_prandtls_without_friction():
    assert bearing_factors.capacity_factors(0.0) == approx((pi + 2, 1), rel=1e-5)


@pytest.mark.parametrize(("kh", "left"), [(0.15, 1 - 0.15 / tan(PHI)), (0.6, 0.0)])
def test_paolucci_and_peckers_reductions(kh, left):
    assert bearing_factors.paolucci_pecker(PHI, kh) == approx((1 - 0.32 * kh, left**0.35))


def test_sanos_loss_of_friction():
    assert bearing_factors.sano_reduction(sqrt(2) * tan(radians(10))) == approx(radians(10))


@pytest.mark.parametrize(("density", "share"), [(5, 2 / 3), (20, 2 / 3), (45, 5 / 6), (90, 1)])
def test_strength_rises_from_two_thirds_in_local_shear_to_the_whole(density, share):
    assert bearing_factors.general_shear_share(density, 20, 70) == approx(share)
