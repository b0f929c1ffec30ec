"""What the ground gives one pile, against sums by hand."""

from math import atan, exp, inf, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from support.plain_walls import SAND, plain_wall

from freecad_retwall.analysis.actions.piles.pile_ground import CHARACTERISTIC, piles_in_ground
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.core.drainage import drainage_states
from freecad_retwall.codes.factor_sets import FactorSet
from freecad_retwall.mechanics.pile_resistance import passive_coefficient

AREA, BETA = pi / 16, 0.5 * tan(radians(30))
REDUCED = FactorSet("M2", "static", (), friction=1.25, cohesion=1.25, undrained=1.4)
RANKINE = {"earth_pressure": "rankine"}


def clay(strength, **more):
    return {"unit_weight": 20.0, "undrained_strength": strength, **more}


def rows(*offsets, spacing=3.0, **more):
    return [{"offset": offset, "spacing": spacing, **more} for offset in offsets]


def grounded(layers=(SAND,), factors=CHARACTERISTIC, undrained=False, tables=None, **changes):
    """Piles 0.5 m wide and 10 m long, too far apart to shade each other."""
    piles = {"diameter": 0.5, "length": 10.0, "row": rows(0.5, 3.5)} | changes
    wall = plain_wall(foundation=list(layers), piles=piles, assumptions=RANKINE, **tables or {})
    return piles_in_ground(load_wall(wall), drainage_states(wall.foundation)[-undrained], factors)


def middles(pile):
    return (pile.depths[1:] + pile.depths[:-1]) / 2


def bearing_factor(degrees):
    return exp(pi * tan(radians(degrees))) * tan(radians(45 + degrees / 2)) ** 2


def test_a_raked_pile_is_cut_at_each_layer_and_at_the_water_and_weighs_along_its_axis():
    layers, along = [SAND | {"thickness": 3.0}, clay(50)], 1 / np.cos(radians(15))
    tables = {"water": {"behind": -2.0, "front": -4.0}}
    pile = grounded(layers, tables=tables, row=rows(0.5, 3.5, rake=15))[0]
    graded = 10 * np.linspace(0, 1, 61) ** 1.5
    assert pile.depths == approx(np.sort([*graded, 0.75, 2 * along, 3 * along]))
    assert pile.weight == approx(AREA * (250 - 9.81 * (10 - 2 * along)) / along)
    assert pile.tip_stress == approx(20 * 10 / along - 9.81 * (10 / along - 2))
    assert pile.mean_stress(1) == approx((20 * 2 + 40 + 10.19 / 2) / 3)
    assert [pile.is_undrained_in(number) for number in (1, 2)] == [False, True]


@pytest.mark.parametrize("factors", [CHARACTERISTIC, REDUCED])
def test_factors_divide_the_friction_itself_and_only_sand_loses_in_tension(factors):
    pile = grounded([SAND | {"thickness": 4.0}, clay(50)], factors)[0]
    sand = pi * 0.5 * 4 * BETA * 40 / factors.friction
    adhesion = pi * 0.5 * 6 * (0.3 * 50 + 0.17 * 101.3) / factors.undrained
    assert pile.shaft_by_layer(False) == [approx((1, 4, sand)), approx((2, 6, adhesion))]
    assert pile.shaft_by_layer(True) == [approx((1, 4, 0.7 * sand)), approx((2, 6, adhesion))]


def test_typed_resistances_take_the_largest_factor_on_the_soil():
    pile = grounded(factors=REDUCED, shaft_friction=[70.0], base_pressure=2800.0)[0]
    assert (pile.shaft_by_layer(False)[0][2], pile.base_pressure) == approx((pi * 5 * 50, 2000))


def test_blow_counts_give_the_base_and_the_shaft_by_gec_10():
    pile = grounded(factors=REDUCED, method="fhwa", blow_counts=[20.0], blow_count_exponent=0.6)[0]
    stress = 20 * (np.arange(2000) + 0.5) / 200
    at_rest = np.minimum(0.5 * np.sqrt(np.maximum(0.47 * 101.3 * 20**0.6 / stress, 1)), 3)
    shaft = pi * 5 * np.mean(at_rest * stress) * tan(radians(30))
    assert pile.shaft_by_layer(False)[0][2] == approx(shaft / 1.25, rel=1e-3)
    assert pile.base_pressure == approx(57.5 * 20 / 1.25)


@pytest.mark.parametrize(
    ("kind", "pressure"),
    [("bored", 200 * bearing_factor(27)), ("driven", 200 * bearing_factor(30)), ("micro", 0)],
)
def test_the_base_in_sand_goes_by_how_the_pile_is_made(kind, pressure):
    assert grounded(type=kind)[0].base_pressure == approx(pressure)


@pytest.mark.parametrize(
    ("upper", "lower", "level", "strength"),
    [(100, 200, 9.25, 150), (100, 200, 8.4, 200), (200, 100, 11.9, 100), (200, 100, 12.1, 200)],
)
def test_the_base_feels_three_diameters_above_the_tip_and_four_below(upper, lower, level, strength):
    pile = grounded([clay(upper, thickness=level), clay(lower)])[0]
    assert pile.base_pressure == approx(9 * strength + 200)


@pytest.mark.parametrize(
    ("typed", "friction"), [(10.0, BETA * 100 + 10**2 / (2 * 200 * BETA)), (80.0, 80.0)]
)
def test_a_block_spreads_its_load_to_the_clay_and_shears_the_stronger_friction(typed, friction):
    layers = [SAND | {"thickness": 12.0}, clay(40)]
    pile = grounded(layers, shaft_friction=[typed, typed], row=rows(0.5, 3.5, spacing=2.5))[0]
    width, per_metre = 3 + 0.5 + 2, 2 / 2.5
    base = 5 * (1 + 0.2 * 12 / width) * 40 * width / per_metre + AREA * 200
    assert pile.block == approx((base, 2 * 10 * friction / per_metre), rel=1e-3)
    assert grounded([clay(40, thickness=9.0), SAND])[0].block is None


@pytest.mark.parametrize(
    ("kind", "soil", "spacing", "gap", "packed"),
    [
        ("driven", SAND, 1.5, 1.5, True),
        ("driven", SAND, 1.45, 3.0, False),
        ("driven", SAND, 3.0, 1.45, False),
        ("driven", clay(50), 3.0, 3.0, False),
        ("bored", SAND, 3.0, 3.0, False),
    ],
)
def test_only_driven_piles_in_sand_three_diameters_apart_lose_nothing(
    kind, soil, spacing, gap, packed
):
    pile = grounded([soil], type=kind, row=rows(0.5, 0.5 + gap, spacing=spacing))[0]
    converse_labarre = 1 - (atan(0.5 / spacing) + atan(0.5 / gap) / 2) * 2 / pi
    assert pile.efficiency == approx(1 if packed else converse_labarre)


def test_each_row_is_shaded_by_those_in_front_as_gec_10_tabulates():
    piles = grounded(row=rows(0.5, 2.0, 3.5))
    assert [pile.shadow for pile in piles] == approx([0.7, 0.5, 0.35])
    assert piles[1].reaction.pressure == approx(0.5 * 3 * 3 * 20 * middles(piles[1]) * 0.5)
    (alone,) = grounded(row=rows(2.0, spacing=2.0))
    assert (alone.gap, alone.shadow, alone.is_held) == (inf, approx(0.9), False)
    assert piles[0].is_held and not grounded(head="free")[0].is_held


def test_only_sand_that_is_strongest_at_the_tip_can_hold_it_by_a_force():
    dense = SAND | {"friction_angle": 42.0, "thickness": 9.0}
    grounds = ([SAND], [clay(50)], [dense, SAND])
    assert [grounded(layers)[0].reaction.toe_force for layers in grounds] == [True, False, False]


def test_a_slope_in_front_takes_the_cover_and_some_of_the_reaction():
    falling = {"embedment": {"depth": 3.0, "slope": 10.0}}
    sand, soft = (grounded([soil], tables=falling)[0] for soil in (SAND, clay(50)))
    cover, kp = 3 - 10 * tan(radians(10)), passive_coefficient(radians(30), radians(10))
    assert sand.tip_stress == approx(20 * (10 + cover))
    assert sand.reaction.pressure == approx(3 * kp * 20 * (middles(sand) + cover) * 0.5)
    below = middles(soft) > 0.75
    assert soft.reaction.pressure == approx(below * 9 * 50 * 0.5 / (1 + tan(radians(10))))


@pytest.mark.parametrize(
    ("soil", "typed", "modulus"), [(clay(100), {}, 6700), (SAND, {"lateral_modulus": 9e3}, 9e3)]
)
def test_a_long_pile_on_even_springs_has_hetenyis_stiffness(soil, typed, modulus):
    """k / λ for a head that cannot turn, with the front row's 0.7 on k."""
    pile = grounded([soil], length=20.0, row=rows(0.5, 2.0), **typed)[0]
    bending, axial = 31.476e6 * pi * 0.5**4 / 64, 31.476e6 * AREA / 20
    sway = 0.7 * modulus / (0.7 * modulus / (4 * bending)) ** 0.25
    assert np.diag(pile.elastic.stiffness)[:2] == approx([axial, sway], rel=0.005)


@pytest.mark.parametrize(("tables", "gradient"), [({}, 6600), ({"water": {"behind": 0.0}}, 4400)])
def test_a_long_pile_in_sand_has_matlock_and_reeses_stiffness(tables, gradient):
    """y = 0.93 H T³ / EI for a head that cannot turn, with Terzaghi's nh of medium sand."""
    pile = grounded([SAND | {"friction_angle": 33.0}], tables=tables, length=15.0)[0]
    bending = 31.476e6 * pi * 0.5**4 / 64
    sway = bending / (0.93 * (bending / gradient) ** 0.6)
    assert pile.elastic.stiffness[1, 1] == approx(sway, rel=0.01)


def test_a_soil_with_both_strengths_takes_cu_only_when_undrained():
    both = [SAND | {"undrained_strength": 50.0}]
    found = [grounded(both, undrained=state)[0].is_undrained_in(1) for state in (False, True)]
    assert found == [False, True] and not grounded(undrained=True)[0].is_undrained_in(1)


def test_a_concrete_piles_shear_is_eurocode_2s_least_on_four_fifths_of_its_area():
    section = grounded()[0].section
    least = 35 * (1 + sqrt(200 / 375)) ** 1.5 * sqrt(25)
    assert section.shear_resistance == approx(least * 0.8 * AREA)
    assert section.yield_moment(500.0) == section.yield_moment(0.0) > section.yield_moment(-100.0)
    assert (section.yield_moment(-1e4), section.squash_load) == (0, 0)


def test_a_tube_has_its_plastic_resistances():
    tube = {"diameter": 200, "thickness": 10, "yield_strength": 300, "steel_factor": 1.2}
    section, area = grounded(tube=tube)[0].section, pi * (0.1**2 - 0.09**2)
    assert section.squash_load == approx(area * 250e3)
    assert section.shear_resistance == approx(2 * area / pi * 250e3 / sqrt(3))
    plastic = 4 / 3 * (0.1**3 - 0.09**3) * 250e3
    for share in (0.0, 0.8, -0.8):
        expected = plastic * sin(pi / 2 * (1 - abs(share)))
        assert section.yield_moment(share * area * 250e3) == approx(expected)
