"""Plain concrete and masonry, against the statics of a rectangular block."""

import math

import pytest
from support.concrete_walls import PILES, section, wall

from freecad_retwall.geometry.bars.cage import Cage


def block(thickness, code="global", **inputs):
    """4 m high: V = 48 kN, M = 64 kNm and N = 100 t at its foot."""
    stem = {"height": 4.0, "top_thickness": thickness}
    return section(wall(stem=stem, footing=None, code={"name": code}, **inputs))


def test_a_wall_with_no_footing_is_plain_and_has_no_bars():
    result = block(2.0)
    assert set(result.checks) == {"stem_eccentricity", "stem_compression", "stem_shear"}
    assert result.ok
    assert result.detail(Cage) is None


@pytest.mark.parametrize(("thickness", "passes"), [(1.40, True), (1.37, False)])
def test_the_resultant_must_stay_within_a_third_of_the_thickness(thickness, passes):
    check = block(thickness).checks["stem_eccentricity"]
    assert check.demand == pytest.approx(0.64 / thickness, rel=1e-3)
    assert check.ok is passes


@pytest.mark.parametrize(("thickness", "peak"), [(2.0, 100 * 1.96), (1.6, 2 * 160 / (3 * 0.4))])
def test_allowable_compression_is_checked_at_the_peak_of_the_diagram(thickness, peak):
    check = block(thickness).checks["stem_compression"]
    assert check.utilisation == pytest.approx(peak / (0.7 * 9750), rel=2e-3)


def test_plain_concrete_follows_ntc_4_1_11():
    checks = block(2.0, "NTC2018").checks
    width, tensile = 2 - 2 * 1.3 * 64 / 200, 0.85 * 0.7 * 300 * 25 ** (2 / 3) / 1.5
    strength = math.sqrt(tensile**2 + tensile * 200 / width)
    assert checks["stem_shear"].demand == pytest.approx(1.3 * 48, rel=1e-3)
    assert checks["stem_shear"].resistance == pytest.approx(strength * width / 1.5, rel=1e-3)
    heavy = 260 / (0.85 * 25e3 / 1.5 * (2 - 2 * 1.3 * 64 / 260))
    assert checks["stem_compression"].utilisation == pytest.approx(heavy, rel=1e-3)


def test_masonry_shear_is_friction_and_bond_on_the_compressed_width():
    masonry = {"material": "masonry", "masonry_strength": 4.0}
    check = block(2.0, "NTC2018", concrete=masonry).checks["stem_shear"]
    width = 3 * (1 - 1.3 * 64 / 200)
    assert check.resistance == pytest.approx((100 * width + 0.4 * 200) / 3, rel=1e-3)
    assert "4.5.6" in check.clause


def test_a_resultant_outside_the_section_fails_every_check():
    """Guards against no capacity being read as no demand."""
    assert not any(check.ok for check in block(0.8, "NTC2018").checks.values())


def test_a_railing_on_the_top_is_checked_where_the_wall_is_lightest():
    check = block(2.0, top_load=[{"horizontal": 3.0, "moment": 9.0}]).checks["stem_eccentricity"]
    assert not check.ok
    assert check.value("position") > 3.5


def test_a_long_plain_toe_cracks():
    inputs = {"stem": {"height": 5.0, "top_thickness": 2.0}, "concrete": {"material": "plain"}}
    stub, long = (
        section(wall(**inputs, footing={"toe": toe, "thickness": 0.5})) for toe in (0.2, 2.0)
    )
    assert stub.checks["toe_bending"].ok
    assert not long.checks["toe_bending"].ok


def test_a_plain_wall_on_piles_fails_with_its_reason():
    check = section(wall(concrete={"material": "plain"}, piles=PILES)).checks["cap_punching"]
    assert not check.ok
    assert "needs bars" in check.reason


def test_a_load_on_the_top_is_checked_on_the_very_top():
    """Lower down, the wall's own weight brings the resultant back inside the limit."""
    load = {"vertical": 10.0, "moment": 7.0, "nature": "permanent"}
    check = block(2.0, top_load=[load]).checks["stem_eccentricity"]
    assert check.demand == pytest.approx(0.7, rel=2e-3)
    assert not check.ok
