"""A type of wall brings its own bars and sizing variables, with no edit outside its class."""

from dataclasses import replace

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.sizing import size_wall
from freecad_retwall.analysis.verify import verify
from freecad_retwall.model.examples import example
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.cantilever.layout import CantileverLayout
from freecad_retwall.structures.cantilever.sizing_variables import CantileverVariables
from freecad_retwall.structures.cantilever.structure import Cantilever
from freecad_retwall.structures.structure_type import TYPES


class OwnWall(Wall):
    pass


class Untied(CantileverLayout):
    def bars(self):
        return tuple(bar for bar in super().bars() if bar.role != "tie")


class WholeMetres(CantileverVariables):
    def grid(self):
        grid = super().grid()
        return replace(grid, values=((0.0,), (0.0,), (0.0,), (1.0, 2.0, 3.0), *[(0.0,)] * 3))


class Own(Cantilever):
    variables = WholeMetres

    def layout(self, assembly):
        return Untied


def own(name, monkeypatch):
    monkeypatch.setitem(TYPES, OwnWall, Own)
    plain = example(name)
    return OwnWall(**{key: getattr(plain, key) for key in plain.__dataclass_fields__})


def test_the_schedule_has_the_bars_that_the_type_lays(monkeypatch):
    walls = example("cantilever"), own("cantilever", monkeypatch)
    plain, untied = ({m.role for m in bar_schedule(verify(w, quick=True)).marks} for w in walls)
    assert plain - untied == {"tie"}


def test_sizing_keeps_to_the_variables_of_the_type(monkeypatch):
    stem = size_wall(own("gravity", monkeypatch)).after.stem
    assert stem.top_thickness in (1.0, 2.0, 3.0)
    assert (stem.front_batter, stem.back_batter) == (0.0, 0.0)
