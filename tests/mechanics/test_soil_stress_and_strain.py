"""Stress with depth and the laws of compression, against publications and numerical integration."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics import compression
from freecad_retwall.mechanics.soil_stress import boussinesq_corner, influence, westergaard_corner


def test_boussinesq_corner_values_of_a_textbook_table():
    published = [
        [0.02926, 0.03007, 0.03058],
        [0.05733, 0.05894, 0.05994],
        [0.08323, 0.08561, 0.08709],
        [0.10631, 0.10941, 0.11135],
        [0.12626, 0.13003, 0.13241],
        [0.14309, 0.14749, 0.15027],
        [0.15703, 0.16199, 0.16515],
        [0.16843, 0.17389, 0.17739],
    ]
    found = boussinesq_corner(np.arange(1, 9)[:, None] / 10, np.array([1.2, 1.4, 1.6]), 1.0)
    assert found == approx(np.array(published), rel=0.001)


def test_das_example_5_1_under_a_rectangles_centre():
    assert 150 * influence((-1.25, 1.25), (-2.5, 2.5), 6.25) == approx(19.65, rel=0.003)


def test_westergaard_corner_values_of_ufs_3_220_10_figure_4_10():
    m, n = np.array([[0.1, 10], [0.5, 0.5], [1, 1], [1, 10], [2, 2], [3, 3], [0.4, 2]]).T
    published = [0.0223, 0.054, 0.116, 0.1514, 0.1741, 0.1979, 0.0768]
    assert westergaard_corner(m, n, 1.0, 0.0) == approx(published, rel=0.01)


def point_load(radius_squared, depth, poisson):
    if poisson is None:
        return 3 * depth**3 / (2 * pi * (radius_squared + depth**2) ** 2.5)
    shrink = (1 - 2 * poisson) / (2 - 2 * poisson)
    return shrink**0.5 / (2 * pi * depth**2 * (shrink + radius_squared / depth**2) ** 1.5)


@pytest.mark.parametrize("poisson", [None, 0.0, 0.35])
@pytest.mark.parametrize(
    ("x", "y", "depth"), [(1, 2.5, 0.3), (0, 0, 1), (0.4, 4, 2), (-1.5, 1, 1.5), (3, 7, 4)]
)
def test_stress_under_any_point_is_the_integral_of_point_loads(x, y, depth, poisson):
    shares = (np.arange(400) + 0.5) / 400
    radii = (2 * shares[:, None] - x) ** 2 + (5 * shares[None, :] - y) ** 2
    summed = 10 * point_load(radii, depth, poisson).mean()
    assert influence((-x, 2 - x), (-y, 5 - y), depth, poisson) == approx(summed, rel=2e-4)


@pytest.mark.parametrize("poisson", [None, 0.2])
def test_a_strip_is_an_endless_rectangle(poisson):
    depths = np.array([0.1, 1.0, 6.0])
    endless = influence((0.5, 3.0), (-1e6, 1e6), depths, poisson)
    assert influence((0.5, 3.0), None, depths, poisson) == approx(endless)


def test_fhwa_nhi_06_089_example_8_3_normally_consolidated():
    strain = compression.oedometric_strain(102.703, 9.95909, 102.703, 0.228571, 0.0)
    assert 3.048 * strain == approx(0.02794, rel=0.01)


def test_ufs_3_220_10_figure_5_13_overconsolidated():
    strain = compression.oedometric_strain(143.641, 47.8803, 167.581, 0.2, 0.015)
    assert 3.048 * strain == approx(0.0381, rel=0.02)


def test_below_the_preconsolidation_stress_only_recompression_counts():
    assert compression.oedometric_strain(50.0, 50.0, 120.0, 0.2, 0.02) == approx(0.02 * np.log10(2))


def test_degree_of_consolidation_of_ufs_3_220_10_figure_5_16():
    times = np.array([0.008, 0.031, 0.071, 0.126, 0.197, 0.287, 0.403, 0.567, 0.848])
    assert compression.degree_of_consolidation(times) == approx(np.arange(1, 10) / 10, rel=0.01)


@pytest.mark.parametrize(
    ("method", "elongation", "expected"),
    [
        ("schmertmann", 1, (0.1, 0.5, 2)),
        ("schmertmann", np.inf, (0.2, 1, 4)),
        ("salgado", 4, (0.1333, 0.6665, 2.666)),
        ("salgado", np.inf, (0.2, 1, 4)),
        ("lee", 1, (0.2, 0.5, 2.05)),
        ("lee", 3.5, (0.2, 0.775, 3)),
        ("lee", 11, (0.2, 1, 3.95)),
    ],
)
def test_strain_influence_diagrams(method, elongation, expected):
    diagram = compression.strain_diagram(method, elongation)
    assert (diagram.at_base, diagram.peak_depth, diagram.end_depth) == approx(expected)


@pytest.mark.parametrize("depth", [9.15, 23.0, 30.0])
def test_the_stress_reduction_has_no_step(depth):
    above, below = compression.stress_reduction(np.array([depth, depth + 1e-6]))
    assert above == approx(below, abs=0.005)


@pytest.mark.parametrize(
    ("strip", "areas"), [(True, (0.5, 0.25, 0.25)), (False, (0.25, 0.3125, 0.4375))]
)
def test_pseudo_coupled_zones_keep_the_whole_stiffness(strip, areas):
    zones = compression.pseudo_coupled_moduli(1000.0, strip)
    assert np.dot(zones, areas) == approx(1000) and zones[2] == approx(2 * zones[0])
