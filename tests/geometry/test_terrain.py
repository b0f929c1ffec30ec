import math

import pytest
from pytest import approx
from support.path_walls import levels, path, terrain, wall

from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.model.errors import InputError

XS, YS = range(-40, 41, 4), (-1, 5, 13)


def panels_on(level, xs=XS, ys=YS, ground=(), rows=((0, 3),), **inputs):
    line = path((0, 0), (0, 12), level=levels(*rows), terrain=terrain(level, xs, ys, **inputs))
    return panels_of(wall(ground=list(ground), path=line))


def ground_at(panel, offset):
    return panel.level + Section(panel.section).ground_level(panel.path_x + offset)


def test_each_panel_reads_the_highest_of_its_own_ground():
    first, second = panels_on(lambda x, y: 0 if x <= 0 else 3 + 0.02 * x * (y > 0) + 0.1 * y)
    assert ground_at(first, 12) == approx(3 + 0.24 + 0.6, abs=0.021)
    assert ground_at(second, 12) == approx(3 + 0.24 + 1.2, abs=0.021)


def test_hollows_are_filled_to_the_walls_own_ground_line_unless_that_is_switched_off():
    def hollow(x, y):
        return 0 if x < 0 else 3 - 0.1 * x

    assert ground_at(panels_on(hollow)[0], 10) == approx(3)
    assert ground_at(panels_on(hollow, filled=False)[0], 10) == approx(2, abs=0.021)


def test_a_cut_slope_runs_up_to_the_terrain():
    panel, _ = panels_on(lambda x, y: 6, rows=((0, 3, 0),), cut_slope=30)
    assert ground_at(panel, 2.3) == approx(3 + 2 * math.tan(math.radians(30)), abs=0.021)
    assert ground_at(panel, 10) == approx(6)


def test_the_load_on_the_walls_own_ground_line_is_kept_where_it_was():
    own = [{"length": 2}, {"length": 7, "surcharge": 20, "category": "road-traffic"}]
    panel, _ = panels_on(lambda x, y: 0 if x <= 0 else 3 + (x % 8) / 4, ground=own)
    loaded = [side for side in panel.section.ground if side.surcharge]
    assert sum(side.length * side.surcharge for side in loaded) == approx(140)
    assert {side.category for side in loaded} == {"road-traffic"}
    assert panel.section.ground[0].surcharge == 0


def test_ground_that_falls_in_front_deepens_the_footing_and_becomes_a_slope():
    panel, _ = panels_on(lambda x, y: 0.25 * min(max(x, -8), 0))
    embedment = panel.section.embedment
    assert panel.level + embedment.depth == approx(-0.25)
    assert embedment.depth >= 1
    assert embedment.slope == approx(math.degrees(math.atan(0.25)), abs=0.6)
    assert embedment.slope_height == approx(1.75)


def test_terrain_below_a_typed_front_level_is_warned_of():
    panel, _ = panels_on(lambda x, y: -1, rows=((0, 3, 0),))
    assert "lower than the level in the table" in panel.warnings[0]


def test_terrain_that_ends_near_the_wall_is_warned_of():
    assert "ends near the wall" in panels_on(lambda x, y: 0, xs=(-10, 4))[0].warnings[0]
    assert not panels_on(lambda x, y: 0, ys=(0, 12))[0].warnings


@pytest.mark.parametrize(
    ("xs", "ys", "chainage"),
    [(XS, (0, 8.5), "9.00"), ((-10, 2), YS, "0.00"), ((50, 60), YS, "0.00")],
)
def test_terrain_that_does_not_cover_the_wall_is_refused_by_chainage(xs, ys, chainage):
    with pytest.raises(InputError, match=f"terrain: at chainage {chainage} m: it does not cover"):
        panels_on(lambda x, y: 0, xs=xs, ys=ys)


def test_a_triangle_of_a_point_that_does_not_exist_is_refused():
    surface = {"points": [(0, 0, 0), (1, 0, 0), (0, 1, 0)], "triangles": [(1, 2, 4)]}
    with pytest.raises(InputError, match=r"path.terrain.triangles: triangle 1"):
        wall(path=path((0, 0), (0, 1), terrain=surface))
