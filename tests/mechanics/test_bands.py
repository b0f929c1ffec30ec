"""Bands of pressure, against numerical integration and their own geometry."""

import numpy as np
from pytest import approx

from freecad_retwall.mechanics.arrays import ratio
from freecad_retwall.mechanics.bands import (
    Bands,
    crack_heads,
    pressures_from_thrusts,
    without_overshoot,
)


def bands(*rows, **face):
    """Each row is a band's top, bottom, and pressures there."""
    return Bands(*np.array(rows, dtype=float).T[:, None], **face)


def table(found):
    return np.concatenate((found.top, found.bottom, found.at_top, found.at_bottom)).T


def test_a_ratio_falls_back_only_where_its_denominator_vanishes():
    assert ratio(3.0, np.array([-2, 0, 1e-6])) == approx([-1.5, 0, 3e6])
    assert ratio(3.0, 0.0, otherwise=7.0) == 7


def test_sums_above_a_level_are_the_integrals_of_the_pressure():
    two = bands((6, 3.5, 2, 14), (3.5, 0.5, 9, 30), tangent=0.3, x_origin=2.0, x_gradient=-0.2)
    z = np.arange(0.5005, 6, 0.001)
    force = 0.001 * np.where(
        z > 3.5, np.interp(z, (3.5, 6), (14, 2)), np.interp(z, (0.5, 3.5), (30, 9))
    )
    parts = np.array([force, 0.3 * force, force * z, 0.3 * force * (2 - 0.2 * z)])
    levels = np.array([7, 4.2, 1.0, 0])
    assert two.sums(levels)[..., 0] == approx(parts @ (z[:, None] > levels))
    assert two.scaled(np.array([1, 1.5])).sums() == approx(np.outer(parts.sum(axis=1), (1, 1.5)))
    assert two.forces[0] == approx([20, 58.5])


def test_bands_are_horizontal_on_a_vertical_face_at_the_origin_unless_told():
    assert bands((3, 0, 0, 10)).sums()[:, 0] == approx([15, 0, 15, 0])
    assert bands((3, 0, 0, 10), tangent=0.4).sums()[:, 0] == approx([15, 6, 15, 0])


def test_tension_is_cut_off_where_the_pressure_passes_zero():
    rows = ((9, 7, -0.3, 0.9), (7, 5, 0.9, -0.3), (5, 4, -2, -1), (4, 2, 0.5, 0.7), (2, 0, 0, -3))
    expected = [(8.5, 7, 0, 0.9), (7, 5.5, 0.9, 0), (4, 4, 0, 0), (4, 2, 0.5, 0.7), (2, 2, 0, 0)]
    assert table(bands(*rows).without_tension()) == approx(np.array(expected))


def test_a_quadratic_thrust_gives_back_its_linear_pressure():
    depths = np.array([[[1.0, 2.5, 4.0]]])
    found = pressures_from_thrusts(5 * depths + 3 * depths**2, np.array([3.0]))
    assert np.ravel(found) == approx([5 + 6 * 1, 5 + 6 * 4])


def test_an_overshoot_is_moved_to_the_other_end_with_the_same_force():
    found = without_overshoot(np.array([3.0, -2, 9, -4]), np.array([5.0, 9, -2, 1]))
    assert np.array(found) == approx(np.array([[3, 0, 7, 0], [5, 7, 0, 0]]))


def test_each_crack_is_full_to_its_own_top_and_adds_nothing_to_the_water_table():
    rows = ((9, 8, -9, -0.5), (8, 6, -0.5, 0.5), (6, 4, 0.5, -0.5), (4, 3, -3, -2), (3, 1, 0.5, 6))
    earth = bands(*rows, (1, 0, -2, -1), x_origin=2.0, x_gradient=-0.2)
    heads = crack_heads(earth, 3.5, np.zeros(6, dtype=bool))
    expected = [(9, 8, 0, 1), (8, 7, 1, 2), (5, 4, 0, 1), (4, 3, 1, 1.5), (1, 0, 0, 0)]
    assert table(heads)[[0, 1, 2, 3, 5]] == approx(np.array(expected))
    assert heads.forces[0, 4] == 0
    assert (heads.tangent, heads.x_origin, heads.x_gradient) == (earth.tangent, 2, -0.2)
