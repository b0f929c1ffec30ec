"""The empirical laws of settlement and heave, as the manual of Program Geo's QSB prints them."""

from math import exp, inf, log10, pi, sqrt

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics import compression


def test_fhwa_nhi_06_089_example_8_2_by_schmertmann():
    width, net = 1.8288, 95.7605 - 16.5187
    diagram = compression.strain_diagram("schmertmann", 4.0)
    peak = diagram.peak(net, 40.2194)
    depths = (np.arange(1600) + 0.5) * 4.8768 / 1600
    moduli = np.select([depths < 0.9144, depths < 2.4384], [13598, 40794], 110986)
    strain = net * diagram.at(depths / width, peak) / moduli
    embedment = compression.embedment_correction(16.5187, net)
    settlements = (
        embedment * compression.creep_correction(np.array([0.1, 1])) * strain.mean() * 4.8768
    )
    assert (diagram.at_base, peak, embedment) == approx((0.133, 0.64, 0.896), rel=0.006)
    assert settlements == approx([0.003302, 0.0039624], rel=0.006)


@pytest.mark.parametrize(("elongation", "share"), [(1, 0), (4, 1 / 3), (10, 1), (25, 1), (inf, 1)])
def test_schmertmanns_depths_and_modulus_go_from_a_squares_to_a_strips(elongation, share):
    base, peak_depth, end_depth, factor = np.array([0.1, 0.5, 2, 2.5]) + share * np.array(
        [0.1, 0.5, 2, 1]
    )
    diagram, depths = compression.strain_diagram("schmertmann", elongation), np.linspace(0, 5, 41)
    expected = np.interp(depths, (0, peak_depth, end_depth), (base, 0.7, 0))
    assert diagram.at(depths, diagram.peak(200.0, 50.0)) == approx(expected)
    assert compression.cone_modulus(8000.0, elongation) == approx(factor * 8000)


def test_lees_peak_does_not_depend_on_the_pressure():
    assert compression.strain_diagram("lee", 2.0).peak(np.array([50, 400]), 30.0) == approx(0.5)


def test_embedment_at_most_halves_a_settlement_and_creep_never_lessens_it():
    assert compression.embedment_correction(40.0, np.array([0, 20, 100])) == approx([0.5, 0.5, 0.8])
    assert compression.embedment_correction(0.2, 0.5) == approx(0.8)
    assert compression.creep_correction(np.array([0, 0.01, 10])) == approx([1, 1, 1.4])


def test_unloading_gives_no_strain_and_a_low_preconsolidation_stress_no_recompression():
    assert compression.oedometric_strain(80.0, -30.0, 120.0, 0.2, 0.02) == 0
    assert compression.oedometric_strain(80.0, 80.0, 50.0, 0.2, 0.02) == approx(0.2 * log10(2))


def test_secondary_strain_grows_by_the_same_in_each_cycle_of_time():
    assert compression.secondary_strain(0.004, np.array([0, 9, 99])) == approx([0, 0.004, 0.008])


def test_consolidation_is_terzaghis_whole_series_at_every_time():
    times = np.geomspace(1e-4, 3, 60)
    odd = 2 * np.arange(2000)[:, None] + 1
    series = 1 - (8 / (pi * odd) ** 2 * np.exp(-((pi * odd) ** 2) * times / 4)).sum(axis=0)
    assert compression.degree_of_consolidation(times) == approx(series, rel=1e-9)


def test_shaking_fades_with_depth_in_three_lines():
    found = compression.stress_reduction(np.array([0, 8, 10, 22, 24, 29, 31]))
    assert found == approx([1, 0.9388, 0.907, 0.5866, 0.552, 0.512, 0.5])


def test_only_a_sand_looser_than_its_shaken_state_densifies():
    shaken = 0.45 + 0.5 * exp(-0.75 * 0.65 * 0.3 * 0.9388)
    assert compression.densification_strain(0.93, 0.45, 0.95, 0.3, 8.0) == approx(
        (0.93 - shaken) / 1.93
    )
    assert compression.densification_strain(0.8, 0.45, 0.95, 0.3, 8.0) == 0


def test_free_swell_by_both_correlations():
    assert log10(compression.johnson_snethen_swell(60, 20)) == approx(2.202 - 1.666 + 0.458)
    assert compression.oneill_ghazzaly_swell(60, 20) == approx(2.27 + 7.86 - 5.4)
    assert compression.oneill_ghazzaly_swell(30, 40) == 0


@pytest.mark.parametrize(("load", "left"), [(-5, 1), (0, 1), (64, 1 - 0.588), (400, 0)])
def test_a_load_holds_the_swell_down(load, left):
    assert compression.swell_under_load(load) == approx(left)


def test_vesics_subgrade_modulus():
    simplified = 30000 / (1.5 * 0.91)
    assert compression.subgrade_modulus(30000, 0.3, 1.5) == approx(simplified)
    stiffness = 30000 * 1.5**4 * 64  # the twelfth root of the ratio is then 1/√2
    assert compression.subgrade_modulus(30000, 0.3, 1.5, stiffness) == approx(
        0.65 / sqrt(2) * simplified
    )


def test_pseudo_coupled_zones_stiffen_outward():
    assert compression.pseudo_coupled_moduli(1375.0, strip=True) == approx((1000, 1500, 2000))
