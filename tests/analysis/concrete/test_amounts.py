"""The amounts of walls with sloping bases, keys, supports and sloping tops, measured by hand."""

import math

from pytest import approx
from support.concrete_walls import PILES, wall
from support.path_walls import levels, path

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.concrete.quantities import (
    amounts_per_metre,
    cost_per_metre,
    quantities,
    quantities_table,
)
from freecad_retwall.analysis.core.checks import Findings
from freecad_retwall.analysis.core.result import PanelResult, Result, SectionResult
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.structures.registry import assembly_of

SLOPING = {"base": {"friction_angle": 30, "inclination": 6}, "embedment": {"depth": 1.2}}
DROP = 3.9 * math.tan(math.radians(6))


def without_bars(model):
    panels = tuple(PanelResult(panel, SectionResult(Findings())) for panel in panels_of(model))
    return Result(model, assembly_of(model).code, panels)


def test_a_sloping_base_deepens_the_trench_the_fill_and_the_heels_form():
    found = amounts_per_metre(wall(**SLOPING))
    trench = 4.9 * 1.2 + 3.9 * DROP / 2 + 0.5 * DROP
    assert found["excavation"] == approx(trench + 0.41)
    assert found["fill"] == approx(2.5 * 5 + 0.5 * (5.6 + DROP) + 1.0 * 0.6 + 0.5 * 1.2)
    assert found["formwork"] == approx(2 * 5.6 + DROP)
    masonry = amounts_per_metre(wall(**SLOPING, concrete={"material": "masonry"}))
    assert masonry["formwork"] == approx(2 * 0.6 + DROP)
    assert amounts_per_metre(wall(footing=None, concrete={"material": "masonry"}))["formwork"] == 0


def test_a_key_is_dug_out_and_has_no_blinding_and_no_form():
    found = amounts_per_metre(wall(key={"depth": 0.5, "width": 0.4}, embedment={"depth": 1.2}))
    expected = [0.37, 4.9 * 1.2 + 0.37 + 0.2, 11.2]
    assert [found[name] for name in ("blinding", "excavation", "formwork")] == approx(expected)


def test_piles_anchors_and_steel_are_shared_over_each_metre():
    row = {"level": 4.0, "spacing": 2.5, "lock_off_load": 100, "free_length": 8, "bond_length": 6}
    model = wall(piles=PILES, anchor=[row], prices={"steel": 2})
    found = amounts_per_metre(model)
    assert (found["pile"], found["anchor"]) == approx((14 * math.pi * 0.09, 14 / 2.5))
    assert cost_per_metre(model, 30) - cost_per_metre(model) == approx(60)


def test_under_a_sloping_top_the_forms_are_those_of_the_mean_height():
    line = path((0, 0), (0, 6), level=levels((0, 3, 0), (6, 4, 0)))
    found = quantities(without_bars(wall(path=line, embedment={"depth": 1.0})))
    assert found.amount("formwork") == approx(6 * 2 * 4.5 + 2 * (3.9 * 0.6 + 0.4 * 4.4))


def test_the_table_lists_only_what_the_wall_needs_at_its_price():
    model = wall(concrete={"material": "plain"}, length=1.0, prices={"blinding": 90})
    result = without_bars(model)
    rows = {row[0]: row[3:] for row in quantities_table(result).rows}
    assert list(rows) == ["Concrete", "Blinding", "Formed faces", "Excavation", "Fill", "Total"]
    assert rows["Blinding"] == approx((90, 90 * 0.41))
    assert bar_schedule(result).warnings == ()
