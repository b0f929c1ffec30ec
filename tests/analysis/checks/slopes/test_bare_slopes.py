"""Bare slopes against published factors and closed forms, and their bad input."""

import math

import numpy as np
import pytest
from support.single_steps import slope_problems, verify_slope
from support.slip_models import CLAY, RAMP, SAND, least_by_centres, slope_with

from freecad_retwall.analysis.checks.slopes.slip_circle import SlipCircle
from freecad_retwall.geometry.outlines.polygons import area
from freecad_retwall.geometry.outlines.slope_section import layer_outlines, water_outlines
from freecad_retwall.mechanics import slip_methods
from freecad_retwall.model.errors import InputError
from freecad_retwall.structures.registry import bodies_of

ACADS = [[20.0, 25.0], [30.0, 25.0], [50.0, 35.0], [70.0, 35.0]]
ACADS_SOIL = {"unit_weight": 20.0, "friction_angle": 19.6, "cohesion": 3.0}
CIRCLE = [5.0, 20.0, 23.0]


def circle_of(slope):
    return verify_slope(slope).detail(SlipCircle)


def factor(slope):
    return verify_slope(slope).checks["global_stability"].safety_factor


def acads_1c():
    tops = (
        ACADS,
        [*ACADS[:2], [50, 29], [54, 31], [70, 31]],
        [*ACADS[:2], [40, 27], [52, 24], [70, 24]],
    )
    layers = [
        {"top": top, "unit_weight": 19.5, "friction_angle": angle, "cohesion": cohesion}
        for top, angle, cohesion in zip(tops, (38, 23, 20), (0, 5.3, 7.2), strict=True)
    ]
    return slope_with(layer=layers, floor=20)


def test_the_default_search_does_not_stop_above_the_published_minimum():
    """Guards against a search that stops a few per cent high. ACADS 1(a) and 1(c)."""
    assert factor(slope_with(ACADS_SOIL, ACADS, floor=20)) == pytest.approx(0.987, rel=0.005)
    assert factor(acads_1c()) == pytest.approx(1.405, rel=0.005)


def test_no_grid_of_centres_and_radii_beats_the_search():
    slope = acads_1c()
    grid = np.linspace(28, 42, 25), np.linspace(36, 56, 25), np.linspace(12, 32, 60)
    assert factor(slope) <= 1.3 * least_by_centres(slope_problems(slope)[0], *grid)


@pytest.mark.parametrize(
    ("water", "fellenius", "bishop", "spencer"),
    [([], 1.928, 2.080, 2.073), ([[0, 12.192], [42.672, 6.096]], 1.693, 1.834, 1.830)],
)
def test_three_methods_match_fredlund_and_krahn(water, fellenius, bishop, spencer):
    soil = {"unit_weight": 18.8505, "friction_angle": 20.0, "cohesion": 28.7282}
    top = [[0, 18.288], [18.288, 18.288], [42.672, 6.096], [54.864, 6.096]]
    given = {"circle": [36.576, 27.432, 24.384], "piezometric": water}
    assert factor(slope_with(soil, top, method="Fellenius", **given)) == pytest.approx(
        fellenius, rel=0.005
    )
    found = circle_of(slope_with(soil, top, **given))
    assert (found.safety_factor, found.spencer) == pytest.approx((bishop, spencer), rel=0.005)


def test_a_vertical_cut_in_clay_has_taylors_stability_number():
    cut = slope_with(CLAY, [[-20, 0], [0, 0], [0, 5], [20, 5]])
    assert factor(cut) == pytest.approx(3.83 * 50 / (19 * 5), rel=0.003)


def test_a_strip_on_level_clay_has_felleniuss_bearing_factor():
    strip = [{"start": 0, "width": 4, "pressure": 100}]
    level = slope_with(CLAY, [[-30, 0], [30, 0]], surcharge=strip)
    assert factor(level) == pytest.approx(5.52 * 50 / 100, rel=0.003)


@pytest.mark.parametrize(("kh", "kv"), [(0.0, 0.0), (0.15, 0.075)])
def test_dry_sand_tends_to_the_infinite_slope(kh, kv):
    tilt = math.atan(0.5) + math.atan(kh / (1 - kv))
    slope = slope_with(SAND, seismic={"kh": kh, "kv": kv} if kh else None)
    assert factor(slope) == pytest.approx(math.tan(math.radians(32)) / math.tan(tilt), rel=0.003)


def test_a_slope_gives_the_same_facing_either_way():
    load = {"width": 5, "pressure": 30}
    one = circle_of(slope_with(surcharge=[load | {"start": 21}]))
    other = circle_of(
        slope_with(top=[[-x, z] for x, z in RAMP[::-1]], surcharge=[load | {"start": -26}])
    )
    assert other.safety_factor == pytest.approx(one.safety_factor)
    assert other.centre == pytest.approx((-one.centre[0], one.centre[1]))
    assert other.surface[0][0] < other.surface[-1][0]
    assert all(area(part.outline) > 0 for part in other.slices[1:-1])
    assert other.safety_map.factors[7] == pytest.approx(one.safety_map.factors[7][::-1])


def test_survey_coordinates_change_nothing():
    moved = [[x + 5e6, z + 800] for x, z in RAMP]
    assert factor(slope_with(top=moved)) == pytest.approx(factor(slope_with()), rel=1e-3)


@pytest.mark.parametrize("level", [10.0, 40.0])
def test_a_drowned_slope_is_a_dry_one_with_its_buoyant_weight(level):
    soil = SAND | {"cohesion": 10.0}
    drowned = slope_with(soil, circle=CIRCLE, slices=200, piezometric=[[0, level], [1, level]])
    buoyant = slope_with(soil | {"unit_weight": 19 - 9.81}, circle=CIRCLE, slices=200)
    assert factor(drowned) == pytest.approx(factor(buoyant), rel=1e-3)


def test_the_depth_of_standing_water_does_not_change_felleniuss_factor():
    shallow, deep = (
        factor(
            slope_with(method="fellenius", circle=CIRCLE, slices=200, piezometric=[[0, z], [1, z]])
        )
        for z in (11, 50)
    )
    assert deep == pytest.approx(shallow, rel=2e-3)


@pytest.mark.parametrize(
    ("code", "soil", "divisor"),
    [
        ("NTC2018", None, 1.25 * 1.1),
        ("NTC2018", CLAY, 1.4 * 1.1),
        ("EC7-DA1", SAND, 1.25),
        ("EC7-DA1", CLAY, 1.4),
        ("EC7-DA2", None, 1.35 * 1.1),
        ("EC7-DA3", None, 1.25),
    ],
)
def test_each_code_divides_by_its_own_factors(code, soil, divisor):
    plain = factor(slope_with(soil, circle=CIRCLE))
    assert factor(slope_with(soil, code=code, circle=CIRCLE)) == pytest.approx(
        plain / divisor, rel=1e-4
    )


def test_ntc_takes_its_slope_coefficient_and_resistance_factor_in_an_earthquake():
    coded = verify_slope(slope_with(code="NTC2018", seismic={"amax": 0.4}, circle=CIRCLE))
    typed = factor(slope_with(seismic={"kh": 0.38 * 0.4}, circle=CIRCLE))
    assert coded.governing.safety_factor == pytest.approx(typed / 1.2, rel=1e-4)


def test_a_soil_with_both_strengths_is_checked_with_the_worse():
    both = slope_with(SAND | {"cohesion": 10.0, "undrained_strength": 20.0}, circle=CIRCLE)
    assert factor(both) == pytest.approx(factor(slope_with(CLAY, circle=CIRCLE)) * 20 / 50)


def test_a_variable_load_never_holds_a_slope_up():
    berm = {"start": -8, "width": 8, "pressure": 60}
    bare = factor(slope_with(circle=CIRCLE))
    assert factor(slope_with(circle=CIRCLE, surcharge=[berm])) == pytest.approx(bare, rel=1e-3)
    assert (
        factor(slope_with(circle=CIRCLE, surcharge=[berm | {"nature": "permanent"}])) > 1.1 * bare
    )


def test_a_minimum_on_the_edge_of_the_search_is_reported():
    assert any("edge of the search" in w for w in verify_slope(slope_with(CLAY)).findings.warnings)
    assert not verify_slope(slope_with()).findings.warnings


def test_a_circle_that_does_not_converge_is_never_the_answer(monkeypatch):
    monkeypatch.setattr(slip_methods, "MOST_ITERATIONS", 1)
    result = verify_slope(slope_with(circle=CIRCLE))
    assert result.governing.reason and not result.ok
    assert result.detail(SlipCircle) is None
    searched = verify_slope(slope_with())
    assert searched.governing.reason or "did not converge" in "".join(searched.findings.warnings)


def test_the_slices_table_gives_back_the_safety_factor():
    circle = circle_of(slope_with(piezometric=[[0, -1], [30, 7]]))
    resisting = driving = 0.0
    for part in circle.slices:
        width, alpha = part.outline[1][0] - part.outline[0][0], math.radians(part.inclination)
        friction = math.tan(math.radians(part.friction_angle))
        strength = part.cohesion * width + (part.weight - part.pore_pressure * width) * friction
        resisting += strength / (
            math.cos(alpha) + math.sin(alpha) * friction / circle.safety_factor
        )
        driving += part.weight * math.sin(alpha)
    assert sum(part.resistance for part in circle.slices) == pytest.approx(resisting)
    assert sum(part.drive for part in circle.slices) == pytest.approx(driving)
    assert resisting / driving == pytest.approx(circle.safety_factor, rel=1e-3)


def test_the_map_has_its_lowest_point_at_the_critical_centre():
    circle = circle_of(acads_1c())
    found = circle.safety_map
    lowest, x, z = min(
        (value, x, z)
        for z, row in zip(found.z, found.factors, strict=True)
        for x, value in zip(found.x, row, strict=True)
        if value
    )
    assert (lowest, x, z) == pytest.approx((circle.safety_factor, *circle.centre), rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"circle": [5, 60, 10]}, "slope.circle"),
        ({"circle": [5, 3, 12]}, "slope.circle"),
        ({"circle": [5, 20]}, "slope.circle"),
        ({"circle": CIRCLE, "floor": -1}, "slope.circle"),
        ({"floor": 2}, "slope.floor"),
        ({"top": [[0, 0], [10, 5], [8, 6]]}, "slope.layer[1].top"),
        (
            {"layer": [SAND | {"top": RAMP}, SAND | {"top": [[0, 3], [60, 3]]}]},
            "slope.layer[2].top",
        ),
        ({"piezometric": [[0, 0]]}, "slope.piezometric"),
        ({"surcharge": [{"start": 70, "width": 2, "pressure": 5}]}, "slope.surcharge[1].start"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field):
    with pytest.raises(InputError) as refusal:
        verify_slope(slope_with(**changes))
    assert refusal.value.field == field


def test_layers_fill_the_section_and_water_its_hollow():
    pieces = [piece for layer in layer_outlines(acads_1c()) for piece in layer]
    assert sum(map(area, pieces)) == pytest.approx(10 * 5 + 20 * 10 + 20 * 15)
    flooded = slope_with(piezometric=[[0, 4], [1, 4]])
    assert area(*water_outlines(flooded)) == pytest.approx(30 * 4 + 8 * 4 / 2)
    assert [body.role for body in bodies_of(flooded)] == ["foundation", "water"]
