import math
import os
import sys
from dataclasses import replace

import ezdxf
import pytest
from ezdxf import bbox
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import BoundingBox2d
from support.drawing_samples import drawn, items_of, wall

from freecad_retwall.export.drawing import write_dxf
from freecad_retwall.export.drawing.dxf_entities import literal
from freecad_retwall.export.drawing.primitives import Dimension
from freecad_retwall.model.errors import MissingPackageError, RetWallError
from freecad_retwall.model.examples import EXAMPLES


def written(model, folder):
    result, sheets = drawn(model)
    write_dxf(result, folder / "wall.dxf", sheets)
    return ezdxf.readfile(folder / "wall.dxf")


@pytest.fixture(scope="module")
def document(tmp_path_factory):
    return written(wall(), tmp_path_factory.mktemp("dxf"))


def shown_text(dimension):
    (text,) = dimension.get_geometry_block().query("MTEXT")
    return text.plain_text()


def assert_sound(document):
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    for entity in document.modelspace():
        assert entity.dxf.layer.startswith("RW-")
        assert entity.dxf.layer in document.layers
    assert all(map(math.isfinite, (*document.header["$EXTMIN"], *document.header["$EXTMAX"])))


def test_it_audits_with_no_error_and_no_fix(document):
    assert_sound(document)


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_audits(name, tmp_path):
    assert_sound(written(name, tmp_path))
    assert "\nnan\n" not in (tmp_path / "wall.dxf").read_text(encoding="utf-8")


def test_the_file_states_its_units(document):
    """Guards against a drawing with no units."""
    assert document.units == ezdxf.units.M
    assert document.header["$MEASUREMENT"] == 1


def test_the_extents_and_limits_hold_all_that_is_drawn(document):
    drawn_in = bbox.extents(document.modelspace().query("LINE LWPOLYLINE CIRCLE"))
    for low, high in (("$EXTMIN", "$EXTMAX"), ("$LIMMIN", "$LIMMAX")):
        stated = BoundingBox2d([document.header[low], document.header[high]])
        assert stated.contains(BoundingBox2d(drawn_in))
        assert stated.size.x < 1.1 * drawn_in.size.x


def test_each_layout_is_a_named_paper_with_its_limits_in_mm(document):
    for name in document.layouts.names_in_taborder()[1:]:
        layout = document.layouts.get(name).dxf
        assert layout.paper_size == "ISO_full_bleed_A3_(420.00_x_297.00_MM)"
        assert (layout.limmin, layout.limmax) == ((0, 0), (420, 297))


def test_dimensions_are_entities_and_not_plain_lines(document):
    expected = sum(len(items_of(sheet, Dimension)) for sheet in drawn(wall())[1])
    assert len(document.modelspace().query("DIMENSION")) == expected > 10


def test_dimensions_read_the_walls_own_sizes(document):
    """Guards against dimensions that read 100 times too much, or a model that is not full size."""
    dimensions = document.modelspace().query("DIMENSION")
    sizes = {"4.00", "0.30", "0.15", "0.85", "2.425", "0.50", "4.50", "3.725", "1.00", "10.00"}
    assert sizes <= set(map(shown_text, dimensions))
    for dimension in dimensions:
        assert float(shown_text(dimension)) == pytest.approx(dimension.get_measurement(), abs=5e-4)


def test_a_moved_dimension_keeps_its_text_and_a_stretched_one_follows(tmp_path):
    """Guards against dimensions that lose their text when a CAD program redraws them."""
    for dimension in written(wall(), tmp_path).modelspace().query("DIMENSION"):
        before = shown_text(dimension)
        assert dimension.dxf.text == "<>"
        dimension.translate(3, 2, 0)
        dimension.render()
        assert shown_text(dimension) == before
    dimension.dxf.defpoint3 = dimension.dxf.defpoint2 + ezdxf.math.Vec3(7, 7, 0)
    dimension.render()
    assert float(shown_text(dimension)) == 7


def test_the_concrete_is_a_hatched_full_size_outline(document):
    (outline,) = document.modelspace().query('LWPOLYLINE[layer=="RW-CONCRETE"]')[:1]
    area = abs(ezdxf.math.area(outline.vertices()))
    assert area == pytest.approx(3.725 * 0.5 + 4.0 * (0.3 + 0.45) / 2)
    hatches = document.modelspace().query('HATCH[layer=="RW-CONCRETE-HATCH"]')
    assert {hatch.dxf.pattern_name for hatch in hatches} == {"ANSI31"}
    assert document.layers.get("RW-CONCRETE").dxf.lineweight == 50
    assert document.layers.get("RW-DIMENSIONS").dxf.lineweight == 13


def test_each_sheet_has_a_layout_whose_viewports_are_at_its_stated_scales(document):
    sheets = drawn(wall())[1]
    names = document.layout_names_in_taborder()[1:]
    assert len(names) == len(sheets)
    for name, sheet in zip(names, sheets, strict=True):
        layout = document.layout(name)
        assert (layout.dxf.paper_width, layout.dxf.paper_height) == (420, 297)
        assert {entity.dxftype() for entity in layout} == {"VIEWPORT"}
        scales = {round(1000 * v.dxf.view_height / v.dxf.height, 6) for v in layout.viewports()[1:]}
        assert scales == ({part.figure.scale for part in sheet.figures} - {0} or {50})


def test_model_space_has_every_title_block(document):
    texts = [text.plain_text() for text in document.modelspace().query("TEXT")]
    assert texts.count("Test wall") == len(drawn(wall())[1])


@pytest.mark.parametrize(
    "text",
    ["<b>x</b>", r"C:\Plans {a}", "45%%d 10% %%u", "$x$ \"a\" 'b'", "=1+1", "a^Jb", r"\U+00B0"],
)
def test_a_users_text_stays_text(text):
    entity = ezdxf.new().modelspace().add_text(literal(text))
    assert decode_dxf_unicode(entity.plain_text()) == text


def test_a_users_text_reaches_the_file_and_cannot_break_it(tmp_path):
    result, _ = drawn(wall())
    model = replace(result.model, title="<b>\\P %%d $\n  0\nEOF")
    write_dxf(replace(result, model=model), tmp_path / "wall.dxf")
    document = ezdxf.readfile(tmp_path / "wall.dxf")
    assert "<b>\\P %%d $ 0 EOF" in [t.plain_text() for t in document.modelspace().query("TEXT")]


def test_a_failed_export_keeps_the_older_file(tmp_path, monkeypatch):
    def fill_the_disk(descriptor):
        raise OSError(28, "No space left on device")

    result, sheets = drawn(wall())
    (tmp_path / "wall.dxf").write_text("older")
    monkeypatch.setattr(os, "fsync", fill_the_disk)
    with pytest.raises(RetWallError, match="No space"):
        write_dxf(result, tmp_path / "wall.dxf", sheets[:1])
    assert [path.read_text(encoding="utf-8") for path in tmp_path.iterdir()] == ["older"]


def test_without_ezdxf_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    with pytest.raises(MissingPackageError, match="pip install ezdxf"):
        write_dxf(drawn(wall())[0], tmp_path / "wall.dxf")
