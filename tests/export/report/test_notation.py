import pytest
from support.calculator import evaluate

from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.export.report.notation import scripts
from freecad_retwall.export.report.substitution import substituted
from freecad_retwall.export.report.working import safety_factor_text
from freecad_retwall.mechanics.working import Value
from freecad_retwall.units.formatting import fixed, significant, utilisation_text
from freecad_retwall.units.quantities import FORCE, NUMBER, SMALL_LENGTH, STRESS, quantity_of

KNOWN = {
    symbol: Value(symbol, symbol, symbol, value, quantity_of(unit))
    for symbol, value, unit in (
        ("B", 3.0, "m"),
        ("B′", 2.5, "m"),
        ("e", -0.25, "m"),
        ("φ", 30.0, "°"),
        ("σ_v", 40.0, "kPa"),
        ("σ_v,max", 50.0, "kPa"),
    )
}


@pytest.mark.parametrize(
    ("formula", "numbers", "value"),
    [
        ("B − 2 |e|", "3 − 2 × |(−0.25)|", 2.5),
        ("B′ σ_v,max tan² φ", "2.50 × 50 × tan² 30°", 125 / 3),
        ("max(σ_v, B²) (1 − sin φ)", "max(40, 3²) × (1 − sin 30°)", 20),
        ("(B′ / B)^2", "(2.50 / 3)^2", 25 / 36),
    ],
)
def test_a_formula_is_repeated_with_its_numbers(formula, numbers, value):
    assert substituted(Value("", "", "", 0, NUMBER, formula), KNOWN) == numbers
    assert evaluate(numbers) == pytest.approx(value)


@pytest.mark.parametrize("formula", ["B L", "Σ B", "σ_v,min", "Be", "from the table", "B", ""])
def test_a_formula_with_anything_unknown_is_left_alone(formula):
    assert substituted(Value("", "", "", 0, NUMBER, formula), KNOWN) == ""


def test_a_formula_with_a_stress_is_worked_in_newtons_and_millimetres():
    known = KNOWN | {
        "f": Value("f", "", "f", 2000.0, STRESS),
        "t": Value("t", "", "t", 0.3, SMALL_LENGTH),
    }
    numbers = substituted(Value("", "", "N", 1800, FORCE, "f B t"), known)
    assert numbers == "[2 × (3 × 10^3) × 300] × 10^−3"
    assert evaluate(numbers) == pytest.approx(1800)


def test_subscripts_and_powers_end_where_their_word_does():
    runs = [run for run in scripts("σ_v,max, q_b² x^(1/3)") if run[0]]
    assert runs == [
        ("σ", ""),
        ("v,max", "sub"),
        (", q", ""),
        ("b", "sub"),
        ("² x", ""),
        ("1/3", "sup"),
    ]


def test_rounding_never_makes_a_failure_read_as_a_pass():
    assert [utilisation_text(share) for share in (0.5, 0.991, 1, 1 + 1e-13, 999)] == [
        "0.50",
        "1.00",
        "1.00",
        "1.01",
        "> 99",
    ]
    sides = {"si_demand": 100, "si_resistance": 149.9, "required": 1.5}
    check = Check(name="", label="", clause="", combination="", **sides)
    assert safety_factor_text(check) == "1.49"


def test_numbers_keep_four_figures_and_no_negative_zero():
    numbers = (12345.6, 1.23456, 0.00123456, 1.3, 2.0, -3.2e-7, float("nan"))
    texts = ["12346", "1.235", "0.001235", "1.30", "2", "−3.200e−07", "–"]
    assert list(map(significant, numbers)) == texts
    assert fixed(-0.001) == "0.00"
