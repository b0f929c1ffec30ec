import math
import re
from pathlib import Path

import pytest
from pytest import approx
from support.single_steps import bearing_rows, check_stability, overturning_rows, sliding_rows

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.model.wall_file import model_from_text

PAGE = Path(__file__).parents[2] / "docs" / "worked-example.md"
LINE = re.compile(r"\| (\w+) \| `(.+)` \| (\S+) \|")
IN_DEGREES = {
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "atan": lambda tangent: math.degrees(math.atan(tangent)),
}


def evaluated(page):
    known = {"sqrt": math.sqrt, "exp": math.exp, "pi": math.pi, **IN_DEGREES}
    for symbol, formula, _ in LINE.findall(page):
        known[symbol] = eval(formula.replace("×", "*").replace("−", "-").replace("^", "**"), known)
    return known


@pytest.fixture(scope="module")
def page():
    return PAGE.read_text(encoding="utf-8")


def test_every_printed_value_is_that_of_its_formula(page):
    known, lines = evaluated(page), LINE.findall(page)
    assert len(lines) > 50
    assert [float(printed) for *_, printed in lines] == approx(
        [known[s] for s, *_ in lines], rel=5e-4
    )


def test_the_program_gives_the_pages_utilisations(page):
    loading = load_wall(model_from_text(page.split("```toml")[1].split("```")[0]))
    known, combinations = evaluated(page), loading.combinations

    def worst(rows, purpose, situation):
        demand, resistance = rows(loading)
        return max(
            (demand / resistance)[combinations.of(purpose) & combinations.situation(situation)]
        )

    assert worst(overturning_rows, "overturning", "static") == approx(known["uo"])
    assert worst(sliding_rows, "sliding", "static") == approx(known["us"])
    assert worst(bearing_rows, "bearing", "static") == approx(known["ub"])
    assert worst(sliding_rows, "sliding", "seismic") == approx(known["usE"])
    assert worst(overturning_rows, "overturning", "seismic") == approx(known["uoE"])
    assert check_stability(loading).checks[-1].utilisation == approx(known["uf"])
