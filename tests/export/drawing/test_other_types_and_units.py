"""A further type of wall, and another system of units, reach the drawings with no edit to them."""

from dataclasses import replace

import ezdxf
import pytest
from support.drawing_samples import drawn, items_of, wall, words_of

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.concrete.quantities import (
    amounts_per_metre,
    quantities,
    quantities_table,
)
from freecad_retwall.analysis.core.tables import Column, Curve, Plot
from freecad_retwall.analysis.verify import verify
from freecad_retwall.export import drawing
from freecad_retwall.export.bar_schedule import write_bar_schedule
from freecad_retwall.export.drawing.primitives import Area, Dimension, Line, Text
from freecad_retwall.geometry.outlines.section import rectangle
from freecad_retwall.model.structure import Structure
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import Part, WeightNames
from freecad_retwall.structures.cantilever.structure import Cantilever
from freecad_retwall.structures.structure_type import TYPES
from freecad_retwall.units import quantities as kinds
from freecad_retwall.units.measures import Unit, shown_in

FOOT, INCH = 0.3048, 0.0254
US = {
    kinds.LENGTH: Unit("ft", 1 / FOOT),
    kinds.SMALL_LENGTH: Unit("in", 1 / INCH),
    kinds.VOLUME: Unit("ft³", 1 / FOOT**3),
    kinds.PRESSURE: Unit("psf", 20.885),
    kinds.FORCE_PER_LENGTH: Unit("kip/ft", 0.068522),
    kinds.MASS: Unit("lb", 2.2046),
}
COPING = rectangle(0.75, 4.5, 1.25, 4.7)  # 0.5 by 0.2 m, on the top of the sample wall


class CopedWall(Wall):
    pass


class Coped(Cantilever):
    def assembly(self):
        plain = super().assembly()
        coping = Part("coping", COPING, 25.0, WeightNames("Coping", "Its inertia", "c"), True)
        return replace(plain, parts=(*plain.parts, coping))


@pytest.fixture
def coped(monkeypatch):
    monkeypatch.setitem(TYPES, CopedWall, Coped)
    plain = wall()
    return CopedWall(**{name: getattr(plain, name) for name in plain.__dataclass_fields__})


def test_a_further_part_is_filled_and_outlined_in_every_section(coped):
    entry = verify(coped).panels[0]
    assert drawing.reinforcement_figure(entry) is None  # no bars are laid in such a shape
    for figure in (
        drawing.section_figure(coped),
        drawing.forces_figure(coped, next(iter(entry.section.cases.values()))),
        drawing.slip_figure(entry),
    ):
        on_paper = tuple((x / (figure.scale / 1000), z / (figure.scale / 1000)) for x, z in COPING)
        for kind in (Area, Line):
            assert on_paper in [item.points for item in items_of(figure, kind)], figure.title


def test_a_further_part_is_measured(coped):
    more = amounts_per_metre(coped)["concrete"] - amounts_per_metre(wall())["concrete"]
    assert more == pytest.approx(0.5 * 0.2)
    results = verify(wall()), verify(coped)
    plain, whole = (quantities(result).amount("concrete") for result in results)
    assert whole - plain == pytest.approx(0.5 * 0.2 * results[0].panels[0].panel.length)


def test_an_unknown_kind_of_model_is_refused():
    with pytest.raises(TypeError, match="has no drawings"):
        drawing.section_figure(Structure())


def test_the_sheets_follow_the_units_shown(tmp_path):
    result = drawn(wall())[0]
    with shown_in(US):
        sheets = drawing.sheets_of(result)
        drawing.write_dxf(result, tmp_path / "wall.dxf", sheets)
    words = " ".join(map(words_of, sheets))
    assert "Lengths and levels in ft, bars in in." in words
    assert "+14.76" in words  # the top, 4.5 m
    assert "208.85 psf" in words  # the surcharge, 10 kPa
    assert not {"kPa", "kN/m", "(m)", "(mm)", "(kg)", "metres,"} & set(words.split())
    figures = {d.input: d.label.text for sheet in sheets for d in items_of(sheet, Dimension)}
    assert figures["stem.height"] == "13.1"
    styles = ezdxf.readfile(tmp_path / "wall.dxf").dimstyles
    assert {s.dxf.dimlfac for s in styles if s.dxf.name.startswith("RETWALL")} == {1 / FOOT}


def test_a_chart_is_ruled_in_the_units_shown():
    curve = Curve("", [(0.0, 0.0), (100 * FOOT, 1.0)])
    plot = Plot("", "", Column("Depth", kinds.LENGTH), Column("Share"), (curve,))
    with shown_in(US):
        texts = {text.text for text in items_of(drawing.plot_figure(plot), Text)}
    assert {"Depth (ft)", "100"} <= texts


def test_the_schedule_and_the_quantities_follow_the_units_shown(tmp_path):
    result = drawn(wall())[0]
    volume, _, price, cost = quantities_table(result).shown_rows[0][1:]
    with shown_in(US):
        write_bar_schedule(result, tmp_path / "bars.csv")
        row = quantities_table(result).shown_rows[0][1:]
    assert row == pytest.approx((volume / FOOT**3, "ft³", price * FOOT**3, cost))
    headings, first, *_ = (tmp_path / "bars.csv").read_text(encoding="utf-8-sig").splitlines()
    assert "Diameter (in)" in headings
    assert f",{bar_schedule(result).marks[0].diameter / INCH:.1f}," in first
