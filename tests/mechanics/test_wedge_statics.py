"""Both wedge solvers, against wedges drawn as polygons and balanced slice by slice."""

from dataclasses import replace
from itertools import pairwise
from math import atan2, cos, inf, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from shapely import Polygon, box

from freecad_retwall.mechanics import pressure_coefficients
from freecad_retwall.mechanics.sliced_wedge import Cracks, sliced_thrusts
from freecad_retwall.mechanics.trial_wedge import (
    RUNAWAY,
    Feet,
    WedgeSurface,
    Weights,
    critical_wedges,
)

X, Z = np.array([1.0, 2.5, 4.0, 7.0, 12.0]), np.array([6.0, 6.6, 5.5, 7.5, 7.0])
PRESSURES, LINE_LOADS = np.array([10.0, 35, 5, 20, 8]), np.array([0.0, 25, 0, 40, 0])
INTERFACES, EFFECTIVE, INERTIAL = np.array([4.0, 2.0]), [17.0, 20.0, 11.0], [17.0, 20.0, 21.0]
FACE = np.array([1.0, 1.2, 1.4, 1.55]), np.array([6.0, 4.0, 2.0, 0.5])
SURFACE = WedgeSurface(X, Z, PRESSURES[None], LINE_LOADS[None])
WEIGHTS = Weights(INTERFACES, np.array([EFFECTIVE]), np.array([INERTIAL]))
INCLINATION, KH, KV = radians(18), 0.12, -0.05


def balanced(foot, exit_x, frictions, cohesions, crack=0.0):
    """The thrust, and the loads' share of it, with each slice's triangle of forces solved."""
    end = (exit_x, np.interp(exit_x, X, Z) - crack)
    ground = [(x, np.interp(x, X, Z)) for x in (exit_x, *X[exit_x > X][::-1])]
    wedge, angle = Polygon([foot, end, *ground]), atan2(end[1] - foot[1], end[0] - foot[0])
    levels, forces = [inf, *INTERFACES, -inf], np.zeros(2)
    for (top, bottom), friction, cohesion in zip(
        pairwise(levels), frictions, cohesions, strict=True
    ):
        low, high = np.clip((bottom, top), foot[1], end[1])
        if high == low:
            continue
        left, right = (foot[0] + (level - foot[1]) / tan(angle) for level in (low, high))
        left = -99 if low == foot[1] else left
        areas = [
            wedge.intersection(box(left, max(under, -99), right, min(over, 99))).area
            for over, under in pairwise(levels)
        ]
        load = PRESSURES @ np.diff(np.clip([*X, inf], left, right))
        load += LINE_LOADS @ ((left + 1e-9 < X) & (right + 1e-9 > X))
        hold = cohesion * (high - low) / sin(angle)
        sideways = KH * (np.dot(areas, INERTIAL) + load) - hold * cos(angle)
        down = (1 + KV) * (np.dot(areas, EFFECTIVE) + load) - hold * sin(angle)
        reaction = angle - friction
        matrix = [[cos(INCLINATION), -sin(reaction)], [sin(INCLINATION), cos(reaction)]]
        forces += np.linalg.solve(matrix, [[sideways, KH * load], [down, (1 + KV) * load]])[0]
    return forces


def sliced(frictions, cohesions, cracks, feet, face=FACE):
    """The ground gets many corners, since a slice takes the mean level of each side."""
    x = 1 + np.arange(1409) / 128
    corners, line_loads = np.searchsorted(x, X), np.zeros((1, len(x)))
    line_loads[0, corners] = LINE_LOADS
    pressures = PRESSURES[None, np.searchsorted(X, x, side="right") - 1]
    surface = WedgeSurface(x, np.interp(x, X, Z), pressures, line_loads)
    cracks = replace(cracks, corner=corners[cracks.corner])
    return sliced_thrusts(
        face,
        np.array(feet),
        surface,
        WEIGHTS,
        (np.tan([frictions]), np.array([cohesions])),
        np.full((1, len(feet)), INCLINATION),
        (np.array([KH]), np.array([KV])),
        cracks,
        np.zeros((2, 1, len(feet))),
    )[:, 0]


FRICTIONS, COHESIONS = np.radians([34, 24, 29]), [2.0, 7.0, 4.0]


@pytest.mark.parametrize("corner", [1, 2, 4])
@pytest.mark.parametrize("crack", [0.0, 1.2])
def test_a_plane_through_three_soils_balances_slice_by_slice(corner, crack):
    cracks = Cracks(np.array([corner]), np.array([[crack]]), 5.7, 10.0)
    dry, wet = sliced(FRICTIONS, COHESIONS, cracks, [2, 3])
    expected = [
        balanced(foot, X[corner], FRICTIONS, COHESIONS, crack)[0] * cos(INCLINATION)
        for foot in ((1.4, 2.0), (1.55, 0.5))
    ]
    below_table = min(max(5.7 - (Z[corner] - crack), 0), crack)
    assert dry == approx(expected, abs=1e-3)
    # A level force on a wedge, by its triangle of forces, in the soil that passes on the most.
    slopes = [np.arctan2(Z[corner] - crack - z, X[corner] - x) for x, z in ((1.4, 2), (1.55, 0.5))]
    passed = [
        max(cos(a - phi) * cos(INCLINATION) / cos(a - phi - INCLINATION) for phi in FRICTIONS)
        for a in slopes
    ]
    assert wet - dry == approx(10 * (crack**2 - below_table**2) / 2 * np.array(passed))


@pytest.mark.parametrize("level", [4.4, 3.6])
def test_soil_on_the_face_joins_the_slice_at_a_foot_close_to_an_interface(level):
    z = np.array([6.0, *INTERFACES[level < INTERFACES], level])
    face, cracks = (1 + 0.1 * (6 - z), z), Cracks(np.array([1]), np.zeros((1, 1)), None)
    expected = balanced((face[0][-1], level), X[1], FRICTIONS, COHESIONS)[0] * cos(INCLINATION)
    assert sliced(FRICTIONS, COHESIONS, cracks, [len(z) - 1], face) == approx(expected, abs=1e-3)


def test_the_worst_exit_governs_and_a_crack_stops_at_four_fifths_of_the_height():
    cracks = Cracks(np.array([1, 2, 2]), np.array([[0.0, 0.5, 50.0]]), None)
    thrusts = [
        balanced((1.55, 0.5), X[corner], FRICTIONS, COHESIONS, crack)[0] * cos(INCLINATION)
        for corner, crack in ((1, 0), (2, 0.5), (2, 0.8 * 5.0))
    ]
    assert sliced(FRICTIONS, COHESIONS, cracks, [3])[:, 0] == approx([max(thrusts)] * 2)
    deepest = Cracks(np.array([2]), np.array([[50.0]]), None)
    assert sliced(FRICTIONS, COHESIONS, deepest, [3])[0, 0] == approx(thrusts[2])


@pytest.mark.parametrize("corner", [0, 3])
def test_a_plane_that_leans_forward_or_leaves_the_ground_gives_no_thrust(corner):
    cracks = Cracks(np.array([corner]), np.zeros((1, 1)), None)
    assert not sliced(FRICTIONS, COHESIONS, cracks, [1]).any()


def critical(feet, friction, cohesion, surface=SURFACE, weights=WEIGHTS, kh=KH):
    strength = tuple(np.full((1, len(feet)), value) for value in (tan(friction), cohesion))
    inclination = np.full((1, len(feet)), INCLINATION)
    shaking = np.array([kh]), np.array([KV])
    top = np.full(len(feet), surface.x[0])
    on_wall = Feet(*np.array(feet).T, top, top, np.zeros(len(feet), dtype=bool))
    return critical_wedges(on_wall, surface, weights, strength, inclination, *shaking)


@pytest.mark.parametrize(
    ("foot", "friction", "cohesion"),
    [((1.55, 0.5), 30, 0.0), ((1.55, 0.5), 22, 9.0), ((1.3, 3.0), 26, 3.0), ((1.1, 5.0), 35, 2.0)],
)
def test_the_critical_wedge_is_balanced_and_no_other_pushes_harder(foot, friction, cohesion):
    soil = [radians(friction)] * 3, [cohesion] * 3
    found = critical([foot], radians(friction), cohesion)
    thrust, exit_x = found.thrust.item(), found.exit_x.item()
    assert (thrust, found.from_loads.item()) == approx(
        tuple(balanced(foot, exit_x, *soil)), rel=1e-3
    )
    for x in (exit_x - 0.2, exit_x + 0.2, *np.arange(2.0, 14, 0.5)):
        ground = np.interp(x, X, Z)
        if (np.interp(X, (foot[0], x), (foot[1], ground)) <= Z)[x > X].all():
            assert balanced(foot, x, *soil)[0] <= 1.001 * thrust


ONE_SOIL = Weights(np.zeros(0), np.array([[20.0]]), np.array([[20.0]]))


def unloaded(x, z):
    return WedgeSurface(np.array(x), np.array(z), np.zeros((1, len(x))), np.zeros((1, len(x))))


def test_level_ground_runs_on_past_its_last_corner_and_a_foot_on_it_has_no_thrust():
    found = critical(
        [(0.0, 5.0), (0.0, 4.5), (0.0, 0.0)], 0.5, 0.0, unloaded([0.0], [5.0]), ONE_SOIL
    )
    coefficient = pressure_coefficients.active(0.5, INCLINATION, tilt=atan2(KH, 1 + KV))
    assert found.thrust[0] == approx((1 + KV) * coefficient * 10 * np.array([0, 0.25, 25]))


@pytest.mark.parametrize(("share", "runs_away"), [(0.99, False), (1.01, True)])
def test_the_thrust_has_no_bound_once_the_level_ground_itself_slides(share, runs_away):
    kh = share * ((1 + KV) * tan(0.3) + 2 * 6 / (20 * 5))
    found = critical([(0.0, 0.0)], 0.3, 6.0, unloaded([0.0, 2.0], [5.0, 5.0]), ONE_SOIL, kh)
    assert (found.thrust.item() == RUNAWAY) == runs_away


def test_a_plane_that_grazes_a_ditch_reaches_the_bank_beyond_it():
    x, z = [0.0, 1.0, 2.0, 3.0, 30.0], [5.0, 5.0, 2.0, 9.0, 9.0]
    surface = unloaded(x, z)
    surface.pressure[0, 3] = 300.0
    found = critical([(0.0, 0.0)], 0.5, 0.0, surface, ONE_SOIL, kh=0.0)
    weight = (1 + KV) * (
        20 * Polygon([(0, 0), (9, 9), *zip(x[3::-1], z[3::-1], strict=True)]).area + 1800
    )
    reaction = radians(45) - 0.5
    assert found.exit_x.item() == approx(9)
    assert found.thrust.item() == approx(weight * sin(reaction) / cos(reaction - INCLINATION))


def test_coefficients_on_level_ground_and_a_smooth_wall_are_rankines():
    thirty = radians(30)
    assert pressure_coefficients.active(thirty) == approx(1 / 3)
    assert pressure_coefficients.passive_planar(thirty) == approx(3)
    assert pressure_coefficients.passive_rankine(thirty) == approx(3)
    assert pressure_coefficients.at_rest(thirty) == approx(0.5)
    assert pressure_coefficients.at_rest(thirty, slope=-0.3) == approx(0.5)


@pytest.mark.parametrize("slope", [radians(12), radians(25)])
def test_annex_c_is_exact_where_the_wall_leaves_rankines_stress_undisturbed(slope):
    """Ground that falls at β, with δ = β: the normal stress on the wall is then Rankine's."""
    root = sqrt(cos(slope) ** 2 - cos(radians(30)) ** 2)
    rankine = cos(slope) ** 2 * (cos(slope) + root) / (cos(slope) - root)
    assert pressure_coefficients.passive_curved(radians(30), slope, -slope) == approx(rankine)


def test_plane_wedges_give_no_passive_coefficient_where_theirs_has_no_bound():
    assert pressure_coefficients.passive_planar(radians(45), radians(40), radians(20)) == 0


@pytest.mark.parametrize(("height", "lean"), [(0.6, 0.0), (0.6, 0.3), (5.0, -0.15)])
def test_in_one_soil_the_slices_give_mononobe_okabe_for_each_of_many_rows(height, lean):
    x, frictions = height * np.linspace(0, 3, 901), np.linspace(0.5, 0.7, 40)[:, None]
    rows, nothing = np.ones_like(frictions), np.zeros((40, len(x)))
    found = sliced_thrusts(
        (np.array([0, height * tan(lean)]), np.array([height, 0])),
        np.array([1]),
        WedgeSurface(x, height + 0 * x, nothing, nothing),
        Weights(np.zeros(0), 20 * rows, 20 * rows),
        (np.tan(frictions), 0 * rows),
        (0.2 + lean) * rows,
        (KH * rows[:, 0], KV * rows[:, 0]),
        Cracks(np.arange(len(x)), nothing, None),
        np.zeros((2, 40, 1)),
    )
    coefficient = pressure_coefficients.active(frictions, 0.2, 0, lean, atan2(KH, 1 + KV))
    expected = (1 + KV) * coefficient * 10 * height**2 * cos(0.2 + lean)
    assert found[0] == approx(expected, rel=1e-5)


def test_passive_resistance_with_wall_friction_in_an_earthquake_is_the_least_plane_wedge():
    friction, wall_friction, slope, kh = 0.6, 0.2, 0.15, 0.2
    plane = np.linspace(slope + 0.01, 0.7, 20_001)
    push = np.sin(plane + friction) - kh * np.cos(plane + friction)
    least = push / np.cos(plane + friction + wall_friction) / (np.tan(plane) - tan(slope))
    found = pressure_coefficients.passive_planar(friction, wall_friction, slope, atan2(kh, 1))
    assert found == approx(least.min())
