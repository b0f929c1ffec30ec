import io
import re
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from support.drawing_samples import drawn, wall

from freecad_retwall.export.drawing import Figure, png_of, svg_of, write_pdf
from freecad_retwall.export.drawing.layers import Pattern
from freecad_retwall.export.drawing.primitives import Line, Text
from freecad_retwall.export.drawing.strokes import hatching

TITLE = "<b>A&B</b> \\P %%d $x^2$ \"q\" 'r'"


def output(*command):
    return subprocess.run(
        command, check=True, capture_output=True, encoding="utf-8", timeout=60
    ).stdout


def ink_box(figure, dpi):
    ink = np.asarray(Image.open(io.BytesIO(png_of(figure, dpi))).convert("L")) < 128
    rows, columns = np.nonzero(ink)
    return np.array([columns.min(), rows.min(), columns.max() + 1, rows.max() + 1]) * 25.4 / dpi


@pytest.mark.slow
@pytest.mark.second_reader
def test_the_pdf_has_a_vector_page_for_each_sheet_and_keeps_a_users_text(tmp_path):
    result, sheets = drawn(wall())
    path = tmp_path / "wall.pdf"
    write_pdf(replace(result, model=replace(result.model, title=TITLE)), path)
    facts = output("pdfinfo", path)
    assert re.search(rf"Pages: +{len(sheets)}\n", facts)
    assert "(A3)" in facts
    assert len(output("pdfimages", "-list", path).splitlines()) == 2  # its heading alone
    assert output("pdftotext", path, "-").count(TITLE) == len(sheets)


def test_a_picture_is_true_to_size_whatever_matplotlibs_settings():
    import matplotlib

    figure = Figure("", (Line(((0, 0), (100, 0), (100, 40)), "TEXT"),))
    with matplotlib.rc_context({"savefig.bbox": "tight", "savefig.facecolor": "black"}):
        assert ink_box(figure, 300) == pytest.approx([1, 1, 101, 41], abs=0.25)


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("words", ["Weep holes Ø0.08 at 3.00", "γ = 19 kN/m³, φ′ = 34°", "Più già"])
def test_printed_text_fills_the_box_that_is_kept_for_it(words, bold):
    """The tests for overprinting rely on these boxes."""
    figure = Figure("", (Text((0, 0), words, 5.0, bold=bold),))
    left, top, right, bottom = ink_box(figure, 200)
    assert min(left, top, figure.width - right, figure.height - bottom) > 0.8
    assert right - left > 0.88 * (figure.width - 2)


def test_a_sheets_svg_is_its_paper_and_keeps_a_users_text():
    sheet = drawn(wall())[1][0]
    root = ElementTree.fromstring(svg_of(sheet))
    assert [root.get(key) for key in ("width", "height", "viewBox")] == [
        "420mm",
        "297mm",
        "0 0 420 297",
    ]
    root = ElementTree.fromstring(svg_of(Figure("", (Text((0, 0), TITLE),))))
    assert [element.text for element in root.findall(".//{*}text")] == [TITLE]


def test_hatching_covers_a_concave_outline_and_no_more():
    outline = ((0, 0), (30, 0), (30, 5), (5, 5), (5, 30), (0, 30))
    length = sum(np.hypot(*np.subtract(*line)) for line in hatching(outline, Pattern((45,), 0.1)))
    assert 0.1 * length == pytest.approx(30 * 5 + 5 * 25, rel=1e-3)


def test_the_drawing_loads_no_heavy_package():
    script = "import sys, freecad_retwall.export.drawing; print(*sys.modules)"
    loaded = set(output(sys.executable, "-c", script).split())
    assert not loaded & {"ezdxf", "matplotlib", "scipy", "shapely", "PIL"}
