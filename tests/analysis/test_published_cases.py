from dataclasses import replace

import pytest
from pytest import approx
from support.plain_walls import forces_of, plain_wall, stability_of

from freecad_retwall.analysis.published_cases import FOLDER, comparisons, recompute_published_cases
from freecad_retwall.model.design_code import CodeChoice
from freecad_retwall.model.wall_file import read_wall_file

CASES = sorted(path.stem for path in FOLDER.glob("*.toml") if path.stem != "published")


@pytest.mark.parametrize("case", CASES)
def test_every_published_figure_is_reproduced(case):
    found = [comparison for comparison in comparisons() if comparison.case == case]
    assert found
    assert [comparison for comparison in found if not comparison.agrees] == []


def test_the_reports_table_has_one_agreeing_row_for_each_case():
    assert [row[-1] for row in recompute_published_cases().rows] == ["agrees"] * len(CASES)


def test_the_seismic_thrust_of_fhwa_example_e7_is_reproduced():
    soil = {"unit_weight": 19.6359, "friction_angle": 30, "wall_friction": 30}
    wall = plain_wall(
        stem={"height": 7.81507, "top_thickness": 5.4864},
        footing=None,
        concrete={"unit_weight": 19.6359},
        backfill=[soil],
        seismic={"kh": 0.206, "kv": 0},
    )
    forces = forces_of(wall, "seismic")
    assert forces["thrust_soil"].magnitude + forces["thrust_seismic"].magnitude == approx(
        286.77, rel=0.005
    )
    assert forces["reaction"].force_z == approx(985.38, rel=0.005)


def test_the_jrc_walls_factored_actions_are_reproduced():
    wall = replace(read_wall_file(FOLDER / "jrc-t-wall.toml"), code=CodeChoice(name="EC7-DA1"))
    first = forces_of(wall, "A1+M1+R1: thrust ×1.35, weights ×1.35", "ground load")["reaction"]
    second = forces_of(wall, "A2+M2+R1", "ground load")["reaction"]
    assert (first.force_z, first.force_x) == approx((716.9, 274.6), rel=0.005)
    assert (second.force_z, second.force_x) == approx((557.0, 274.7), rel=0.005)
    assert stability_of(wall)["sliding"].demand == approx(274.7, rel=0.005)
