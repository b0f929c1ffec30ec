"""The search, on made-up scores whose lowest circle is known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics.slip_ground import Profile, SlipLayer, ground_of
from freecad_retwall.mechanics.slip_region import Region, Stations
from freecad_retwall.mechanics.slip_search import search

NONE, ONE_ROW = np.zeros((0, 2)), np.array([0])


def level_ground(*levels):
    """Distances along it are its x."""
    return ground_of([SlipLayer(Profile.through([(0, z), (60, z)]), 18, 18) for z in (0, *levels)])


EXITS, ENTRIES = (Stations(np.arange(start, start + 25.0, 3), np.zeros(0)) for start in (0, 36))
OPEN = Region(level_ground(), EXITS, ENTRIES, NONE, NONE)


def place(circles):
    """Both ends, and the depth."""
    return np.array([circles.left, circles.right, circles.radius - circles.z])


def bowl(*centre, lowest=1.0, width=10.0):
    def score(circles):
        return lowest + ((place(circles) - np.reshape(centre, (3, 1))) ** 2).sum(axis=0) / width**2

    return score


def lowest_of(score, region=OPEN, starts=3):
    """The place of the lowest circle found, its score, and whether it is on the edge."""
    found = search(
        region, lambda circles, rows: score(circles) + 0 * rows, ONE_ROW, ONE_ROW, starts
    )
    best = np.argmin(score(found.circles))
    return place(found.circles)[:, best], score(found.circles)[best], found.on_edge[best]


@pytest.mark.parametrize("centre", [(10.4, 47.3, 6.2), (22.6, 37.7, 1.1), (1.2, 58.9, 24.0)])
def test_a_smooth_minimum_between_the_grids_points_is_found(centre):
    found, _, on_edge = lowest_of(bowl(*centre))
    assert found == approx(centre, abs=0.15)
    assert not on_edge


@pytest.mark.parametrize(
    ("centre", "expected", "edge"),
    [
        ((-5, 47, 6), (0, 47, 6), True),
        ((10, 70, 6), (10, 60, 6), True),
        ((28, 47, 6), (24, 47, 6), False),
        ((10, 31, 6), (10, 36, 6), False),
        ((10, 47, -3), (10, 47, 0.02), False),
        ((10, 47, 15), (10, 47, 9), False),
    ],
)
def test_the_search_goes_right_up_to_each_limit_and_reports_the_outer_ones(centre, expected, edge):
    score = bowl(*centre)
    found, value, on_edge = lowest_of(score, replace(OPEN, floor=-9.0))
    assert found == approx(expected, abs=0.25)
    assert value == approx(1 + np.sum(np.subtract(centre, expected) ** 2) / 100, abs=1e-3)
    assert on_edge == edge


def test_the_deepest_arc_is_a_half_circle():
    found, *_ = lowest_of(lambda circles: 100 - place(circles)[2])
    assert found == approx((0, 60, 30))


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_minimum_on_a_mark_or_a_layer_is_met_exactly(axis):
    kinks = (10.7, 46.4, 5.3)
    marked = Region(
        level_ground(-5.3),
        replace(EXITS, marks=np.array([4.1, 10.7])),
        replace(ENTRIES, marks=np.array([46.4, 55.0])),
        NONE,
        NONE,
    )

    def score(circles):
        return bowl(11.6, 47.5, 6.5)(circles) + (np.abs(place(circles)[axis] - kinks[axis]) > 1e-4)

    expected = [11.6, 47.5, 6.5]
    expected[axis] = kinks[axis]
    assert lowest_of(score, marked)[0] == approx(expected, abs=0.2)


def test_a_weak_layer_draws_the_circle_into_it():
    def score(circles):
        depth = place(circles)[2]
        return bowl(12, 48, 1, lowest=4)(circles) - 3 * np.maximum(1 - np.abs(depth - 7.6) / 1.5, 0)

    assert lowest_of(score, replace(OPEN, ground=level_ground(-6.1)))[0][2] == approx(7.6, abs=0.03)


def test_the_valley_where_the_shallowest_arc_also_passes_through_a_tip_is_found():
    points = np.array([[25.0, -4.0], [38.0, -3.3]])

    def score(circles):
        gaps = circles.radius - np.hypot(circles.x - points[:, :1], circles.z - points[:, 1:])
        return bowl(3, 57, 20, width=40)(circles) - 0.9 * (np.abs(gaps).max(axis=0) < 0.02)

    assert lowest_of(score, replace(OPEN, enclosed=points[:1], tips=points[1:]))[1] < 0.5


def test_the_smallest_circle_round_the_concrete_is_found():
    found, *_ = lowest_of(
        lambda circles: circles.radius, replace(OPEN, enclosed=np.array([[27.0, -9]]))
    )
    assert found == approx((18, 36, 9), abs=0.02)


@pytest.mark.parametrize(
    "narrow", [(4.4, 55.4, 5), (19.5, 40.5, 3), (19.4, 55.6, 12), (4.5, 40.4, 5)]
)
def test_a_narrow_hollow_that_looks_higher_on_the_grid_is_followed_down(narrow):
    def score(circles):
        return np.minimum(bowl(12, 48, 4)(circles), bowl(*narrow, lowest=0.95, width=6)(circles))

    assert lowest_of(score, starts=8)[0] == approx(narrow, abs=0.2)


def test_a_long_slanting_valley_is_followed_to_its_end():
    def score(circles):
        left, right, depth = place(circles)
        across = (right - 36.9 - 0.83 * left) ** 2 + (depth - 3 - 0.3 * left) ** 2
        return 1 + across / 4 + (left - 16.7) ** 2 / 400

    assert lowest_of(score)[1] < 1.005


def test_a_circle_that_has_no_score_is_passed_over():
    def score(circles):
        return np.where(circles.left < 9, np.nan, bowl(10.4, 47.3, 6.2)(circles))

    assert lowest_of(score)[0] == approx((10.4, 47.3, 6.2), abs=0.15)


def test_each_group_keeps_one_circle_of_its_worst_row_and_every_trial_is_counted():
    centres, sizes = [(5, 41, 4), (10.4, 47.3, 6.2), (19, 55, 9), (19.1, 55, 9)], []
    scores = [bowl(*at, lowest=low) for at, low in zip(centres, (1.1, 1, 2, 2.001), strict=True)]

    def score(circles, rows):
        sizes.append(rows.size)
        return np.choose(rows, [each(circles) for each in scores])

    found = search(OPEN, score, np.array([0, 0, 1, 1]), np.array([0, 1, 2, 2]), starts=3)
    assert approx(np.array(centres[1:3]), abs=0.2) == place(found.circles).T
    assert found.tried == sum(sizes)
    assert found.unsolved == 0


def test_a_region_with_no_room_gives_no_circle():
    closed = replace(OPEN, enclosed=np.array([[30.0, -5.0]]), floor=-4.0)
    found = search(closed, lambda circles, rows: 1.0 + 0 * rows, ONE_ROW, ONE_ROW, 3)
    assert (len(found.circles), found.tried) == (0, 0)


def test_the_grid_holds_every_station_and_mark_and_no_trial_leaves_them():
    marked, batches = replace(OPEN, exits=replace(EXITS, marks=np.array([4.1, 6.0]))), []

    def score(circles):
        batches.append(place(circles))
        return bowl(40, 20, 3, width=40)(circles)

    lowest_of(score, marked)
    (left, right, _), every = batches[0], np.concatenate(batches, axis=1)
    assert np.unique(left) == approx(sorted([*EXITS.grid, 4.1]))
    assert np.unique(right) == approx(ENTRIES.grid)
    assert np.unique(batches[0], axis=1).shape == batches[0].shape
    assert (every[0].max(), every[1].min()) == (24, 36)


@pytest.mark.parametrize(("exit_x", "entry_x"), [(3, 48), (21, 48), (12, 39), (12, 57)])
def test_the_sides_of_one_wide_hollow_do_not_use_up_the_starts(exit_x, entry_x):
    """Each of the grid's four depths has one hollow at the wide one, so a fifth start is free."""

    def score(circles):
        left, right, _ = place(circles)
        wide = 1 + ((left - 12) ** 2 + (right - 48) ** 2) / 1000
        return np.minimum(wide, 0.9 + np.hypot(left - exit_x - 0.8, right - entry_x) / 7)

    assert lowest_of(score, starts=5)[1] < 0.92


def test_each_row_tries_the_narrow_valleys_with_its_own_scores():
    points, rows = np.array([[25.0, -4.0], [38.0, -3.3]]), np.arange(2)

    def in_valley(circles):
        gaps = circles.radius - np.hypot(circles.x - points[:, :1], circles.z - points[:, 1:])
        return np.abs(gaps).max(axis=0) < 0.02

    def score(circles, row):
        return bowl(3, 57, 20, width=40)(circles) - 0.9 * in_valley(circles) * row

    found = search(replace(OPEN, enclosed=points[:1], tips=points[1:]), score, rows, rows, 3)
    assert list(in_valley(found.circles)) == [False, True]


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_the_search_slides_along_a_crease_that_nothing_marks(axis):
    for centre in np.random.default_rng(axis).uniform((2, 38, 2), (22, 58, 9), (4, 3)):

        def score(circles, centre=centre):
            return bowl(*centre)(circles) + 0.1 * np.abs(place(circles)[axis] - centre[axis])

        assert lowest_of(score)[1] < 1.005  # the half per cent that the manual promises


def test_a_kink_that_is_near_the_minimum_does_not_hold_the_search():
    marked = Region(
        level_ground(-5.3),
        replace(EXITS, marks=np.array([10.7])),
        replace(ENTRIES, marks=np.array([46.4])),
        NONE,
        NONE,
    )
    assert lowest_of(bowl(11.0, 46.7, 5.6, width=3), marked)[0] == approx((11, 46.7, 5.6), abs=0.1)


@pytest.mark.parametrize("other", [(15, 48, 4), (12, 51, 4), (12, 48, 11)])
def test_descents_into_neighbouring_hollows_of_one_height_are_both_kept(other):
    marked = replace(OPEN, exits=EXITS.refined(2), entries=ENTRIES.refined(2))

    def score(circles, rows):
        return np.minimum(bowl(12, 48, 4)(circles), bowl(*other)(circles)) + 0 * rows

    ends = place(search(marked, score, ONE_ROW, ONE_ROW, 8).circles).T
    assert np.array(sorted(ends, key=sum)) == approx(np.array([(12, 48, 4), other]), abs=0.2)
