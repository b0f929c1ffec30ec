"""Sampling and the estimates made from scatter, against their definitions."""

from math import log10, sqrt

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics.probability import draw, failure_interval, reliability_index
from freecad_retwall.mechanics.sliding_block import NINETY_FIVE_PERCENT, ambraseys_menu


@pytest.mark.parametrize(("name", "median"), [("normal", 20), ("lognormal", 20 / sqrt(1.16))])
def test_samples_have_the_mean_and_deviation_that_were_asked_for(name, median):
    samples = draw(np.random.default_rng(0), name, 20.0, 8.0, 100_000)
    assert (samples.mean(), samples.std(), np.median(samples)) == approx((20, 8, median), rel=0.01)


@pytest.mark.parametrize("failures", [0, 1, 17, 50])
def test_wilsons_limits_are_1_96_of_their_own_deviations_from_the_count(failures):
    share, spread = failures / 50, 1.959964**2 / 50
    roots = np.roots([1 + spread, -2 * share - spread, share**2])
    assert failure_interval(failures, 50) == approx(sorted(roots), abs=1e-7)


def test_the_reliability_index_is_the_normal_deviate_of_the_probability():
    assert [reliability_index(p) for p in (1.35e-3, 0.8413)] == approx([3, -1], abs=1e-3)
    assert reliability_index(0.0) is None and reliability_index(1.0) is None


def test_a_block_slides_by_ambraseys_and_menus_regression():
    median = ambraseys_menu(0.1, 0.25)
    assert log10(100 * median) == approx(0.90 + 2.53 * log10(0.6) - 1.09 * log10(0.4))
    assert ambraseys_menu(0.1, 0.25, NINETY_FIVE_PERCENT) == approx(3.12 * median, rel=2e-3)
    assert ambraseys_menu(0.3, 0.25) == 0
