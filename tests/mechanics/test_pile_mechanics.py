"""Single piles and the rigid cap, against publications, closed forms and equilibrium."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq, linprog

from freecad_retwall.geometry.solids.supports import PileAxis
from freecad_retwall.mechanics import broms, pile_resistance
from freecad_retwall.mechanics.pile_cap import elastic_pile, head_actions

STRONG = 1e9


def in_clay(strength, diameter, length):
    depths = np.union1d(np.linspace(0, length, 200), [1.5 * diameter])
    middles = (depths[1:] + depths[:-1]) / 2
    return broms.Reaction(depths, broms.clay_reaction(strength, diameter, middles))


def in_sand(length):
    """Kp = 3, γ = 18 kN/m³ and D = 0.5 m, so Kp γ D = 27."""
    depths = np.linspace(0, length, 400)
    stress = 18 * (depths[1:] + depths[:-1]) / 2
    return broms.Reaction(depths, broms.sand_reaction(3.0, stress, 0.5), toe_force=True)


def test_a_short_free_pile_in_clay_matches_reese_and_van_impe():
    reaction = in_clay(47.9, 0.305, 2.44)
    load = broms.free_head(reaction, STRONG, 0.61).min(axis=0)
    assert load == pytest.approx(59.4, rel=0.006)
    assert load * 0.61 + broms.moment_below(reaction, load) == pytest.approx(77.0, rel=0.006)


def test_the_length_and_moment_for_a_given_load_match_a_published_spreadsheet():
    def surplus(length):
        return broms.free_head(in_clay(50, 0.75, length), STRONG, 7.5).min() - 13.6

    assert brentq(surplus, 1.5, 6) == pytest.approx(2.35, rel=0.003)
    moment = 13.6 * 7.5 + broms.moment_below(in_clay(50, 0.75, 5), np.array([13.6]))
    assert moment == pytest.approx(117.57, rel=0.003)


def test_sand_gives_bromss_closed_forms():
    short, long = broms.free_head(in_sand(6), 300.0, 1.0)[:, 0]
    assert short == pytest.approx(0.5 * 27 * 6**3 / (1 + 6), rel=1e-3)
    assert long * (1 + 0.544 * math.sqrt(long / 27)) == pytest.approx(300, rel=1e-3)
    short, long, intermediate = broms.fixed_head(in_sand(6), 300.0)[:, 0]
    assert short == pytest.approx(1.5 * 27 * 6**2, rel=1e-3)
    assert intermediate == pytest.approx(0.5 * 27 * 6**2 + 300 / 6, rel=1e-3)
    assert long * 0.544 * math.sqrt(long / 27) == pytest.approx(2 * 300, rel=1e-3)


def test_a_fixed_head_in_clay_gives_bromss_closed_forms():
    cu, diameter, slenderness, moment = 40, 0.5, 10, 200
    unit, strength = cu * diameter**2, moment / (cu * diameter**3)
    expected = (
        9 * (slenderness - 1.5),
        -13.5 + math.sqrt(182.25 + 36 * strength),
        -9 * (slenderness + 1.5) + 9 * math.sqrt(2 * slenderness**2 + 4 / 9 * strength + 4.5),
    )
    found = broms.fixed_head(in_clay(cu, diameter, 5), float(moment))[:, 0] / unit
    assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("fixed", [False, True])
@pytest.mark.parametrize("yield_moment", [30.0, 300.0, 3000.0])
@pytest.mark.parametrize("length", [2.0, 5.0, 12.0])
def test_broms_in_layers_is_the_largest_load_in_equilibrium(length, yield_moment, fixed):
    """A linear programme seeks the load that pressures and moments within their limits balance."""
    depths = length * np.linspace(0, 1, 121) ** 2
    z, cell = (depths[1:] + depths[:-1]) / 2, np.diff(depths)
    limit = np.select([z < 0.6, z < 1.5, z < 4], [0, 120, 90 * z], 200)
    height = 0.0 if fixed else 0.8
    # The unknowns: the load, the head's moment, and each cell's pressure.
    bending = np.column_stack(
        (depths + height, np.ones(121), -cell * np.maximum(depths[:, None] - z, 0))
    )
    shear = np.concatenate(([1, 0], -cell))
    best = linprog(
        -np.eye(122)[0],
        np.vstack((bending, -bending)),
        np.full(242, yield_moment),
        np.vstack((shear, bending[-1])),
        [0, 0],
        [(0, None), (None, None) if fixed else (0, 0), *zip(-limit, limit, strict=True)],
    )
    reaction = broms.Reaction(depths, limit)
    loads = (
        broms.fixed_head(reaction, yield_moment)
        if fixed
        else broms.free_head(reaction, yield_moment, height)
    )
    assert loads.min() == pytest.approx(-best.fun, rel=2e-3)


@pytest.mark.parametrize(
    ("diameter", "thickness", "angle", "blows", "exponent", "stress", "for_ocr", "beta", "shaft"),
    [
        (1.524, 4.572, 38, 9, 0.8, 41.2967, 41.2967, 0.97, 877.189),
        (1.524, 5.4864, 41, 27, 0.8, 109.569, 109.569, 0.98, 2827.29),
        (2.4384, 6.096, 40, 30, 0.6, 108.497, 222.404, 0.41, 2093.71),
    ],
)
def test_beta_matches_fhwa_gec_10(
    diameter, thickness, angle, blows, exponent, stress, for_ocr, beta, shaft
):
    found = pile_resistance.blow_count_beta(math.radians(angle), for_ocr, blows, exponent)
    assert found == pytest.approx(beta, rel=0.01)
    assert found * stress * math.pi * diameter * thickness == pytest.approx(shaft, rel=0.01)


def test_alpha_matches_fhwa_gec_10():
    alpha = pile_resistance.adhesion_factor(98.4897, 200.0, driven=False)
    assert alpha == pytest.approx(0.47, rel=0.011)
    assert alpha * 98.4897 * math.pi * 2.4384 * 4.572 == pytest.approx(1637.5, rel=0.002)


def test_converse_labarre_is_the_limit_of_a_long_group():
    rows, count, angle = 3, 1e6, math.degrees(math.atan(1 / 3))
    textbook = 1 - angle * ((count - 1) * rows + (rows - 1) * count) / (90 * rows * count)
    assert pile_resistance.converse_labarre(0.5, 1.5, 1.5, rows) == pytest.approx(
        textbook, rel=1e-5
    )


def test_an_elastic_pile_matches_hetenyi():
    depths, modulus, bending = 20 * np.linspace(0, 1, 61) ** 1.5, 2e4, 1.5e5
    wave = (modulus / (4 * bending)) ** 0.25
    pile = elastic_pile(depths, np.full(60, modulus), bending, 1.0, fixed=True)
    expected = modulus * np.array([[1 / wave, -0.5 / wave**2], [-0.5 / wave**2, 0.5 / wave**3]])
    assert pile.stiffness[1:, 1:] == pytest.approx(expected, rel=0.005)
    assert pile.moments[0].max() == pytest.approx(0.3224 / wave, rel=0.005)


def test_a_modulus_that_grows_with_depth_matches_matlock_and_reese():
    depths = 20 * np.linspace(0, 1, 61) ** 1.5
    pile = elastic_pile(depths, 5000 * (depths[1:] + depths[:-1]) / 2, 1.5e5, 1.0, fixed=True)
    length = (1.5e5 / 5000) ** 0.2
    assert pile.stiffness[2, 1] / pile.stiffness[1, 1] == pytest.approx(-0.93 * length, rel=0.01)
    assert pile.moments[0].max() == pytest.approx(0.772 * length, rel=0.01)


def test_a_raked_pile_in_soft_ground_takes_the_thrust_as_a_strut():
    rake = math.radians(20)
    directions = ((-math.sin(rake), -math.cos(rake)), (0.0, -1.0), (0.0, -1.0))
    axes = [PileAxis(1, (x, 0), (0, 0), along, 0.3, 1.0) for x, along in enumerate(directions)]
    pile = elastic_pile(np.linspace(0, 10, 41), np.full(40, 0.01), 1e3, 1e6, fixed=False)
    actions = head_actions(axes, [pile] * 3, np.array([[50.0], [400.0], [-300.0]]))
    assert actions[0, 0, 0] == pytest.approx(50 / math.sin(rake), rel=1e-3)
