"""The ground of a slip, its circles and their slices, against plane geometry."""

from math import atan, hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from shapely import Point, Polygon, box

from freecad_retwall.mechanics.slices import Circles, cut
from freecad_retwall.mechanics.slip_conditions import Support
from freecad_retwall.mechanics.slip_ground import Profile, SlipLayer, ground_of
from freecad_retwall.mechanics.slip_region import (
    Chords,
    Region,
    Stations,
    arcs_of,
    distance_at,
    distances_along,
)
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

SLOPE = [(-30, 0), (0, 0), (8, 6), (40, 6)]
DIPPING = [(-30, -5), (40, 2)]
WATER = [(-30, 1.5), (2, 1.5), (14, 4), (40, 4)]
NO_POINTS = np.zeros((0, 2))


def layer(points, dry=18.0, wet=18.0):
    return SlipLayer(Profile.through(points), dry, wet)


def circle(x, z, radius, left_level=0.0, right_level=6.0):
    left, right = (sqrt(radius**2 - (z - level) ** 2) for level in (left_level, right_level))
    return Circles(*np.array([[x, z, radius, x - left, x + right]]).T)


def region(*layers, enclosed=NO_POINTS, tips=NO_POINTS, **limits):
    stations = Stations(np.array([0.0, 72.0]), np.zeros(0))
    ground = ground_of([layer(points) for points in layers])
    return Region(ground, stations, stations, np.array(enclosed), np.array(tips), **limits)


def under(points):
    return Polygon([*points, (points[-1][0], -99), (points[0][0], -99)])


def test_a_vertical_step_keeps_both_its_levels():
    step = Profile.through([(0, 0), (2, 0), (2, 3), (5, 3)])
    assert (np.diff(step.x) > 0).all()
    assert step.at(np.array([-9, 1.999, 2.001, 9])) == approx([0, 0, 3, 3])


def test_the_lower_of_two_lines_has_corners_where_they_cross():
    lower = Profile.through([(0, 0), (10, 1)]).under(Profile.through([(-4, 1), (4, 0.2), (20, 1)]))
    assert lower.x == approx([0, 3, 4, 10])
    assert lower.z == approx([0, 0.3, 0.2, 0.5])


def test_the_main_corners_are_the_sharp_ones_between_long_sides():
    line = Profile.through([(0, 0), (5, 0), (10, 0), (14, 3), (20, 3), (20.1, 3.1), (20.2, 3)])
    assert line.turns() == approx([0, atan(0.75), -atan(0.75), pi / 4, -pi / 2])
    assert line.main_corners(2) == approx([10, 14])
    assert line.main_corners(3) == approx([10, 14, 20])
    assert line.main_corners(9) == approx([10, 14, 20, 20.1])


def test_only_the_buried_sides_of_a_stratum_are_boundaries():
    tops = (SLOPE, [(-30, 3), (20, 3), (24, 0), (40, 0)], [(-30, 9), (40, 9)])
    sides = ground_of([layer(points) for points in tops]).boundaries
    assert sides == approx(np.array([(4, 3, 1, 0, 16), (20, 3, 0.8, -0.6, 5), (24, 0, 1, 0, 16)]))


def test_a_side_that_runs_from_the_surface_into_the_ground_or_out_of_it_is_a_boundary():
    for surface in (
        SLOPE,
        [(-30, 6), (0, 6), (8, 0), (40, 0)],
        [(-30, 0), (0, 0), (40, 0.5)],
        [(-30, 0), (40, 0.5)],
    ):
        sides = ground_of([layer(surface), layer([(-30, 0), (40, 0)])]).boundaries
        assert sides == approx(np.array([(-30, 0, 1, 0, 70)]))


def test_water_stands_on_the_ground_but_not_on_a_structure():
    strata, places = [layer(SLOPE)], np.array([-9, 1, 2, 9])
    pond = ground_of(strata, Profile.through(WATER)).pond
    assert pond.at(places) == approx([1.5, 0.75, 0, 0])
    assert ground_of(strata, Profile.through([(-30, 0.2), (40, 0.2)])).pond.at(-9) == approx(0.2)
    assert ground_of(strata, Profile.through([(-30, -5), (40, -5)])).pond is None
    stepped = [layer([(-30, 0), (0, 0), (0, -1), (3, -1), (3, 0), (40, 0)])]
    covered = ground_of(stepped, Profile.through([(-30, 1.5), (40, 1.5)]), covered=(0, 3)).pond
    assert covered.at(places) == approx([1.5, 0, 0, 1.5])


def test_slices_weigh_what_their_polygons_weigh_and_sway_about_their_centroids():
    strata = [layer(SLOPE, 17, 17.5), layer(DIPPING, 19, 22), layer([(-30, -3), (40, -3)], 15, 16)]
    ground, arc = ground_of(strata, Profile.through(WATER)), circle(3.0, 9.0, 13.0)
    mass, wet = Point(3, 9).buffer(13, 256) & under(SLOPE), under(WATER)
    second = mass & under(DIPPING)
    third = second & box(-30, -99, 40, -3)
    parts = [(mass, 17), (mass & wet, 0.5), (second, 2), (second & wet, 2.5), (third, -6)]
    slices = cut(ground, arc, 200, ground.corners)
    assert slices.weight.sum() == approx(sum(part.area * unit for part, unit in parts), rel=1e-4)
    assert 13 * slices.sway_moment.sum() == approx(
        sum(part.area * unit * (9 - part.centroid.y) for part, unit in parts), rel=1e-4
    )
    assert cut(ground, arc, 200, ground.corners, sway=False).weight == approx(slices.weight)
    level, water = arc.level_at(slices.x), np.interp(slices.x, *np.array(WATER).T)
    soil = np.interp(slices.x, *np.array(SLOPE).T)
    assert slices.pore_pressure == approx(WATER_UNIT_WEIGHT * np.maximum(water - level, 0))
    assert slices.pond_pressure == approx(WATER_UNIT_WEIGHT * np.maximum(water - soil, 0))
    in_second = level < 0.1 * slices.x - 2
    assert (slices.stratum == in_second * (1 + (level < -3))).all()


def test_slices_span_equal_angles_and_are_cut_again_at_breaks_and_boundaries():
    ground = ground_of([layer(SLOPE), layer([(-30, -7), (-2, -7), (6, -1), (40, -1)])])
    arc = circle(3.0, 9.0, 13.0)
    slices = cut(ground, arc, 4, np.array([-25.0, 1.0, 30.0]))
    even = 3 + 13 * np.sin(np.linspace(*np.arcsin(np.r_[arc.left - 3, arc.right - 3] / 13), 5))
    on_the_ramp = min(np.roots([1 + 0.75**2, -6 - 1.5 * 14.5, 9 + 14.5**2 - 169]))
    expected = sorted([*even, 1.0, on_the_ramp, 3 + sqrt(69)])
    assert 3 + 13 * slices.edges[0] == approx(expected)
    assert slices.width[0] == approx(np.diff(expected))


@pytest.mark.parametrize(("reach", "force"), [(20.0, 100 - 30 * (17 - 8) / 12), (16.0, 0.0)])
def test_a_support_gives_its_force_where_it_leaves_the_circle(reach, force):
    # From the head, the centre lies 5 along the axis and 5 across it.
    forces = np.array([[0.0, 0.0, 0.0], [90.0, 100.0, 70.0]])
    support = Support((1.0, 2.0), (0.8, -0.6), np.array([0.0, 8.0, reach]), forces)
    found = support.crossing(circle(8.0, 3.0, 13.0), np.array([1]))
    assert np.ravel(found) == approx([force, 5, 12])


def test_stations_are_refined_evenly_and_measured_along_the_ground():
    stations = Stations(np.array([0.0, 3.0, 9.0]), np.zeros(0))
    assert stations.refined(3).grid == approx([0, 1, 2, 3, 5, 7, 9])
    assert distances_along(Profile.through(SLOPE)) == approx([0, 30, 40, 72])
    assert distance_at(Profile.through(SLOPE), np.array([4.0])) == approx([35])


def arc_of(chords, angles):
    arcs = chords.circles(np.ravel(angles), np.zeros(np.size(angles), dtype=int))
    return arcs.x, arcs.z, arcs.radius


CHORD = Chords(*np.array([-4.0, 0.0, 12.0, 6.0]).reshape(4, 1, 1))


def test_an_arc_passes_through_its_ends_and_a_given_point():
    angles = CHORD.through(np.array([(-3.5, -0.3), (11.6, 5), (-5, -2), (13, 0)]))[0]
    assert (angles[2:] < 0).all()
    x, z, radius = arc_of(CHORD, angles[:2])
    for point in ((-4, 0), (12, 6), ([-3.5, 11.6], [-0.3, 5])):
        assert np.hypot(x - point[0], z - point[1]) == approx(radius)


@pytest.mark.parametrize(
    "line", [(2, -3, 1, 0), (2, -0.2, 1, 0), (1, -4, 0.8, 0.6), (0, -5, 0.96, -0.28)]
)
def test_an_arc_touches_a_line_below_its_ends(line):
    x, z, radius = arc_of(CHORD, CHORD.touching(np.array([line])))
    assert (z - line[1]) * line[2] - (x - line[0]) * line[3] == approx(radius)
    assert -4 < x + radius * line[3] < 12


def test_no_arc_touches_a_line_that_is_above_one_of_its_ends():
    assert (CHORD.touching(np.array([(0, 0.3, 1, 0), (0, -5, 0.6, 0.8)])) < 0).all()


def limits(limited, left, right):
    """The shallowest and the deepest arc between two x."""
    ends = (distance_at(limited.ground.tops[0], np.array([x])) for x in (left, right))
    chords = limited.chords(*ends)
    return [np.ravel(arc_of(chords, angle)) for angle in limited.limits(chords)]


def test_arcs_go_from_the_least_depth_to_a_centre_level_with_the_higher_end():
    (_, _, radius), (_, z, _) = limits(region(SLOPE), 0.0, 8.0)
    assert radius - sqrt(radius**2 - 25) == approx(0.02)
    assert z == approx(6)
    (_, (_, z, _)) = limits(region([(-30, 6), (0, 6), (8, 0), (40, 0)]), 0.0, 8.0)
    assert z == approx(6)


@pytest.mark.parametrize(("enclosed", "lowest"), [(NO_POINTS, (0, 0)), ([(5, -1.0)], (5, -1))])
def test_arcs_pass_under_hollows_and_concrete_and_above_the_floor(enclosed, lowest):
    shallow, deep = limits(region(SLOPE, enclosed=enclosed, floor=-2.0), -4.0, 12.0)
    assert 0 < shallow[2] - hypot(*(shallow[:2] - lowest)) < 1e-4
    assert deep[1] - deep[2] == approx(-2)


def test_ends_in_the_wrong_order_have_no_arc_but_close_ones_do():
    level = region(SLOPE)
    least, most = level.limits(level.chords(np.array([20.0, 20.0]), np.array([15.0, 20.1])))
    assert list(most > least) == [False, True]


def test_ends_closer_than_the_least_length_are_moved_apart_within_the_ground():
    exits, entries = np.array([10, 0.1, 71.8, 10, 12]), np.array([11, 0.3, 72, 14, 11.5])
    chords = region(SLOPE, least_length=3.0).chords(exits, entries)
    assert chords.left_x[:, 0] == approx([-21, -30, 37, -20, -18])
    assert chords.right_x[:, 0] == approx([-18, -27, 40, -16, -18.5])


def test_kinks_are_the_arcs_that_graze_a_layer_or_pass_through_a_tip():
    kinked = region(SLOPE, [(-30, -2), (40, -2)], tips=[(6.0, -1.0)])
    x, z, radius = arc_of(CHORD, kinked.kinks(CHORD))
    assert 0 < z[0] - radius[0] + 2 < 1e-4
    assert hypot(x[1] - 6, z[1] + 1) == approx(radius[1])


def test_the_longest_boundaries_are_those_that_arcs_graze():
    x = -30 + np.cumsum(np.arange(22) / 3.3)
    zigzag = region(SLOPE, np.column_stack((x, -5 - np.arange(22) % 2 * 0.01)))
    assert zigzag.tangents[:, 4] == approx(np.arange(21, 5, -1) / 3.3, rel=1e-3)


def test_the_last_exit_is_that_of_the_smallest_circle_round_the_concrete():
    # From (12, 6), a radius of 10 reaches (8, -2) and comes out 8 before its centre.
    held = region(SLOPE, enclosed=[(3.0, 0.0), (8.0, -2.0)])
    assert 0 < 30 + 2 - 8 - held.last_exits(np.array([5.0]), np.array([44.0])) < 2e-3


def test_a_circle_gives_an_arc_for_each_stretch_underground_below_its_centre():
    ditched = region([(-30, 0), (-1, 0), (0, -5), (1, 0), (20, 0), (28, 6), (60, 6)])
    centres = np.array(
        [(0, 3, 5), (0, 9, 5), (24, 9, 15), (-15, -1, 4), (10, 0.4, 0.5), (22, 2, 9)]
    )
    arcs, sources = arcs_of(ditched, *centres.T)
    bank = np.roots([26, -80, 39]).min()  # where z = 5 x - 5 meets the first circle
    assert list(sources) == [0, 0, 2, 4]
    assert arcs.left == approx([-4, bank, 12, 9.7])
    assert arcs.right == approx([-bank, 4, 24 + sqrt(216), 10.3])


def test_an_arc_may_end_exactly_at_the_grounds_ends_but_never_above_its_centre():
    hill = region([(0, 0), (24, 0), (28, 9), (32, 0), (56, 0)])
    centres = np.array([(28, 21, 35), (28, 1, 4), (23, 3, 5), (33, 3, 5)])
    arcs, sources = arcs_of(hill, *centres.T)
    assert list(sources) == [0]
    assert (*arcs.left, *arcs.right) == approx((0, 56))


def test_a_half_circle_is_sliced_right_up_to_its_vertical_ends():
    ground = ground_of([layer([(-30, 0), (30, 0)])])
    half = Circles(*np.array([[0, 0, 5, -5 - 1e-12, 5 + 1e-12]]).T)
    slices = cut(ground, half, 200, np.array([-9.0]))
    assert slices.weight.sum() == approx(18 * pi * 25 / 2, rel=1e-4)
    assert (slices.width / slices.cosine).sum() == approx(5 * pi, rel=1e-4)


def test_a_chords_angles_do_not_depend_on_where_the_origin_is():
    moved = Chords(*np.array([16.0, -7.0, 32.0, -1.0]).reshape(4, 1, 1))
    # The angle between the chords from either end to a point on the arc is the half angle.
    assert moved.through(np.array([(24.0, -9.0)])) == approx(pi / 4 + atan(0.25))


def test_a_circle_whose_radius_is_its_fall_comes_out_under_its_centre():
    held = region(SLOPE, enclosed=[(12.0, 0.0)])
    assert held.last_exits(np.array([5.0]), np.array([50.0])) == approx([44], abs=2e-3)


def test_a_side_that_is_buried_only_in_its_middle_is_a_boundary_at_any_level():
    mound = [(0, -20), (5, -19), (10, -20)]
    sides = ground_of([layer(mound), layer([(0, -20), (10, -20)])]).boundaries
    assert sides == approx(np.array([(0, -20, 1, 0, 10)]))
