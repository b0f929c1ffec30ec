"""Sections at the ends of their formulas' ranges, against statics and sums over thin fibres."""

import math

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics import concrete_shear, plain_section
from freecad_retwall.mechanics.bond import Bond, least_gap
from freecad_retwall.mechanics.concrete_bending import bending_resistance, required_steel
from freecad_retwall.mechanics.cracked_section import (
    Stresses,
    crack_width,
    cracked_stresses,
    peak_stress,
    steel_for_stress,
)
from freecad_retwall.mechanics.round_section import (
    Round,
    allowable_domains,
    moment_resistance,
    ultimate_domains,
)
from freecad_retwall.mechanics.working import Working

FCD, FYD = 15e3, 435e3
LAYERS = [(0.003, 0.45), (0.001, 0.06)]
FIBRES = (np.arange(4000) + 0.5) / 4000


def parabola_rectangle(strain):
    return FCD * (1 - (1 - np.clip(strain / 0.002, 0, 1)) ** 2)


def rectangle_at_failure(x, layers=LAYERS):
    """N and M of a section 0.8 m wide and 0.5 m thick, with 3.5 ‰ on its face."""
    depths = 0.5 * FIBRES
    forces = parabola_rectangle(0.0035 * (1 - depths / x)) * 0.8 * 0.5 / len(FIBRES)
    for area, depth in layers:
        forces = np.append(forces, area * np.clip(700e3 * (1 - depth / x), -FYD, FYD))
        depths = np.append(depths, depth)
    return forces.sum(), forces @ (0.25 - depths)


@pytest.mark.parametrize("x", [0.02, 0.035, 0.04, 0.1, 0.15, 0.17, 0.27, 0.29, 0.46, 0.499])
def test_a_rectangle_resists_what_its_fibres_do_as_each_layer_yields(x):
    normal, moment = rectangle_at_failure(x)
    found = bending_resistance(0.5, LAYERS, normal, 0.8 * FCD, FYD)
    assert (found.resistance, found.neutral_axis) == approx((moment, x), rel=1e-4)


def test_a_wholly_compressed_rectangle_runs_straight_to_its_squash_load():
    start = np.array(rectangle_at_failure(0.5))
    squash = np.array([FCD * 0.4 + 400e3 * 0.004, 400e3 * (0.001 * 0.19 - 0.003 * 0.2)])
    normal, moment = np.transpose([start + share * (squash - start) for share in (0.3, 0.99)])
    found = bending_resistance(0.5, LAYERS, np.append(normal, squash[0] + 1), 0.8 * FCD, FYD)
    assert found.resistance == approx([*moment, -np.inf], rel=1e-4)


def test_steel_is_asked_for_only_up_to_the_depth_at_which_it_yields():
    def needed(x, area=0.004):
        normal, moment = rectangle_at_failure(x, [(area, 0.45)])
        return required_steel(moment, normal, 0.5, 0.45, 0.8 * FCD, FYD)

    balanced = 0.45 * 3.5 / (3.5 + 435 / 200)
    assert needed(0.99 * balanced) == approx(0.004, rel=1e-4)
    assert needed(1.01 * balanced) == np.inf
    assert required_steel(0.0, 0.0, 0.5, 0.45, FCD, FYD) == 0
    assert required_steel(10.0, 4000.0, 0.5, 0.45, FCD, FYD) == 0
    assert required_steel(900.0, 6000.0, 0.5, 0.45, FCD, FYD) == np.inf


def circle(stress_in_concrete, stress_in_steel, turn):
    """N and M of a pile 0.8 m wide with six bars of 5 cm² on a radius of 0.3 m."""
    depths = 0.8 * FIBRES
    concrete = stress_in_concrete(depths) * 2 * np.sqrt(depths * (0.8 - depths)) * 0.8 / len(FIBRES)
    levers = 0.3 * np.cos(np.radians(np.arange(turn, 360, 60)))
    steel = 5e-4 * stress_in_steel(0.4 - levers)
    return concrete.sum() + steel.sum(), concrete @ (0.4 - depths) + steel @ levers


@pytest.mark.parametrize("x", [0.016, 0.08, 0.4, 0.8, 0.88, 1.0, 1.2, 1.6, 2.4, 4.8])
def test_a_pile_resists_what_its_fibres_do_with_its_cage_turned_either_way(x):
    """EN 1992-1-1 figure 6.1: once all is compressed, the strain is 2 ‰ at 3/7 of the depth."""

    def strain(depths):
        return (x - depths) * (0.0035 / x if x <= 0.8 else 0.002 / (x - 0.8 * 3 / 7))

    laws = (
        lambda depths: parabola_rectangle(strain(depths)),
        lambda depths: np.clip(200e6 * strain(depths), -FYD, FYD),
    )
    for domain, turn in zip(
        ultimate_domains(Round(0.8, 0.3, 6, 5e-4), FCD, FYD), (0, 30), strict=True
    ):
        normal, moment = circle(*laws, turn)
        assert moment_resistance([domain], normal) == approx(moment, rel=2e-3, abs=0.15)


@pytest.mark.parametrize("x", [0.016, 0.16, 0.4, 0.8, 1.6])
def test_a_pile_by_method_n_stops_at_the_first_allowable_stress(x):
    domains = allowable_domains(Round(0.8, 0.3, 6, 5e-4), 9750, 255e3)
    for domain, turn in zip(domains, (0, 30), strict=True):
        lowest = 0.4 + 0.3 * math.cos(math.radians(turn))
        slope = min(9750 / x, 17e3 / (lowest - x) if x < lowest else math.inf)
        normal, moment = circle(
            lambda depths, slope=slope: slope * np.maximum(x - depths, 0),
            lambda depths, slope=slope: 15 * slope * (x - depths),
            turn,
        )
        assert moment_resistance([domain], normal) == approx(moment, rel=1e-3)


def test_a_pile_has_next_to_no_moment_at_either_end_of_its_axial_range():
    domains = allowable_domains(Round(0.8, 0.3, 6, 5e-4), 9750, 255e3)
    ends = np.array([-0.003 * 255e3, 9750 * (math.pi * 0.16 + 15 * 0.003)])
    assert moment_resistance(domains, 0.998 * ends) == approx([0.5, 0.5], abs=0.7)
    assert list(moment_resistance(domains, 1.001 * ends)) == [-np.inf, -np.inf]


@pytest.mark.parametrize(("offset", "peak"), [(0.08, 900), (0.095, 975), (0.12, 600 / 0.54)])
def test_the_peak_stress_is_a_trapezoids_inside_the_kern_and_a_triangles_outside(offset, peak):
    assert peak_stress(300.0, offset, 0.6) == approx(peak)
    assert plain_section.LINEAR.carrying(0.6, offset) == approx(300 / peak)


@pytest.mark.parametrize("moment", [30.0, -30.0, -60.0])
def test_concrete_whose_steel_is_not_stretched_bears_the_load_alone(moment):
    offset = abs(moment) / 500
    peak = 1000 * (1 + 12 * offset) if offset < 0.5 / 6 else 1000 / (3 * (0.25 - offset))
    assert cracked_stresses(moment, 500.0, 0.5, 0.45, 0.001)[:2] == approx((peak, 0))


@pytest.mark.parametrize("x", [0.005, 0.05, 0.2, 0.35, 0.44])
@pytest.mark.parametrize("area", [2e-4, 0.01])
def test_the_stresses_that_gave_the_actions_are_found_again(x, area):
    steel = 15 * 40 * (0.45 - x) / x
    push, pull = 40 * x / 2, area * steel
    moment, normal = np.array(push * (0.25 - x / 3) + pull * 0.2), np.array(push - pull)
    assert cracked_stresses(moment, normal, 0.5, 0.45, area) == approx((40, steel, x))
    assert steel_for_stress(moment, normal, 0.5, 0.45, steel) == approx(area)


def test_a_tie_has_no_compressed_zone_and_its_layers_share_the_pull():
    found = cracked_stresses(np.array([0.05, -0.2]), -0.5, 0.5, 0.45, 0.001)
    assert np.array(found) == approx(np.array([[0, 0], [375, 0], [0, 0]]))


@pytest.mark.parametrize(
    ("thickness", "x", "spacing", "height", "k2", "wide"),
    [
        (0.6, 0.1, 0.24, 0.125, 0.5, False),
        (0.6, 0.1, 0.26, 0.125, 0.5, True),
        (0.3, 0.06, 0.2, 0.08, 0.5, False),
        (0.2, 0.0, 0.2, 0.1, 1.0, False),
        (0.2, 0.05, 0.3, 0.05, 0.5, True),
    ],
)
def test_crack_spacing_follows_7_11_and_7_14(thickness, x, spacing, height, k2, wide):
    ratio = 0.0015 / height
    apart = 3.4 * 0.04 + 0.8 * k2 * 0.425 * 0.02 / ratio
    apart = max(apart, 1.3 * (thickness - x)) if wide else apart
    strain = (300e3 - 0.4 * 2900 / ratio * (1 + 200 / 33 * ratio)) / 200e6
    stresses = Stresses(*np.array([0, 300e3, x]))
    work = Working()
    crack_width(work, stresses, thickness, thickness - 0.05, 0.0015, 0.02, spacing, 2900, 33e6)
    assert [line.si_value for line in work.at()] == approx([ratio, strain, apart, apart * strain])
    printed = work.at()[2].formula
    assert ("0.34 Ø" in printed, "1.3 (h − x)" in printed) == (x == 0, wide)


def test_links_and_struts_fail_together_where_the_slope_allows():
    slopes = [concrete_shear.truss(a, 0.5, 1, 400e3, 8e3, 2.5)[0] for a in (0.02, 0.002, 0.001)]
    assert slopes == approx([1, 2, 2.5])


def test_the_eccentricity_is_a_size_and_needs_a_compression():
    moments, normals = np.array([[-0.1, 0, 0, -0.5, 0.5], [0.5, 0, -0.5, 0, 0]])
    found = plain_section.eccentricity_of(moments, normals)
    assert found[:2] == approx([0.2, 0])
    assert min(found[2:]) > 100


def test_plain_shear_strength_falls_again_past_the_limit_of_12_6_3():
    assert plain_section.crushing_limit(15e3, 1e3) == approx(7e3)
    found = plain_section.plain_shear_strength(np.array([7e3, 11e3, 15e3]), 15e3, 1e3)
    assert found == approx([math.sqrt(8e6), math.sqrt(12e6 - 4e6), 0])


@pytest.mark.parametrize(
    ("stress", "fk", "expected"),
    [
        (100, 4e3, (140, "min(0.1 + 0.4 σ, 0.26)")),
        (900, 4e3, (260, "min(0.1 + 0.4 σ, 0.26)")),
        (50, 1e3, (100, "min(0.1 + 0.4 σ, 0.1)")),
    ],
)
def test_masonrys_friction_is_capped_but_never_under_its_bond(stress, fk, expected):
    assert plain_section.masonry_shear_strength(stress, 100, fk) == approx(expected)


def test_short_anchorages_laps_and_gaps_have_their_floors():
    bond, sizes = Bond(50e3, 3000, 16e3, 10, 0.1), np.array([0.008, 0.02])
    assert bond.anchorage(sizes, 0.05) == approx([0.1, 0.2])
    assert Bond(50e3, 3000, 16e3, 5, 0.05).lap(sizes, 0.05) == approx([0.2, 0.3])
    assert least_gap(0.012, 0.01) == approx(0.02)


@pytest.mark.parametrize(
    ("pitch", "cover", "factor"), [(0.139, 0.07, 1), (0.141, 0.07, 0.7), (0.3, 0.04, 0.85)]
)
def test_a_hook_is_helped_by_its_cover_only_between_distant_bars(pitch, cover, factor):
    bond = Bond(400e3, 2500, 16e3, 10, 0.1)
    assert bond.hooked_anchorage(0.02, pitch, cover) == approx(factor * 0.8)


@pytest.mark.parametrize("degrees", [90, 110])
def test_a_hook_counts_its_length_or_five_diameters_or_what_its_bend_bears(degrees):
    bond, turn = Bond(400e3, 2500, 16e3, 10, 0.1), math.radians(degrees)
    arc, cut = 0.08 * turn, 0.08 * math.tan(turn / 2)
    borne = 0.14 * 16e3 / (1 / 0.1 + 1 / 0.04) / (math.pi * 1e-4 * 400e3)
    legs, anchorages = np.array([[cut + 0.05, 1, 1], [0.8, 0.2, 0.8]])
    along_the_bar = np.array([arc + 0.05, arc + 0.1, 0.8 * borne])
    assert bond.hook_credit(0.02, 0.14, legs, turn, anchorages, 0.1) == approx(along_the_bar - cut)
