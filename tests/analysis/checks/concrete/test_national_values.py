"""A code's own values reach every number and formula of the concrete, against closed forms."""

import math
from dataclasses import replace

import pytest
from pytest import approx
from support.concrete_walls import PILES, own, section, wall

from freecad_retwall.codes.eurocode.concrete import Eurocode2
from freecad_retwall.codes.registry import design_code
from freecad_retwall.codes.rules import NotCoveredError, concrete_rules
from freecad_retwall.model.design_code import CodeChoice

VALUES = {
    "concrete_factor": 1.2,
    "steel_factor": 1.25,
    "shear_coefficient": 0.192,
    "axial_shear_coefficient": 0.1,
    "characteristic_concrete_stress": 0.5,
    "quasi_permanent_concrete_stress": 0.4,
    "characteristic_steel_stress": 0.7,
    "cover_tolerance": 15,
}
# C25/30 and B450C, in MPa.
FCD, FYD, FCTD = 0.9 * 25 / 1.2, 450 / 1.25, 0.7 * 0.3 * 25 ** (2 / 3) / 1.2
BARS = own(("stem_back", 20, 200))


def checks(code="EC7-DA1", values=VALUES, concrete=(), **inputs):
    concrete = {"long_term_factor": 0.9, **dict(concrete)}
    return section(wall(code={"name": code, "values": values}, concrete=concrete, **inputs)).checks


def formula(check, key):
    return next(line.formula for line in check.values if line.key == key)


@pytest.mark.parametrize("code", ["EC7-DA1", "NTC2018", "NTC2008"])
def test_bending_takes_both_factors(code):
    check = checks(code, reinforcement=BARS)["stem_bending"]
    pull, depth = check.value("steel") * FYD, check.value("effective_depth")
    push = pull + 1000 * check.value("normal")
    x = push / (17 / 21 * FCD * 1000)
    assert check.resistance == approx((push * (200 - 99 / 238 * x) + pull * (depth - 200)) / 1e6)
    assert formula(check, "fcd") == "0.9 f_ck / 1.2"
    assert formula(check, "fyd") == "f_yk / 1.25"


def test_shear_takes_both_coefficients():
    check = checks(reinforcement=BARS)["stem_shear"]
    depth = check.value("effective_depth")
    percent = check.value("steel") / (10 * depth)
    strength = 0.192 / 1.2 * (1 + math.sqrt(200 / depth)) * (percent * 25) ** (1 / 3)
    assert check.resistance == approx((strength + 0.1 * check.value("normal") / 400) * depth)
    assert formula(check, "shear_strength").startswith("0.16 k ")
    assert "+ 0.1 σ_cp" in formula(check, "resistance")


@pytest.mark.parametrize("key", ["characteristic", "quasi_permanent"])
def test_each_limit_of_stress_in_service_is_the_codes(key):
    found = checks(values=VALUES | {f"{key}_concrete_stress": 0.3})
    assert found["concrete_stress"].resistance == approx(0.3 * 25)
    assert formula(found["concrete_stress"], "limit") == "0.3 f_ck"
    assert found["steel_stress"].resistance == approx(0.7 * 450)
    assert formula(found["steel_stress"], "limit") == "0.7 f_yk"


def test_an_anchorage_takes_both_factors():
    """(8.3), with α2 for 40 mm of cover on a 20 mm bar."""
    check = checks(reinforcement=BARS, concrete={"cover": 40})["stem_bending"]
    assert check.value("anchorage") == approx(0.85 * 20 / 4 * FYD / (2.25 * FCTD), abs=1e-3)


@pytest.mark.parametrize("code", ["EC7-DA1", "NTC2018", "DM1996"])
def test_the_cover_takes_the_tolerance(code):
    check = checks(code, {"cover_tolerance": 15}, concrete={"exposure": "XS3", "cover": 40})[
        "cover"
    ]
    assert check.demand == approx(45 + 15)
    assert formula(check, "needed") == "max(c_dur, Ø + 15)"


@pytest.mark.parametrize(
    ("code", "compression", "tension"),
    [("EC7-DA1", 0.8 * 25 / 1.2, 0.8 * FCTD), ("NTC2018", FCD, 0.85 * FCTD)],
)
def test_plain_concrete_takes_its_factor(code, compression, tension):
    stem = {"height": 3.0, "top_thickness": 1.5}
    found = checks(code, concrete={"material": "plain"}, stem=stem)
    assert found["stem_compression"].value("strength") == approx(compression)
    assert found["heel_bending"].resistance == approx(tension)
    shear = found["stem_shear"]
    squared = tension * (tension + shear.value("mean_stress"))
    assert shear.value("shear_strength") == approx(math.sqrt(squared))
    assert formula(shear, "shear_strength").startswith(f"√({tension:.3f} ")


def test_a_bored_pile_takes_both_factors():
    footing = {"toe": 1.0, "heel": 2.5, "thickness": 1.2}
    found = checks(piles=PILES, footing=footing)
    assert found["pile_bending"].value("concrete") == approx(FCD / 1.1)
    assert found["pile_bending"].value("steel") == approx(FYD)
    shear = found["pile_shear"]
    slope, area = shear.value("cotangent"), shear.value("width") * shear.value("effective_depth")
    struts = 0.9 * area * 0.6 * (1 - 25 / 250) * FCD / 1.1 * slope / (1 + slope**2)
    assert shear.value("struts") == approx(struts / 1000)
    assert shear.value("steel") == approx(FYD)


def test_punching_takes_the_coefficient():
    anchor = {"level": 4.0, "spacing": 2.0, "free_length": 8, "bond_length": 6}
    anchor |= {"lock_off_load": 200, "bond_strength": 150, "plate_width": 0.6}
    check = checks(anchor=[anchor])["anchor_punching"]
    size = 1 + math.sqrt(200 / check.value("effective_depth"))
    percent = math.sqrt(check.value("across_percent") * check.value("along_percent"))
    assert check.value("shear_strength") == approx(0.16 * size * (percent * 25) ** (1 / 3))


def test_the_long_term_factor_is_the_codes_unless_the_user_gives_one():
    code = design_code(CodeChoice())
    changed = replace(code, values={**code.values, "long_term_factor": 0.7})
    assert concrete_rules(wall(), changed).fcd == approx(0.7 * 25e3 / 1.5)


def test_the_rules_follow_the_codes_choice_of_them_and_not_its_name():
    code = design_code(CodeChoice(name="NTC2018"))
    assert concrete_rules(wall(), replace(code, name="EC7")).clauses["shear"].startswith("NTC 2018")
    european = concrete_rules(wall(), replace(code, concrete=Eurocode2))
    assert european.clauses["shear"] == "EN 1992-1-1 6.2.2"


def test_a_code_with_no_rules_for_concrete_borrows_none():
    with pytest.raises(NotCoveredError, match="no rules for concrete"):
        concrete_rules(wall(), replace(design_code(CodeChoice()), concrete=None))
