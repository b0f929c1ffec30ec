"""Parts of a footing's mechanics in which a deliberate slip went unnoticed, against statics."""

import pytest
from pytest import approx
from support.foundation_models import check_of, clay, pad
from support.single_steps import load_pad

WATER = 9.81


def test_uplift_that_varies_across_a_pad_has_its_force_and_its_moment():
    water = {"front": 0.4, "behind": 1.6}
    footing = pad(2.0, 3.0, depth=2.0, water=water, load={"vertical": 400, "moment_width": 30})
    lift, turning = WATER * 1.0 * 6, WATER * 1.2 / 2 * 6 * 2.0 / 6
    assert check_of(footing, "flotation").demand == approx(lift)
    assert check_of(footing, "eccentricity").demand == approx((30 + turning) / (400 - lift))
    overturning = check_of(footing, "overturning")
    assert (overturning.demand, overturning.resistance) == approx((30 + turning + lift, 400))


@pytest.mark.parametrize("sense", [1, -1])
def test_uniform_contact_spreads_the_load_over_the_effective_area(sense):
    footing = pad(
        2.0,
        3.0,
        load={"vertical": 600, "moment_width": 120, "moment_length": sense * 240},
        base={"allowable_pressure": 300},
        assumptions={"contact": "uniform"},
    )
    assert check_of(footing).demand == approx(600 / (1.6 * 2.2))


def test_an_earthquake_acts_in_full_along_one_side_and_at_30_percent_along_the_other():
    footing = pad(2.0, 3.0, code="NTC2018", seismic={"amax": 0.2}, load={"vertical": 500})
    loading = load_pad(footing)
    loads, rows = loading.base.loads, loading.combinations.seismic
    pushes = zip(loads.shear[rows].round(6), loads.shear_length[rows].round(6), strict=True)
    assert {(abs(x), abs(y)) for x, y in pushes} == {(100, 30), (30, 100)}


def test_under_an_inclined_pad_the_clay_shears_on_the_level_area():
    load = {"vertical": 600, "horizontal": 150}
    sliding = check_of(
        pad(2.0, 3.0, 1.0, [clay(30)], load=load, base={"inclination": 15}), "sliding"
    )
    assert (sliding.demand, sliding.resistance) == approx((150, 30 * 6))
