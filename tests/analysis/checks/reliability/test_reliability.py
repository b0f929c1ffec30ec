"""Characteristic values from tests, and probabilities of failure against closed forms."""

from math import atan, degrees, log, pi, radians, sqrt, tan
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support.foundation_models import SAND, clay, pad, table_of, ultimate, wall
from support.single_steps import bearing_rows, load_pad, sample_wall, sliding_rows, verify_pad

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.bearing.bearing import check_bearing
from freecad_retwall.analysis.checks.reliability import sampled_failures
from freecad_retwall.analysis.checks.reliability.reliability import check_reliability
from freecad_retwall.analysis.core.drainage import drainage_states
from freecad_retwall.mechanics.probability import failure_interval
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.reliability import SAMPLED
from freecad_retwall.model.tested_strengths import student_t
from freecad_retwall.model.wall_file import model_from_text, model_to_text

NORMAL = NormalDist()
COUNT = 20000
TESTS = [30.0, 32.0, 34.0, 36.0, 38.0]  # mean 34, standard deviation √10
STRENGTH = "foundation[1].undrained_strength"


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 30, 501])
def test_students_t_agrees_with_scipy(freedom):
    assert student_t(freedom) == approx(stats.t.ppf(0.95, freedom), rel=1e-7)


@pytest.mark.parametrize(
    ("estimate", "angle"), [("fractile", 34 - 1.645 * sqrt(10)), ("mean", 34 - 2.13185 * sqrt(2))]
)
def test_a_wall_really_uses_the_strengths_from_its_tests(estimate, angle):
    tested = {"unit_weight": 19.0, "friction_angle_tests": TESTS, "characteristic_value": estimate}
    typed = {"unit_weight": 19.0, "friction_angle": angle}
    models = [wall(foundation=[layer], backfill=[layer]) for layer in (tested, typed)]
    from_tests, from_typed = (check_bearing(load_wall(model)) for model in models)
    assert from_tests.checks[0].resistance == approx(from_typed.checks[0].resistance, rel=1e-5)
    rows = table_of(from_tests, "characteristic_values").shown_rows
    assert [row[-1] for row in rows] == approx([angle, angle], rel=1e-5)
    assert model_from_text(model_to_text(models[0])) == models[0]


def test_tests_lower_a_typed_strength_but_never_raise_it():
    layer = clay(200, undrained_strength_tests=TESTS)
    assert ultimate(layers=[layer]) == approx((pi + 2) * (34 - 1.645 * sqrt(10)))
    result = verify_pad(pad(layers=[clay(25, undrained_strength_tests=TESTS)]))
    assert result.checks["bearing"].value("cohesion") == 25
    assert any("is kept" in warning for warning in result.findings.warnings)


def test_scattered_cohesion_gives_none_rather_than_a_negative_one():
    assert pad(layers=[SAND | {"cohesion_tests": [0, 2, 25]}]).foundation[0].cohesion == 0


@pytest.mark.parametrize("results", [[40.0, 50.0], [5.0, 10.0, 150.0]])
def test_too_few_or_too_scattered_tests_are_refused(results):
    with pytest.raises(InputError, match=r"foundation\[1\]\.undrained_strength_tests"):
        pad(layers=[clay(40, undrained_strength_tests=results)])


@pytest.mark.parametrize("failures", [0, 3, 500, 1000])
def test_the_interval_is_wilsons(failures):
    expected = stats.binomtest(failures, 1000).proportion_ci(method="wilson")
    assert failure_interval(failures, 1000) == approx(tuple(expected))


def uncertain(*variables, **options):
    return {"variable": list(variables), "samples": COUNT, **options}


def probabilities(findings):
    return {row[0]: row[3] for row in table_of(findings, "reliability").rows}


def sampled(exact):
    return approx(exact, abs=3.5 * sqrt(exact * (1 - exact) / COUNT))


FAILING = 100 / (pi + 2)  # the strength at which `pad()` fails
SPREAD = sqrt(log(1 + 0.3**2))


@pytest.mark.parametrize(
    ("distribution", "exact"),
    [
        ({"variation": 0.2}, NORMAL.cdf((FAILING - 30) / 6)),
        (
            {"distribution": "lognormal", "variation": 0.3},
            NORMAL.cdf((log(FAILING / 30) + SPREAD**2 / 2) / SPREAD),
        ),
        (
            {"distribution": "triangular", "minimum": 10.0, "maximum": 60.0},
            (FAILING - 10) ** 2 / (50 * 20),
        ),
    ],
)
def test_bearing_on_clay_under_each_distribution(distribution, exact):
    footing = pad(layers=[clay(30)], reliability=uncertain({"input": STRENGTH, **distribution}))
    assert probabilities(verify_pad(footing).findings)["Bearing"] == sampled(exact)


def test_a_normal_load_against_a_normal_resistance_gives_cornells_index():
    variables = {"input": STRENGTH, "variation": 0.15}, {"input": "load.vertical", "variation": 0.2}
    footing = pad(
        layers=[clay(30)], code="NTC2018", reliability=uncertain(*variables, target_index=1.5)
    )
    result = verify_pad(footing)
    resistance = 2 * 30 * (pi + 2)
    index = (resistance - 200) / sqrt((0.15 * resistance) ** 2 + 40**2)
    check = result.checks["reliability_bearing"]
    assert check.value("probability") == sampled(NORMAL.cdf(-index))
    assert check.ok and index - 0.1 < check.resistance < -NORMAL.inv_cdf(check.value("probability"))


def test_the_mean_and_the_scatter_come_from_the_tests():
    layers = [clay(30, undrained_strength_tests=TESTS)]
    findings = verify_pad(pad(layers=layers, reliability=uncertain({"input": STRENGTH}))).findings
    assert table_of(findings, "uncertain_inputs").rows[0][2:] == approx((34, sqrt(10)))


def test_the_same_seed_gives_the_same_result():
    def failures(seed):
        options = uncertain({"input": STRENGTH, "variation": 0.3}, seed=seed)
        return probabilities(verify_pad(pad(layers=[clay(30)], reliability=options)).findings)

    assert failures(1) == failures(1) != failures(2)


def test_too_few_samples_cannot_prove_a_high_index():
    options = uncertain({"input": STRENGTH, "variation": 0.01}, samples=1000, target_index=3.8)
    check = verify_pad(pad(layers=[clay(90)], reliability=options)).checks["reliability_bearing"]
    assert check.value("failures") == 0 and not check.ok and "more samples" in check.advice


def test_a_walls_sliding_against_its_closed_form():
    options = uncertain({"input": "base.friction_angle", "variation": 0.15})
    model = wall("NTC2018", base={"friction_angle": 22.0}, reliability=options)
    findings = check_reliability(load_wall(model))
    exact = NORMAL.cdf((degrees(atan(60.75 / 207.1)) - 22) / 3.3)
    assert probabilities(findings)["Sliding"] == sampled(exact)
    assert any("target_index" in warning for warning in findings.warnings)


def test_a_walls_overturning_and_bearing_against_closed_forms():
    """Rankine's thrust overturns the block once Ka exceeds what its weight holds."""
    options = uncertain({"input": "backfill[1].friction_angle", "variation": 0.1})
    block = {"stem": {"height": 3.0, "top_thickness": 0.9}, "footing": None, "reliability": options}
    found = probabilities(check_reliability(load_wall(wall(**block))))
    active = 25 * 3 * 0.9**2 / 2 / (18 * 3**3 / 6)
    exact = NORMAL.cdf((90 - 2 * degrees(atan(sqrt(active))) - 30) / 3)
    assert found["Overturning"] == sampled(exact)
    assert found["Any of them"] >= found["Bearing"] > found["Overturning"]


def test_a_surcharge_over_the_heel_is_taken_off_for_sliding():
    options = uncertain({"input": "ground[1].surcharge", "variation": 0.3})
    inputs = {"ground": [{"length": 50.0, "surcharge": 10.0}], "base": {"friction_angle": 21.0}}
    findings = check_reliability(load_wall(wall(reliability=options, **inputs)))
    failing = (207.1 * tan(radians(21)) - 60.75) / 1.5
    assert probabilities(findings)["Sliding"] == sampled(NORMAL.cdf((10 - failing) / 3))


def test_the_earthquake_is_reported_apart():
    options = uncertain({"input": "base.friction_angle", "variation": 0.2}, seismic_samples=COUNT)
    footing = pad(
        base={"friction_angle": 20.0}, seismic={"amax": 0.25, "kv": 0.0}, reliability=options
    )
    found = probabilities(verify_pad(footing).findings)
    assert found["Sliding"] == 0
    exact = NORMAL.cdf((degrees(atan(0.25)) - 20) / 4)
    assert found["Sliding, given the earthquake"] == sampled(exact)


WALL_INPUTS = [
    f"{table}{'' if table == 'base' else '[2]' if key == 'force' else '[1]'}.{key}"
    for table, keys in SAMPLED.items()
    for key in keys
    if "load" not in table
]


@pytest.mark.parametrize("path", WALL_INPUTS)
def test_every_input_that_may_be_uncertain_reaches_the_walls_checks(path):
    soil = SAND | {"cohesion": 2.0, "undrained_strength": 60.0}
    model = wall(
        backfill=[soil | {"wall_friction": 15.0, "undrained_strength": 20.0}],
        foundation=[soil],
        base={"friction_angle": 20.0, "adhesion": 1.0, "undrained_adhesion": 15.0},
        ground=[{"length": 10.0, "surcharge": 5.0}],
        surcharge=[{"pressure": 5.0}, {"force": 20.0, "distance": 2.5}],
        assumptions={},
        reliability=uncertain({"input": path, "variation": 0.1}),
    )
    values = model.reliability.variable[0].centre(model) * np.array([0.9, 1.1])
    drainage = drainage_states((*model.foundation, *model.backfill))
    loadings = [sample_wall(model, {path: values}, drainage=case) for case in drainage]
    rows = [part for each in loadings for part in (*sliding_rows(each), *bearing_rows(each))]
    assert any(abs(first - second) > 1e-3 for first, second, *_ in rows)


@pytest.mark.parametrize(
    ("variable", "field"),
    [
        ({"input": "footing.width", "variation": 0.1}, "input"),
        ({"input": "foundation[2].friction_angle", "variation": 0.1}, "input"),
        ({"input": "backfill[1].friction_angle", "variation": 0.1}, "input"),
        ({"input": STRENGTH, "variation": 0.1}, "input"),
        ({}, "variation"),
        ({"variation": 0.1, "mean": 70.0}, "mean"),
        ({"input": "foundation[1].cohesion", "variation": 0.1}, "mean"),
        ({"distribution": "triangular", "minimum": 25.0}, "maximum"),
        ({"distribution": "triangular", "minimum": 32.0, "maximum": 36.0}, "minimum"),
    ],
)
def test_a_bad_uncertain_input_is_refused_by_name(variable, field):
    with pytest.raises(InputError) as refusal:
        pad(reliability=uncertain(variable))
    assert refusal.value.field == f"reliability.variable[1].{field}"


def test_a_variable_deck_load_is_not_relied_on_to_hold_the_wall():
    def sliding(*loads):
        variable = {"input": "backfill[1].friction_angle", "variation": 0.15}
        model = wall(deck={"offset": 0.2, "load": list(loads)}, reliability=uncertain(variable))
        return table_of(check_reliability(load_wall(model)), "reliability").rows[0][2]

    assert sliding({"vertical": 150.0}) == sliding() > 0


@pytest.mark.parametrize("shaken", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("base", [{}, {"inclination": 6.0}])
def test_bounding_a_footings_cases_together_misses_no_failure(monkeypatch, shaken, base):
    loads = [
        {"vertical": 150.0, "category": "offices"},
        {"horizontal": 130.0, "moment_width": 90.0, "category": "storage"},
        {"horizontal_length": -40.0, "moment_length": 120.0, "vertical": -60.0, "category": "wind"},
    ]
    layers = [SAND | {"thickness": 1.0}, SAND | {"undrained_strength": 50.0}]
    tables = {"further_load": loads, "seismic": {"amax": 0.12}, "load": {"vertical": 500.0}}
    loading = load_pad(pad(2.0, 3.0, 0.8, layers, base=base, water={"behind": 0.3}, **tables))
    stream = np.random.default_rng(1)
    samples = {
        "foundation[1].friction_angle": stream.uniform(18, 40, 400),
        "foundation[2].undrained_strength": stream.uniform(10, 90, 400),
        "further_load[2].moment_width": stream.uniform(-200, 1100, 400),
    }
    monkeypatch.setattr(sampled_failures, "_FEW", 500)
    bounded = dict(sampled_failures.pad_failures(loading, samples, shaken))
    monkeypatch.setattr(sampled_failures, "_GROUP", 1)
    for mode, failed in sampled_failures.pad_failures(loading, samples, shaken):
        assert 0 < failed.sum() < 400 and np.array_equal(bounded[mode], failed)
