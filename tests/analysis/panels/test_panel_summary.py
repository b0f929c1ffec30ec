"""What is said of a run of panels whose own results the tests give."""

import math

import pytest
from pytest import approx
from support.path_walls import path, wall

from freecad_retwall.analysis.checks.foundation_details import SettlementProfile
from freecad_retwall.analysis.core.checks import Check, Findings
from freecad_retwall.analysis.core.result import PanelResult, SectionResult
from freecad_retwall.analysis.panels.panel_summary import summarise_panels
from freecad_retwall.geometry.paths.panels import panels_of

STEPPED = ((0, 0, 0), (0, 12, 2))
SAND = {"unit_weight": 19, "friction_angle": 34}


def summary(model, utilisations=(0.5,) * 9, settlements=()):
    results = []
    for index, panel in enumerate(panels_of(model)):
        check = Check(
            name="any", label="Any", clause="", si_demand=utilisations[index], si_resistance=1
        )
        details = [
            SettlementProfile("", ((0, 0.001), (3, s)), 0) for s in settlements[index : index + 1]
        ]
        results.append(
            PanelResult(panel, SectionResult(Findings(checks=(check,), details=tuple(details))))
        )
    return summarise_panels(model, results)


def test_the_plot_steps_with_each_panels_utilisation_and_is_cut_off_at_two():
    (plot,) = summary(wall(path=path((0, 0), (0, 12))), (0.5, 7)).plots
    assert [curve.points for curve in plot.curves] == [
        ((0, 0.5), (6, 0.5), (6, 2), (12, 2)),
        ((0, 1), (12, 1)),
    ]


def test_neighbouring_panels_are_compared_at_their_middles():
    limits = {"differential_limit": 0.02, "distortion_limit": 0.002}
    model = wall(path=path((0, 0), (0, 18)), settlement=limits)
    found = summary(model, settlements=(0.01, 0.012, 0.03))
    assert [check.si_demand for check in found.checks] == approx([0.018, 0.003])
    assert {check.combination for check in found.checks} == {"Panels 2 and 3"}
    assert found.plots[1].curves[0].points == ((3, 0.01), (9, 0.012), (15, 0.03))
    assert found.plots[1].downward
    assert [len(summary(model, settlements=(0.01,) * n).plots) for n in (1, 2)] == [1, 2]


@pytest.mark.parametrize(
    ("points", "rows", "inputs", "starts"),
    [
        (STEPPED, [], {}, []),
        (STEPPED, [], {"foundation": [SAND | {"thickness": 2}, SAND]}, ["Foundation"]),
        (STEPPED, [{"chainage": 0, "water_behind": 0.5}], {"water": {"behind": 1}}, []),
        (
            STEPPED,
            [{"chainage": 0, "water_behind": 0.5}],
            {"water": {"behind": 1, "front": 0.5}},
            ["Water"],
        ),
        (
            STEPPED,
            [{"chainage": 0, "water_behind": 0.5, "water_in_front": 0}],
            {"water": {"behind": 1, "front": 0.5}},
            [],
        ),
        (((60e3, 79e3), (60e3, 79e3 + 6)), [], {}, []),
        (((60e3, 81e3), (60e3, 81e3 + 6)), [], {}, ["The"]),
    ],
)
def test_layers_and_water_that_step_and_a_remote_path_are_warned_of(points, rows, inputs, starts):
    found = summary(wall(path=path(*points, level=rows), **inputs))
    assert [text.split()[0] for text in found.warnings[1:]] == starts


@pytest.mark.parametrize(("radius", "warned"), [(7, True), (12, False)])
def test_piles_inside_a_bend_are_warned_of_below_four_fifths_of_their_spacing(radius, warned):
    """The inner row is about 2 m from the path."""
    rows = [{"offset": 0.5, "spacing": 2}, {"offset": 2.8, "spacing": 2}]
    line = path((0, 0, 0, -60), (0, 2 * radius * math.sin(math.radians(30))))
    found = summary(wall(path=line, piles={"diameter": 0.5, "length": 9, "row": rows}))
    assert any("piles are closer" in text for text in found.warnings) is warned
