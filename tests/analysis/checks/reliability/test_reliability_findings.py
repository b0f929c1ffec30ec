"""Counts of failures as warnings, advice and tables; and the moments of the inputs."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support.foundation_models import SAND, pad
from support.single_steps import load_pad

from freecad_retwall.analysis.checks.reliability.findings import MODES, counted, unable
from freecad_retwall.analysis.checks.reliability.reliability import check_reliability, moments_of
from freecad_retwall.model.reliability import RandomInput, Reliability

PATH = "foundation[1].friction_angle"


def findings_of(sliding=0, clipped=0, **options):
    asked = Reliability(variable=(RandomInput(variation=0.1),), samples=100_000, **options)
    still = dict.fromkeys(MODES, 0) | {"sliding": sliding}
    counts = {False: still, True: {"any": 50}}
    return counted(asked, counts, {PATH: (30.0, 3.0)}, {PATH: clipped})


@pytest.mark.parametrize(
    ("words", "when", "but_not"),
    [
        ("0.6 % of the samples", {"clipped": 600}, {"clipped": 500}),
        ("Sliding: the probability of failure is 0.008 %", {"sliding": 8}, {"sliding": 7}),
        ("is 100 %", {"sliding": 100_000}, {"sliding": 100_000, "target_index": 3.0}),
    ],
)
def test_clipping_and_an_index_under_3_8_are_warned_of(words, when, but_not):
    """That index is a probability of 7.2 in 100 000."""
    (warning,) = findings_of(**when).warnings
    assert words in warning and not findings_of(**but_not).warnings


@pytest.mark.parametrize(
    ("failures", "advice"), [(0, "Take more"), (130, "Take more"), (140, "Enlarge"), (10**5, "Enl")]
)
def test_more_samples_are_advised_only_if_the_estimate_itself_meets_the_target(failures, advice):
    """An index of 3 is a probability of 135 in 100 000."""
    check = findings_of(failures, target_index=3.0).checks[0]
    most = stats.binomtest(failures, 100_000).proportion_ci(method="wilson").high
    assert check.advice.startswith(advice) and check.value("probability") == failures / 1e5
    assert (check.demand, check.resistance) == approx((3, max(stats.norm.isf(most), 0)), abs=1e-4)


def test_the_table_counts_the_earthquakes_samples_apart():
    results, inputs = findings_of(200).tables
    for row, count, failures in ((results.rows[0], 100_000, 200), (results.rows[-1], 5000, 50)):
        ends = stats.binomtest(failures, count).proportion_ci(method="wilson")
        indices = stats.norm.isf([failures / count, ends.high])
        assert row[1:] == approx((count, failures, failures / count, *ends, *indices), rel=1e-4)
    assert [row[0] for row in results.rows[::3]] == ["Sliding", "Any of them, given the earthquake"]
    assert inputs.rows == ((PATH, "normal", 30, 3),)


def test_each_way_of_giving_the_scatter_has_its_mean_and_deviation():
    tests = [30.0, 33.0, 35.0, 31.0, 34.0]
    load = {"vertical": 200.0, "horizontal": -20.0}
    model = pad(layers=[SAND | {"friction_angle_tests": tests}], load=load)
    triangle = RandomInput(distribution="triangular", minimum=25.0, maximum=40.0, mean=28.0)
    exact = stats.triang(3 / 15, 25, 15)
    assert moments_of(triangle, model) == approx((exact.mean(), exact.std()))
    assert moments_of(RandomInput(input="load.horizontal", variation=0.1), model) == (-20, 2)
    scatter = np.std(tests, ddof=1) / np.mean(tests)
    assert moments_of(RandomInput(mean=30.0), model) == approx((30, 30 * scatter))


def test_a_target_that_cannot_be_sampled_fails_each_mode_with_no_index():
    asked = Reliability(variable=(RandomInput(variation=0.1),), target_index=3.0)
    found = [(check.ok, check.demand, check.resistance) for check in unable(asked, "Why.").checks]
    assert found == [(False, 3, 0)] * 3


def test_exactly_the_samples_asked_for_are_counted():
    doomed = {"samples": 1000, "variable": [{"input": PATH, "variation": 0.01}]}
    footing = pad(load={"vertical": 5000.0}, reliability=doomed)
    assert check_reliability(load_pad(footing)).tables[0].rows[2][:3] == ("Bearing", 1000, 1000)
