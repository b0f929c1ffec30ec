"""What cannot be computed fails with its reason, or is refused by the name of its input."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support.foundation_models import check_of, clay, pad, working_faults
from support.own_codes import codes_from
from support.plain_walls import SAND, cases_of, plain_wall, textbook_wall

from freecad_retwall.analysis.actions.members.member_actions import member_actions
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.reliability.reliability import check_reliability
from freecad_retwall.analysis.sizing import size_wall
from freecad_retwall.analysis.verify import verify
from freecad_retwall.codes.rules import NotCoveredError
from freecad_retwall.model.errors import InputError

PILES = {"diameter": 0.6, "length": 9.0, "row": [{"offset": 2.0, "spacing": 2.0}]}
ANCHOR = {"level": 4, "spacing": 2, "lock_off_load": 60, "free_length": 9, "bond_length": 6}


@pytest.mark.parametrize(
    ("part", "tables", "name"),
    [
        ("seismic", {"seismic": {"kh": 0.1}}, "actions"),
        ("piles", {"piles": PILES}, "piles"),
        ("anchors", {"anchor": [ANCHOR]}, "anchors"),
    ],
)
def test_a_part_that_the_code_does_not_cover_fails_and_cannot_be_sized(
    part, tables, name, tmp_path
):
    (tmp_path / f"no-{part}.toml").write_text(f'base = "global"\n{part} = false', encoding="utf-8")
    with codes_from(tmp_path):
        wall = textbook_wall(code={"name": f"no-{part}"}, **tables)
        check = verify(wall, quick=True).checks[name]
        assert (check.ok, check.is_covered, check.pending) == (False, False, False)
        with pytest.raises(NotCoveredError, match=check.reason):
            size_wall(wall)


@pytest.mark.parametrize(
    ("tables", "field"),
    [
        (
            {
                "stem": {"height": 2.0, "top_thickness": 0.5, "back_batter": 4.0},
                "backfill": [SAND | {"wall_friction": 23.0}],  # 86.4° from the horizontal
                "footing": None,
            },
            "stem.back_batter",
        ),
        ({"code": {"name": "NTC2018"}, "seismic": {"kh": 0.1, "kv": 0.67}}, "seismic.kv"),
        (
            {
                "code": {"name": "EC7-DA1"},
                "seismic": {"amax": 0.2, "displacement_factor": 1.5},
                "piles": PILES,
            },
            "seismic.displacement_factor",
        ),
    ],
)
def test_a_wall_that_no_wedge_or_earthquake_fits_is_refused_by_name(tables, field):
    with pytest.raises(InputError) as refusal:
        cases_of(textbook_wall(**tables))
    assert refusal.value.field == field


def test_a_slab_that_does_not_end_at_an_edge_of_the_base_has_no_known_loads():
    loading = load_wall(textbook_wall())
    members = {"heel": replace(loading.assembly.members["heel"], end=3.0)}
    shortened = replace(loading, assembly=replace(loading.assembly, members=members))
    with pytest.raises(NotCoveredError, match="not part of the base"):
        member_actions(shortened, "heel", np.array([2.0]))


def test_an_anchor_in_plain_concrete_fails_for_want_of_bars():
    wall = plain_wall(anchor=[ANCHOR], concrete={"material": "plain"})
    assert "needs bars" in verify(wall, quick=True).checks["anchor_punching"].reason


@pytest.mark.parametrize(
    ("tables", "words"),
    [({"piles": PILES}, "on piles"), ({"assumptions": {"bearing": "rock"}}, "rock_quality")],
)
def test_a_reliability_that_cannot_be_sampled_is_listed_as_not_run(tables, words):
    variable = {"input": "backfill[1].friction_angle", "variation": 0.1}
    found = check_reliability(load_wall(plain_wall(reliability={"variable": [variable]}, **tables)))
    assert not found.checks and words in found.not_run[0].reason


def test_a_calculator_follows_the_rarer_forms_of_the_bearing_formula():
    layers = [clay(40, thickness=1.0), clay(100)]
    stiffer = check_of(pad(layers=layers, bearing={"layers": "averaged"}))
    assert stiffer.value("ultimate_pressure") == approx(
        40 * 2 * 5.14 * 6.34 / (5.14 + 6.34), rel=1e-3
    )
    borrowed = check_of(pad(method="terzaghi", bearing={"terzaghi_weight_factor": "meyerhof"}))
    assert borrowed.value("capacity_weight") == approx(15.67, abs=0.005)  # Meyerhof's, at 30°
    assert working_faults(stiffer) == working_faults(borrowed) == []
