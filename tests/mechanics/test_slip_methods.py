"""One circle's factors under every kind of load, against the textbook sums over its slices."""

from dataclasses import replace
from math import degrees, radians, sqrt

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, fsolve

from freecad_retwall.mechanics import slip_methods
from freecad_retwall.mechanics.slices import Circles, cut
from freecad_retwall.mechanics.slip_conditions import Loads, SlipConditions, Support
from freecad_retwall.mechanics.slip_ground import Profile, SlipLayer, ground_of
from freecad_retwall.mechanics.slip_methods import UNDRIVEN, balance, base_resistances, spencer
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

METHODS = ("bishop", "fellenius")
SLOPE, WATER = [(-30, 0), (0, 0), (8, 6), (40, 6)], [(-30, 1.5), (2, 1.5), (14, 4), (40, 4)]
STRATA = [
    SlipLayer(Profile.through(SLOPE), 18.0, 20.0),
    SlipLayer(Profile.through([(-30, -1), (40, -1)]), 19.0, 21.0),
]
WET, DRY = ground_of(STRATA, Profile.through(WATER)), ground_of(STRATA)
X, Z, RADIUS, ROW = 3.0, 9.0, 13.0, np.array([1])
CIRCLE = Circles(*np.array([[X, Z, RADIUS, X - sqrt(88), X + sqrt(160)]]).T)
BREAKS = np.array([-4.0, 4.0, 9.0, 11.0])


def second_row(*values):
    """The other rows are other combinations', and must have no effect."""
    return np.outer((0, 1, 0), values)


PLAIN = SlipConditions(
    second_row(6, 12), second_row(0.6, 0.45), np.zeros(2), np.zeros(2), breaks=BREAKS
)
# The anchor's axis passes 6 m from the centre, and the pile's 5 m.
LOADED = replace(
    PLAIN,
    kh=np.array([0, 0.1]),
    kv=np.array([0, -0.05]),
    dead=Loads(
        *(second_row(*row) for row in ((0, 5, 0, 40, 9), (0, 0, 0, 4, 1), (30, 9), (90, 70)))
    ),
    anchors=(Support((3.0, 1.5), (0.8, -0.6), np.array([0.0, 40.0]), second_row(60, 60)),),
    piles=(
        Support((3 + 5 / 0.96, 9.0), (-0.28, -0.96), np.array([0.0, 40.0]), second_row(50, 50)),
    ),
    seat=np.array([0, 0, 0.2, 0, 0]),
)


def balanced(ground, conditions, method="bishop", circle=CIRCLE):
    slices = cut(ground, circle, 60, slip_methods.all_breaks(ground, conditions))
    return balance(ground, conditions, slices, ROW, method)


class Sums:
    """Takes the slices' shapes and weights from the product, and none of its forces."""

    def __init__(self, ground, conditions):
        slices = cut(ground, CIRCLE, 60, np.union1d(BREAKS, (0, 8)))
        x, self.width, weight = slices.x[0], slices.width[0], slices.weight[0]
        self.sine, column = (x - X) / RADIUS, np.searchsorted(BREAKS, x)
        self.cosine = np.sqrt(1 - self.sine**2)
        base, soil = Z - RADIUS * self.cosine, np.interp(x, *np.array(SLOPE).T)
        water = np.interp(x, *np.array(WATER).T) if ground.water else -99
        self.pore, self.pond = (WATER_UNIT_WEIGHT * np.maximum(water - z, 0) for z in (base, soil))
        self.cohesion, self.friction = (
            strength[1, (base < -1) * 1] for strength in (conditions.cohesion, conditions.friction)
        )
        kh, kv = conditions.kh[1], conditions.kv[1]
        self.vertical, self.sway = (1 + kv) * weight + self.pond * self.width, kh * weight
        moment = RADIUS * kh * slices.sway_moment.sum()
        self.push = self.pile = 0.0
        if dead := conditions.dead:
            self.vertical += dead.pressure[1, column] * self.width
            self.sway += dead.sway[1, column] * self.width
            moment += dead.sway[1, column] * self.width @ (Z - soil)
            moment += dead.push[1].sum() * Z - dead.moment[1].sum()
            self.push += dead.push[1].sum()
        moment += self.vertical @ (x - X)
        if ground.water:
            moment -= WATER_UNIT_WEIGHT * 1.5**2 / 2 * (Z - 0.5)
        self.seat = self.width * (0 if conditions.seat is None else conditions.seat[column])
        if conditions.anchors:
            moment, self.push = moment - 60 * 6, self.push - 60 * 0.8
            self.vertical += 60 * 0.6 * self.seat
        if conditions.piles:
            self.pile = 50 * 12 / RADIUS
        edges = np.interp(X + RADIUS * slices.edges[0], (0, 2), (1.5, 0)) * bool(ground.water)
        self.from_pond, self.drive = np.diff(WATER_UNIT_WEIGHT * edges**2 / 2), moment / RADIUS

    def resistances(self, method, factor):
        length = self.width / self.cosine
        if method == "bishop":
            effective = np.maximum(self.vertical - self.pore * self.width, 0)
            m_alpha = self.cosine + self.sine * self.friction / factor
            return (self.cohesion * self.width + effective * self.friction) / m_alpha
        normal = (self.vertical - self.pond * self.width) * self.cosine - self.sway * self.sine
        normal -= (self.pore - self.pond) * length
        return self.cohesion * length + np.maximum(normal, 0) * self.friction

    def factor(self, method):
        def surplus(factor):
            return self.resistances(method, factor).sum() + self.pile - factor * self.drive

        return brentq(surplus, max(-self.friction * self.sine / self.cosine) + 1e-3, 50)

    def spencer(self):
        """Each slice's two equations are solved for its normal force and its interslice one."""

        def errors(unknowns):
            factor, angle = unknowns
            horizontal = self.sway + self.from_pond
            horizontal += self.seat * (self.push - bool(self.pile) * 50 * 0.96 / factor)
            bond = (self.cohesion - self.pore * self.friction) * self.width / self.cosine / factor
            grip, one = self.friction / factor, np.ones_like(bond)
            matrix = [
                [grip * self.cosine - self.sine, np.cos(angle) * one],
                [grip * self.sine + self.cosine, np.sin(angle) * one],
            ]
            loads = [horizontal - bond * self.cosine, self.vertical - bond * self.sine]
            solved = np.linalg.solve(np.moveaxis(matrix, 2, 0), np.transpose(loads)[..., None])
            normal, between = solved[..., 0].T
            return between.sum(), (bond + grip * normal).sum() + self.pile / factor - self.drive

        factor, angle = fsolve(errors, (self.factor("bishop"), 0.2))
        return factor, degrees(angle)


CASES = pytest.mark.parametrize(
    ("ground", "conditions"),
    [(DRY, PLAIN), (WET, LOADED), (WET, replace(PLAIN, kv=np.array([0, 0.1])))],
)


@CASES
@pytest.mark.parametrize("method", METHODS)
def test_the_factor_balances_the_moments_of_every_load(ground, conditions, method):
    sums, state = Sums(ground, conditions), balanced(ground, conditions, method)
    factor = sums.factor(method)
    assert (state.drive[0], state.factor[0]) == approx((sums.drive, factor), rel=1e-5)
    assert base_resistances(state, method)[0] == approx(sums.resistances(method, factor), rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {"kh": np.array([0, 0.45])},
        {"kh": np.array([0, -0.2])},
        {"cohesion": second_row(60, 2), "friction": second_row(0.2, 0.7)},
    ],
)
def test_spencers_iteration_reaches_angles_far_from_its_first(changes):
    conditions = replace(PLAIN, **changes)
    found = spencer(DRY, conditions, balanced(DRY, conditions))
    assert found == approx(Sums(DRY, conditions).spencer(), rel=1e-4)


@CASES
def test_spencers_factor_and_angle_balance_the_forces_too(ground, conditions):
    found = spencer(ground, conditions, balanced(ground, conditions))
    assert found == approx(Sums(ground, conditions).spencer(), rel=1e-4)


def test_spencer_gives_no_factor_where_a_slices_divisor_would_be_negative():
    conditions = replace(PLAIN, cohesion=second_row(0, 0), friction=second_row(0.9, 0.1))
    sums = Sums(DRY, conditions)
    factor, angle = sums.spencer()
    between = np.arcsin(sums.sine[0]) - radians(angle)
    assert np.cos(between) + 0.9 * np.sin(between) / factor < 0
    assert spencer(DRY, conditions, balanced(DRY, conditions)) is None


def test_the_least_m_alpha_is_where_the_arc_leaves_frictional_ground():
    sums = Sums(DRY, PLAIN)
    expected = sums.cosine[0] + sums.sine[0] * 0.6 / sums.factor("bishop")
    assert slip_methods.least_m_alpha(balanced(DRY, PLAIN)) == approx(expected, rel=1e-5)
    assert slip_methods.least_m_alpha(balanced(DRY, replace(PLAIN, friction=second_row(0, 0)))) == 1


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("friction", "sway"), [(0.45, 6), (0.45, 45), (1.2, -14)])
def test_a_variable_load_counts_on_just_the_slices_where_it_lowers_the_factor(
    method, friction, sway
):
    conditions = replace(PLAIN, friction=second_row(friction, friction))
    live = Loads(
        second_row(*[30] * 5), second_row(*[sway] * 5), second_row(20, 15), second_row(175, 140)
    )
    state = balanced(DRY, replace(conditions, live=live), method)
    sums, x = Sums(DRY, conditions), state.slices.x[0]
    sums.drive += (20 * Z - 175) / RADIUS  # the second force would hold the slope up
    factors = []
    for index in reversed(range(len(x))):
        arm = Z - np.interp(x[index], *np.array(SLOPE).T)
        sums.vertical[index] += 30 * sums.width[index]
        sums.sway[index] += sway * sums.width[index]
        sums.drive += (30 * (x[index] - X) + sway * arm) * sums.width[index] / RADIUS
        factors.append(sums.factor(method))
    assert state.factor[0] == approx(min(factors), rel=1e-5)
    assert state.push[0] == 20


@pytest.mark.parametrize(("pressure", "push", "moment"), [(30, 0, 0), (0, 20, 0), (0, 0, -90)])
def test_any_one_kind_of_variable_load_that_harms_acts_as_a_permanent_one(pressure, push, moment):
    rows = (0, 0, 0, 0, pressure), (0, 0, 0, 0, 0), (push,), (moment,)
    loads = Loads(*(second_row(*row) for row in rows))
    expected = Sums(DRY, replace(PLAIN, dead=loads)).factor("bishop")
    assert balanced(DRY, replace(PLAIN, live=loads)).factor[0] == approx(expected, rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_a_circle_with_no_drive_or_no_strength_has_the_extreme_factors(method):
    held = replace(PLAIN, kh=np.array([0, -0.6]))
    weak = replace(PLAIN, cohesion=second_row(0, 0), friction=second_row(0, 0))
    for conditions, factor in ((held, UNDRIVEN), (weak, 0)):
        state = balanced(DRY, conditions, method)
        assert state.factor[0] == factor
        assert spencer(DRY, conditions, state) is None


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("strength", [0.05, 30.0, 1e5])
def test_in_clay_the_factor_is_the_arcs_strength_over_the_drive(method, strength):
    clay = replace(PLAIN, cohesion=second_row(strength, strength), friction=second_row(0, 0))
    arc = RADIUS * (np.arccos(9 / 13) + np.arccos(3 / 13))
    expected = strength * arc / Sums(DRY, clay).drive
    assert balanced(DRY, clay, method).factor[0] == approx(expected, rel=1e-4)


@pytest.mark.parametrize("kh", [1.0, 4.0])
def test_bishops_root_is_the_one_with_every_m_alpha_positive(kh):
    conditions = replace(PLAIN, kh=np.array([0, kh]), friction=second_row(np.tan(radians(45)), 0.1))
    sums = Sums(DRY, conditions)
    pole = -sums.sine[0] / sums.cosine[0]
    root = brentq(lambda f: sums.resistances("bishop", f).sum() - f * sums.drive, pole + 1e-9, 50)
    assert balanced(DRY, conditions).factor[0] == approx(root, rel=1e-5)


def test_many_circles_at_once_take_each_its_own_row():
    circles, rows = CIRCLE.pick(np.zeros(500, dtype=int)), np.arange(1000).reshape(2, 500) % 3 // 2
    found = slip_methods.safety_factors(WET, LOADED, circles, rows, "bishop", 60)
    assert found == approx(rows * Sums(WET, LOADED).factor("bishop"), rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_piles_alone_hold_a_soil_of_no_strength(method):
    weak = replace(LOADED, cohesion=second_row(0, 0), friction=second_row(0, 0))
    sums = Sums(DRY, weak)
    assert balanced(DRY, weak, method).factor[0] == approx(sums.pile / sums.drive, rel=1e-5)


@pytest.mark.parametrize("friction", [0.02, 0.1, 0.2])
def test_a_factor_far_below_one_is_found_as_precisely(friction):
    weak = replace(PLAIN, cohesion=second_row(0, 0), friction=second_row(friction, friction))
    assert balanced(WET, weak).factor[0] == approx(Sums(WET, weak).factor("bishop"), rel=1e-5)
