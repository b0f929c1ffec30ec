"""Bearing on uniform ground, against closed forms written out here."""

import math
from math import atan, exp, pi, radians, sin, sqrt, tan

import pytest
from pytest import approx
from support.foundation_models import SAND, check_of, clay, pad, table_of, ultimate, working_faults
from support.single_steps import verify_pad

from freecad_retwall.model.assumptions import BEARING_METHODS
from freecad_retwall.model.errors import InputError

TAN = tan(radians(30))
NQ = 3 * exp(pi * TAN)
NC, NG = (NQ - 1) / TAN, 2 * (NQ - 1) * TAN
SILT = SAND | {"cohesion": 10.0, "rock_quality": 60.0}
LEANING = {"vertical": 600.0, "horizontal": 90.0, "moment_width": 120.0}
AWKWARD = {"base": {"inclination": 5.0}, "embedment": {"depth": 1.0, "slope": 10.0}}


def test_hansen_with_every_factor():
    tilt, width = radians(5), 2 / math.cos(radians(5))
    normal = 600 * math.cos(tilt) + 90 * sin(tilt)
    shear = 90 * math.cos(tilt) - 600 * sin(tilt)
    side = width - 2 * 120 / normal
    area, aspect, deep = side * 4, side / 4, 1 / width
    share = shear / (normal + area * 10 / TAN)
    iq, ig = (1 - 0.5 * share) ** 5, (1 - (0.7 - 5 / 450) * share) ** 5
    ground = (1 - 0.5 * tan(radians(10))) ** 5
    cohesion = 10 * NC * (1 + aspect * NQ / NC) * (1 + 0.4 * deep) * (iq - (1 - iq) / (NQ - 1))
    overburden = 18 * NQ * (1 + aspect * iq * TAN) * (1 + 0.5 * TAN * deep) * iq
    weight = 9 * side * 1.5 * (NQ - 1) * TAN * (1 - 0.4 * aspect * ig) * ig
    expected = cohesion * (1 - 5 / 147) * (1 - 10 / 147) + ground * (
        overburden * exp(-2 * tilt * TAN) + weight * exp(-2.7 * tilt * TAN)
    )
    found = ultimate(2, 4, layers=[SILT], method="hansen", load=LEANING, **AWKWARD)
    assert found == approx(expected, rel=2e-4)


def test_hansens_exponent_may_be_three():
    load, options = {"vertical": 200.0, "horizontal": 40.0}, {"hansen_exponent": 3}
    found = ultimate(method="hansen", load=load, bearing=options)
    assert found == approx(18 * 1.5 * (NQ - 1) * TAN * 0.86**3)


def test_modified_hansen_takes_annex_ds_weight_and_shape_factors():
    found = ultimate(2, 4, 1, method="modified-hansen", bearing={"depth_factors": False})
    assert found == approx(18 * NQ * 1.25 + 18 * NG * 0.8)


def test_meyerhof_squares_his_inclination_factors():
    load = {"vertical": 500.0, "horizontal": 500 * tan(radians(9))}
    gain = (1 + 0.1 * 3 * 0.5) * (1 + 0.1 * sqrt(3) * 0.5)
    expected = gain * (18 * NQ * 0.9**2 + 18 * (NQ - 1) * tan(radians(42)) * 0.7**2)
    assert ultimate(2, 4, 1, method="meyerhof", load=load) == approx(expected)


@pytest.mark.parametrize(
    ("method", "options", "multiplier"),
    [
        ("ec7", {}, 1.1 * (1 + sqrt(0.75)) / 2),
        ("vesic", {}, 1 + 0.1 + 0.2 - 5 / 3 * 0.25 / (pi + 2)),
        ("vesic", {"vesic_undrained": "product"}, 1.1 * 1.2 * (1 - 5 / 3 * 0.25 / (pi + 2))),
        ("hansen", {}, 1.2 + 0.1 * (1 + sqrt(0.75)) / 2 - (1 - sqrt(0.75)) / 2),
    ],
)
def test_undrained_forms_under_an_inclined_load(method, options, multiplier):
    load = {"vertical": 500.0, "horizontal": 100.0}
    found = ultimate(2, 4, 1, [clay(50)], method, load=load, bearing=options)
    assert found == approx((pi + 2) * 50 * multiplier + 18)


def test_froehlichs_load_is_where_the_ground_first_yields():
    """Found here from the elastic principal stresses under a strip, at the surface's limit."""
    pressure, overburden, sine = ultimate(2, None, 1, [SILT], "froehlich"), 18.0, 0.5
    angles = [n * pi / 2000 for n in range(1, 2000)]
    net = (pressure - overburden) / pi
    margins = [(net * a + overburden + 10 / TAN) * sine - net * sin(a) for a in angles]
    assert min(margins) == approx(0, abs=1e-3)
    assert ultimate(2, None, 1, [clay(40)], "froehlich") == approx(pi * 40 + 18)


def test_rock_is_reduced_by_the_square_of_its_rqd():
    expected = (10 * 45 * 1.15 + 18 * 27 + 18 * 28 * 0.9) * 0.36
    assert ultimate(2, 4, 1, [SILT], "rock") == approx(expected)


@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"method": "rock"}, "foundation[1].rock_quality"),
        ({"bearing": {"local_shear": "interpolated"}}, "foundation[1].relative_density"),
    ],
)
def test_a_missing_parameter_is_named_and_fails(inputs, field):
    check = check_of(pad(**inputs))
    assert not check.ok and field in check.reason


@pytest.mark.parametrize(
    ("level", "overburden", "weight"),
    [
        (-2.5, 18.0, 18.0),
        (-1.0, 18.0, 14.095),
        (0.0, 18.0, 10.19),
        (0.5, 14.095, 10.19),
        (3.0, 10.19, 10.19),
    ],
)
def test_water_at_any_depth(level, overburden, weight):
    layers = [SAND | {"saturated_unit_weight": 20.0}]
    check = check_of(pad(2, None, 1, layers, water={"behind": level}))
    assert check.value("ultimate_pressure") == approx(overburden * NQ + weight * NG)
    assert check.demand == approx(200 - 9.81 * 2 * max(level, 0))


def test_an_undrained_check_is_in_total_stress():
    check = check_of(pad(2, None, 1, [clay(50)], water={"behind": 1.0}))
    assert check.value("ultimate_pressure") == approx((pi + 2) * 50 + 18)
    assert check.demand == approx(200)


@pytest.mark.parametrize(("strength", "expected"), [(30, 30 * (pi + 2)), (300, 18 * NG)])
def test_both_strengths_are_checked_where_both_are_given(strength, expected):
    assert ultimate(layers=[SAND | clay(strength)]) == approx(expected)


@pytest.mark.parametrize(
    ("sides", "overburden"),
    [
        ({"back_depth": 0.5}, 9.0),
        ({"back_depth": 3.0}, 18.0),
        ({"front_surcharge": 20.0}, 18.0),
        ({"front_surcharge": 20.0, "back_surcharge": 5.0}, 23.0),
    ],
)
def test_the_lesser_overburden_of_the_two_sides_counts(sides, overburden):
    assert ultimate(depth=1, sides=sides) == approx(overburden * NQ + 18 * NG)


def test_annex_d_takes_vesics_ground_factor_on_a_slope():
    ground = {"depth": 1.0, "slope": 12.0}
    assert ultimate(embedment=ground) == approx(18 * (NQ + NG) * (1 - tan(radians(12))) ** 2)
    on_clay = 50 * (pi + 2 - 2 * radians(12)) + 18 - 18 * 2 * sin(radians(12))
    assert ultimate(layers=[clay(50)], embedment=ground) == approx(on_clay)


def test_a_slope_that_cannot_stand_fails():
    assert "steeper" in check_of(pad(embedment={"depth": 2.0, "slope": 32.0})).reason


@pytest.mark.parametrize(
    ("layer", "choice", "share"),
    [
        (SAND, "full", 2 / 3),
        (SAND | {"relative_density": 15.0}, "interpolated", 2 / 3),
        (SAND | {"relative_density": 45.0}, "interpolated", 5 / 6),
        (SAND | {"relative_density": 80.0}, "interpolated", 1.0),
    ],
)
def test_local_shear_reduces_the_tangent(layer, choice, share):
    check = check_of(pad(layers=[layer], bearing={"local_shear": choice}))
    assert radians(check.value("friction_angle")) == approx(atan(share * TAN))


def test_local_shear_in_clay_goes_by_its_strength():
    found = ultimate(layers=[clay(62.5)], bearing={"local_shear": "interpolated"})
    assert found == approx(62.5 * 5 / 6 * (pi + 2))


@pytest.mark.parametrize(
    ("strength", "expected"), [(85, 85 * (pi + 2)), (90, 450), (150, 100 * (pi + 2))]
)
def test_strength_is_reduced_above_450_kpa_but_never_below_a_weaker_soils(strength, expected):
    check = check_of(pad(layers=[clay(strength)], bearing={"high_pressure_reduction": True}))
    assert check.value("ultimate_pressure") == approx(expected)
    assert working_faults(check) == []


@pytest.mark.parametrize("method", BEARING_METHODS)
@pytest.mark.parametrize("layer", [SILT, clay(80, rock_quality=50.0)])
def test_width_and_length_are_not_swapped(method, layer):
    """A rectangle turned a quarter turn with its loads keeps its capacity; without them, not."""
    across = {"vertical": 900.0, "horizontal": 80.0, "moment_width": 200.0}
    along = {"vertical": 900.0, "horizontal_length": 80.0, "moment_length": 200.0}
    plain, turned, crosswise = (
        check_of(pad(*sides, 1.0, [layer], method, load=load))
        for sides, load in (((1.5, 4), across), ((4, 1.5), along), ((1.5, 4), along))
    )
    assert plain.value("effective_width") == approx(1.5 - 4 / 9)
    assert turned.resistance == approx(plain.resistance)
    assert crosswise.resistance > 1.15 * plain.resistance


def test_the_lesser_effective_side_is_the_width_whichever_way_it_lies():
    load = {"vertical": 1000.0, "moment_length": 750.0, "moment_width": -100.0}
    check = check_of(pad(2, 3, load=load))
    assert check.resistance == approx(1.8 * 1.5 * 9 * 1.5 * NG * (1 - 0.3 * 1.5 / 1.8))


@pytest.mark.parametrize("method", BEARING_METHODS)
@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"moment_width": 200.0}, "outside the base"),
        ({"moment_width": -5000.0}, "outside the base"),
        ({"moment_length": 310.0}, "outside the base"),
        ({"moment_width": 900.0, "moment_length": 900.0}, "outside the base"),
        ({"horizontal": 180.0}, "too inclined"),
        ({"horizontal_length": -180.0}, "too inclined"),
    ],
)
def test_no_capacity_is_never_read_as_no_demand(method, load, words):
    check = check_of(pad(2, 3, 5, [SILT], method, load={"vertical": 200.0, **load}))
    assert not check.ok and check.safety_factor == 0 and words in check.reason
    assert working_faults(check) == []


def test_a_lifted_base_fails():
    result = verify_pad(pad(further_load=[{"vertical": -300.0}]))
    assert all("lifted" in result.checks[name].reason for name in ("bearing", "sliding"))


def test_undrained_shear_beyond_the_effective_areas_strength_fails():
    load = {"vertical": 100.0, "horizontal": 51.0, "moment_width": 50.0}
    assert "too inclined" in check_of(pad(layers=[clay(50)], load=load)).reason


def test_a_methods_name_in_capitals_is_that_method_and_an_unknown_one_is_refused():
    assert ultimate(method="Vesic") == approx(18 * 2 * (NQ + 1) * TAN)
    with pytest.raises(InputError, match=r"assumptions\.bearing"):
        pad(method="vesik")


@pytest.mark.parametrize("method", BEARING_METHODS)
def test_zero_friction_gives_the_undrained_form_and_no_nan(method):
    drained = {"unit_weight": 18.0, "friction_angle": 0.0, "cohesion": 80.0, "rock_quality": 90.0}
    found = ultimate(2, 3, 1, [drained], method, load=LEANING)
    assert found == approx(ultimate(2, 3, 1, [clay(80, rock_quality=90.0)], method, load=LEANING))
    assert 150 < found < 700


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"method": "terzaghi", "depth": 2.5}, "depth of 1 B"),
        ({"method": "hansen", "depth": 8.5}, "depth of 4 B"),
        ({"method": "terzaghi", "load": LEANING}, "vertical loads"),
        ({"method": "meyerhof", **AWKWARD}, "level base"),
        ({"layers": [SAND | {"relative_density": 10.0}]}, "local shear"),
    ],
)
def test_a_method_warns_outside_its_range(inputs, words):
    assert any(words in w for w in verify_pad(pad(**inputs), quick=True).findings.warnings)
    assert not verify_pad(pad(depth=1, method=inputs.get("method", "ec7")), True).findings.warnings


def test_the_table_of_methods_is_what_each_gives_when_it_is_chosen():
    inputs = {"layers": [SILT], "load": LEANING}
    rows = table_of(verify_pad(pad(2, 3, 1, **inputs)).findings, "bearing_methods").rows
    chosen = [ultimate(2, 3, 1, method=method, **inputs) for method in BEARING_METHODS]
    assert [row[4] for row in rows] == approx(chosen)


def test_capacity_is_plotted_against_width_and_depth():
    plots = {plot.name: plot.curves[0].points for plot in verify_pad(pad(depth=1)).findings.plots}
    for width, pressure in plots["bearing_against_width"]:
        assert pressure == approx(18 * NQ + 9 * width * NG)
    for depth, pressure in plots["bearing_against_depth"]:
        assert pressure == approx(18 * depth * NQ + 18 * NG)


@pytest.mark.parametrize("method", BEARING_METHODS)
@pytest.mark.parametrize("layer", [SILT, clay(90, rock_quality=50.0)])
@pytest.mark.parametrize(
    "inputs",
    [
        {},
        {"length": 3.0, "depth": 2.5, "bearing": {"vesic_undrained": "product"}},
        {"length": 3.0, "load": LEANING, "water": {"behind": 0.5}, "code": "EC7-DA1", **AWKWARD},
        {
            "depth": 1.0,
            "seismic": {"amax": 0.15},
            "bearing": {"seismic_reduction": "paolucci-pecker-all", "local_shear": "full"},
        },
        {"seismic": {"amax": 0.2}, "bearing": {"seismic_reduction": "sano"}, "code": "NTC2018"},
    ],
)
def test_a_calculator_follows_the_working_to_the_resistance(method, layer, inputs):
    result = verify_pad(pad(layers=[layer], method=method, **inputs), quick=True)
    assert [
        working_faults(check) for check in result.checks.values() if working_faults(check)
    ] == []
    assert result.checks["bearing"].values[-1].value == approx(result.checks["bearing"].resistance)
