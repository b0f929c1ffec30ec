"""Sections of an assembly that is not the cantilever's."""

from dataclasses import replace

import pytest
from support.concrete_walls import PILES, section, wall

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.core.result import SectionResult
from freecad_retwall.geometry.bars.cage import Cage


def reshaped(model, change):
    loading = load_wall(model)
    assembly = replace(loading.assembly, **change(loading.assembly))
    return SectionResult(check_concrete(replace(loading, assembly=assembly)))


def renamed(assembly):
    stem = replace(assembly.members["stem"], name="shaft", label="Shaft")
    seats = {name: seat._replace(member="shaft") for name, seat in assembly.seats.items()}
    others = {name: member for name, member in assembly.members.items() if name != "stem"}
    return {"members": {"shaft": stem, **others}, "seats": seats}


def thinned(assembly):
    stem = replace(assembly.members["stem"], thicknesses=(0.2, 0.2))
    return {"members": {**assembly.members, "stem": stem}}


def with_a_rib(assembly):
    return {"parts": (*assembly.parts, replace(assembly.parts[-1], role="rib"))}


def test_a_plain_member_is_checked_whatever_its_name():
    """A block 4 m high and 2 m thick: M = 64 kNm and N = 200 kN at its foot."""
    block = wall(stem={"height": 4.0, "top_thickness": 2.0}, footing=None, code={"name": "global"})
    checks = reshaped(block, renamed).checks
    assert set(checks) == {"shaft_eccentricity", "shaft_compression", "shaft_shear"}
    assert checks["shaft_eccentricity"].demand == pytest.approx(64 / 200, rel=1e-3)
    assert (checks["shaft_shear"].label, checks["shaft_shear"].part) == ("Shaft, shear", "stem")


@pytest.mark.parametrize("change", [renamed, thinned, with_a_rib])
def test_a_reinforced_shape_with_no_layout_fails_and_gets_no_bars(change):
    assert section(wall()).ok
    result = reshaped(wall(), change)
    assert list(result.checks) == ["reinforcement"]
    assert not result.ok
    assert result.detail(Cage) is None


def test_a_plain_wall_with_no_members_says_that_none_was_checked():
    result = reshaped(wall(footing=None), lambda _: {"members": {}})
    assert [entry.name for entry in result.findings.not_run] == ["sections"]


def test_each_check_knows_its_part():
    model = wall(piles=PILES, key={"depth": 0.5, "width": 0.45})
    parts = {"stem": "stem", "toe": "footing", "heel": "footing", "cap": "footing"}
    parts |= {"key": "key", "pile": "pile"}
    for name, check in section(model).checks.items():
        assert check.part == parts.get(name.partition("_")[0], "")
