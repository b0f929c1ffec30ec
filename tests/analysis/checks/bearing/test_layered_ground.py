"""Bearing on layers."""

from math import pi, radians, sin, tan

import pytest
from pytest import approx
from support.foundation_models import SAND, check_of, clay, pad, table_of, ultimate, working_faults
from support.single_steps import verify_pad

from freecad_retwall.mechanics.layered_bearing import two_clay_factor

DENSE = {"unit_weight": 18.0, "friction_angle": 38.0}


def thick(layer, thickness):
    return layer | {"thickness": thickness}


def test_a_soft_clay_just_below_the_wedge_is_found():
    """Brown and Meyerhof: Nc = 1.5 × 0.6 + 5.14 × 0.2, where the first clay alone gives 514."""
    assert ultimate(layers=[thick(clay(100), 1.2), clay(20)]) == approx(193, abs=0.5)


def test_the_factor_on_a_stiffer_clay_is_the_harmonic_mean():
    assert two_clay_factor(2.0, 0.25) == approx(2 * 6.14 * 8.54 / (6.14 + 8.54))


@pytest.mark.parametrize("choice", ["automatic", "averaged"])
def test_a_thin_soft_clay_squeezes_out(choice):
    layers = [thick(clay(20), 0.5), clay(100)]
    assert ultimate(depth=1, layers=layers, bearing={"layers": choice}) == approx(4 * 20 + 18)


@pytest.mark.parametrize("choice", ["at-rest", "passive"])
def test_sand_punches_into_clay(choice):
    sine = sin(radians(38))
    coefficient = 1 - sine if choice == "at-rest" else (1 + sine) / (1 - sine)
    stress_integral = 18 * 1.0 + 18 * 1.0**2 / 2
    on_sides = 2 * (2 + 3) * stress_integral * coefficient * tan(radians(38)) / (2 * 3)
    expected = 30 * (pi + 2) * (1 + 0.2 * 2 / 3) + 18 + on_sides
    layers, options = [thick(DENSE, 1.0), clay(30)], {"punching_coefficient": choice}
    assert ultimate(2, 3, 1, layers, bearing=options) == approx(expected)


def test_soft_clay_is_found_deeper_than_two_widths():
    assert ultimate(1, None, 1, [thick(DENSE, 2.2), clay(15)]) < ultimate(1, None, 1, [DENSE]) / 3


def test_capacity_has_no_step_where_punching_gives_way_to_the_spread():
    above, below = (ultimate(1, 1, 1, [thick(DENSE, depth), clay(15)]) for depth in (1.999, 2.001))
    assert below == approx(above, rel=0.01)


def test_c_and_phi_are_averaged_over_the_wedge():
    wedge = tan(radians(45 + 19))
    share = 0.8 / wedge
    mean = SAND | {"friction_angle": 38 * share + 30 * (1 - share), "cohesion": 5 * (1 - share)}
    layers = [thick(DENSE, 0.8), SAND | {"cohesion": 5.0}]
    rows = dict(table_of(verify_pad(pad(depth=1, layers=layers)).findings, "bearing_layers").rows)
    assert rows["Averaged c and φ"] == approx(ultimate(depth=1, layers=[mean]))


def test_stronger_ground_below_counts_only_on_request():
    layers, alone = [thick(SAND, 0.5), DENSE], ultimate()
    assert ultimate(layers=layers) == approx(alone)
    gained = ultimate(layers=layers, bearing={"layers": "averaged"})
    assert 1.2 * alone < gained < ultimate(layers=[DENSE])


def test_an_average_never_exceeds_the_stronger_soil():
    cohesive = {"unit_weight": 18.0, "friction_angle": 5.0, "cohesion": 120.0}
    found = ultimate(0.5, layers=[thick(cohesive, 0.12), DENSE], bearing={"layers": "averaged"})
    assert found <= max(ultimate(0.5, layers=[soil]) for soil in (cohesive, DENSE)) * (1 + 1e-9)


def test_the_weakest_soil_alone_may_be_chosen():
    layers = [thick(DENSE, 3.0), clay(20)]
    assert ultimate(layers=layers, bearing={"layers": "weakest"}) == approx(20 * (pi + 2))


@pytest.mark.parametrize("soil", [SAND, clay(40)])
def test_splitting_a_layer_changes_nothing(soil):
    split = [thick(soil, 0.2), thick(soil, 0.5), thick(soil, 0.8), clay(25)]
    assert ultimate(2, 3, 1, split) == approx(ultimate(2, 3, 1, [thick(soil, 1.5), clay(25)]))
    assert ultimate(2, 3, 1, [thick(soil, 0.2), soil]) == approx(ultimate(2, 3, 1, [soil]))


@pytest.mark.parametrize("crust", [DENSE, clay(120)])
def test_capacity_rises_from_the_soft_clays_to_the_crusts_as_the_crust_thickens(crust):
    depths = (0.01, 0.3, 1.0, 2.0, 3.9, 4.1, 8.0, 30.0)
    found = [ultimate(2, 3, 1, [thick(crust, depth), clay(20)]) for depth in depths]
    assert found == sorted(found)
    assert found[0] == approx(ultimate(2, 3, 1, [clay(20)]), rel=0.02)
    assert found[-1] == approx(ultimate(2, 3, 1, [crust]))


def test_a_footing_slides_on_a_soft_clay_just_under_it_but_not_on_a_deep_one():
    load = {"vertical": 200.0, "horizontal": 90.0}
    assert "layer 2" in check_of(pad(layers=[thick(DENSE, 0.1), clay(25)], load=load)).reason
    assert not check_of(pad(layers=[thick(DENSE, 3.0), clay(10)], load=load)).reason


@pytest.mark.parametrize("length", [None, 3.0])
@pytest.mark.parametrize("method", ["ec7", "hansen", "meyerhof"])
@pytest.mark.parametrize(
    "layers",
    [
        [thick(clay(100), 1.2), clay(40)],
        [thick(clay(40), 0.3), clay(100)],
        [thick(DENSE, 1.0), clay(30)],
        [thick(DENSE, 4.5), clay(4)],
        [thick(DENSE, 1.2), SAND],
        [thick(SAND, 0.4), thick(DENSE, 0.4), SAND | {"friction_angle": 18.0}],
    ],
)
def test_a_calculator_follows_the_working_on_layers(length, method, layers):
    load = {"vertical": 200.0, "horizontal": 20.0, "moment_width": 20.0}
    assert working_faults(check_of(pad(2, length, 1, layers, method, load=load))) == []
