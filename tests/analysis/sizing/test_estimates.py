"""The statistics that steer sizing, against the textbook forms."""

import numpy as np
from pytest import approx
from scipy import special, stats

from freecad_retwall.analysis.sizing import estimates
from freecad_retwall.geometry.paths.panel_sections import OWN_SECTION
from freecad_retwall.model.examples import example
from freecad_retwall.structures.cantilever.sizing_variables import CantileverVariables

SECTION = np.array([0.8, 2.0, 0.5, 0.3, 0.1, 0.2, 0.0])


def matern(distance):
    """Rasmussen and Williams (2006) eq. 4.14, with ν = 5/2."""
    scaled = np.sqrt(5) * np.maximum(distance, 1e-9)
    return 2**-1.5 / special.gamma(2.5) * scaled**2.5 * special.kv(2.5, scaled)


def test_kriging_is_the_conditional_mean_and_deviation_of_a_normal_field():
    def covariance(first, second):
        return 2 * np.exp(-np.abs(first - second.T))

    tried, wanted = np.array([[0.0], [0.7], [1.0], [2.5]]), np.array([[0.7], [1.6], [40.0]])
    found = np.array([[1.0, 5.0], [2.0, 5.0], [0.5, 5.0], [-1.0, 5.0]])
    mean, deviation = estimates.kriged(covariance, tried, found, wanted, 3)
    inverse, links = np.linalg.inv(covariance(tried, tried)), covariance(wanted, tried)
    surprise = found - found.mean(axis=0)
    roughness = (3 + np.diag(surprise.T @ inverse @ surprise)) / (3 + 4 - 1)
    variance = np.abs(2 - np.diag(links @ inverse @ links.T))
    assert mean == approx(found.mean(axis=0) + links @ inverse @ surprise, abs=1e-5)
    assert deviation == approx(np.sqrt(np.outer(variance, roughness)), abs=1e-3)


def test_margins_are_alike_by_the_distance_between_sections_over_the_height():
    others = SECTION + np.random.default_rng(0).uniform(0, 1, (4, 7)) * [[0], [0.1], [1], [4]]
    distance = np.linalg.norm(others - SECTION, axis=1) / 5
    expected = 0.25 * matern(distance / 0.8) + 0.012**2 * np.exp(-2 * distance)
    assert estimates.margin_covariance(5.0)(SECTION[None], others)[0] == approx(expected)


def test_sections_that_share_a_members_thickness_share_the_jump_of_its_bars():
    """The jumps are 3 % for the stem, 2 % for its top, 3.5 % for the footing and 3 % for a key."""
    stem, top, footing, key, own = np.array([0.03, 0.02, 0.035, 0.03, 0.03]) ** 2
    changes = [
        ([0, 0, 0, 0, 0, 0, 0], 0, stem + top + footing + key + own),
        ([0.3, 0.4, 0, 0, 0, 0, 0], 0.5 * 2 / 5, stem + top + footing + key),
        ([0, 0, 0.51, 0, 0, 0, 0], np.log(2), stem + top + key),
        ([0, 0, 0, 0, 0, 0.6, 0], np.log(2), footing + key),
        ([0, 0, 0, 0.1, -0.1, 0, 0], 0.3 * np.log(4 / 3), stem + footing + key),
        ([0, 0, 0, 0, 0, 0, 0.5], 0.5 * 2 / 5, stem + top + footing),
    ]
    wall = example("cantilever")
    covariance = estimates.steel_covariance(CantileverVariables(wall, wall, OWN_SECTION), 5.0)
    for change, distance, jumps in changes:
        pair = np.array([SECTION, SECTION + change])
        both_ways = covariance(pair, pair)[[0, 1], [1, 0]]
        assert both_ways == approx(0.16 * matern(distance / 1.6) + jumps)


def test_the_fitted_cost_is_exact_for_areas_even_where_a_dimension_is_locked():
    def area(sections):
        toe, heel, footing, top = sections.T
        return 7 + (toe + heel + top) * footing + top * (4 - footing) + heel**2

    sections = np.random.default_rng(1).uniform(0.2, 2, (25, 4))
    sections[:, 3] = 0.3
    estimate = estimates.quadratic(sections[:20], area(sections[:20]))
    assert estimate(sections[20:]) == approx(area(sections[20:]))


def test_the_chance_and_the_expected_saving_are_those_of_the_normal_distribution():
    excess, deviation = np.array([-60.0, -5.0, -1.0, 0.0, 0.6, 3.0, 60.0]), np.full(7, 2.0)
    chance = stats.norm.cdf(0, excess, 2)
    assert estimates.chance_below_zero(excess, deviation) == approx(chance, abs=2e-4)
    saving = 4 * stats.norm.pdf(0, excess, 2) - excess * chance
    assert estimates.expected_saving(excess, deviation) == approx(saving, abs=1e-3)
