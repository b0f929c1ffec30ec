"""The coefficients that each check takes from one earthquake, and what is said of them."""

from math import log

import pytest
from pytest import approx

from freecad_retwall.analysis.actions.earthquake import earthquake_of
from freecad_retwall.codes.registry import design_code
from freecad_retwall.model.design_code import CodeChoice
from freecad_retwall.model.seismic import Seismic


def shaking(restrained=False, **inputs):
    return earthquake_of(Seismic(**inputs), design_code(CodeChoice(name="NTC2018")), restrained)


@pytest.mark.parametrize(("restrained", "beta", "tipping"), [(False, 0.38, 0.57), (True, 1, 1)])
def test_ntc_2018_reduces_the_peak_for_each_check_in_its_own_way(restrained, beta, tipping):
    """7.11.6.2.1 and 7.11.4: half as much again for overturning, and 0.38 for the slope."""
    found = shaking(restrained, amax=0.2)
    sizes = [0.2 * beta, 0.2 * tipping, 0.2 * 0.38]
    assert [found.kh, found.kh_overturning, found.kh_slope] == approx(sizes)
    assert [2 * found.kv, 2 * found.kv_overturning, 2 * found.kv_slope] == approx(sizes)
    assert ("kh_overturning" in [step.key for step in found.steps]) != restrained
    assert (found.field, found.warnings) == ("seismic.amax", ())


def test_a_typed_kh_gives_back_the_peak_and_is_the_whole_of_it_on_a_restrained_wall():
    free, held = shaking(kh=0.076), shaking(True, kh=0.076)
    assert (free.amax, held.amax) == approx((0.2, 0.076))
    assert not free.warnings and "whole of amax" in held.warnings[0]


@pytest.mark.parametrize(("kv", "small"), [(0.032, True), (0.033, False)])
def test_a_typed_kv_well_under_half_of_kh_is_warned_of(kv, small):
    assert bool(shaking(kh=0.1, kv=kv).warnings) == small


@pytest.mark.parametrize(
    ("life", "years"), [(50.0, -50 / log(0.9)), (200.0, -200 / log(0.9)), (300.0, 2475)]
)
def test_the_return_period_has_its_formula_only_inside_the_grids_range(life, years):
    steps = shaking(ag=0.2, f0=2.4, ground="A", reference_period=life).steps
    (line,) = (step for step in steps if step.key == "return_period")
    assert (line.value, bool(line.formula)) == (approx(years, abs=0.5), years < 2475)
