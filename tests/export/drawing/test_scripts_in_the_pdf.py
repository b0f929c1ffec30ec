"""Text in any script is painted in an installed font, or its field is named."""

import io
import os
import subprocess
import sys
import warnings
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import Image
from scipy.ndimage import binary_erosion, label
from support.drawing_samples import drawn, wall

from freecad_retwall.export.drawing import Figure, fonts, png_of, write_pdf
from freecad_retwall.export.drawing.primitives import Placed, Text
from freecad_retwall.model.examples import example
from freecad_retwall.model.mapping import with_value
from freecad_retwall.model.notices import RetWallWarning
from freecad_retwall.model.wall_file import model_to_text

CHINESE, HINDI = "挡土墙工程有限公司", "दीवार"


@pytest.fixture
def no_further_font(monkeypatch):
    monkeypatch.setattr(fonts, "_further_families", lambda letters, bold: ((), set(letters)))
    fonts.setting_of.cache_clear()
    yield
    fonts.setting_of.cache_clear()


def warned(folder, **texts):
    """Of a sheet that shows only the texts. The job's number is an input that it does not show."""
    result, sheets = drawn(wall())
    model = with_value(result.model, "project.number", "𐀀")
    for key, text in texts.items():
        model = with_value(model, f"project.{key}", text)
    figure = Figure("", tuple(Text((0, 0), text) for text in texts.values()))
    sheet = replace(sheets[0], figures=(Placed(figure, (50, 50)),))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        write_pdf(replace(result, model=model), folder / "wall.pdf", [sheet])
    caught = [entry for entry in caught if issubclass(entry.category, UserWarning)]
    assert all(entry.category is RetWallWarning for entry in caught)
    return dict(str(entry.message).split(": ", 1) for entry in caught)


def test_letters_that_no_font_has_are_named_by_field(tmp_path, no_further_font):
    found = warned(tmp_path, client=CHINESE, place=HINDI, name="Подпорная стена, Łódź, τοίχος")
    assert found.keys() == {"project.client", "project.place"}
    assert all("no installed font" in problem for problem in found.values())


def test_a_letter_that_no_font_has_leaves_a_mark(no_further_font):
    picture = Image.open(io.BytesIO(png_of(Figure("", (Text((0, 0), "墙"),)))))
    assert np.asarray(picture.convert("L")).min() < 128


def test_right_to_left_text_is_named_unless_matplotlib_can_set_it(tmp_path):
    found = warned(tmp_path, place="جدار استنادي", client="שלום")
    named = set() if matplotlib.__version_info__ >= (3, 11) else {"project.place", "project.client"}
    assert found.keys() == named
    assert all("backwards" in problem for problem in found.values())


def block_font(path, letters):
    """Each letter is a full square."""
    is_truetype = path.suffix == ".ttf"
    builder = FontBuilder(1000, isTTF=is_truetype)
    pen = TTGlyphPen(None) if is_truetype else T2CharStringPen(1000, None)
    pen.moveTo((0, 0))
    for corner in ((0, 1000), (1000, 1000), (1000, 0)):
        pen.lineTo(corner)
    pen.closePath()
    glyphs = dict.fromkeys(
        (".notdef", "block"), pen.glyph() if is_truetype else pen.getCharString()
    )
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "block"))
    if is_truetype:
        builder.setupGlyf(glyphs)
    else:
        builder.setupCFF(path.stem, {}, glyphs, {})
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupNameTable({"familyName": path.stem, "styleName": "Regular", "psName": path.stem})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)


@pytest.mark.slow
@pytest.mark.second_reader
def test_the_command_paints_in_fonts_installed_since_and_names_the_rest(tmp_path):
    (tmp_path / "fonts").mkdir()
    block_font(tmp_path / "fonts" / "Blocks.ttf", "ꀀ" + HINDI)
    block_font(tmp_path / "fonts" / "Squares.otf", "ꀁ")
    inputs = {"client": "ꀀ" * 8, "name": "ꀁ" * 8, "place": HINDI * 2, "company": "\U0010fffd"}
    project = "\n".join(["[project]", *(f'{key} = "{text}"' for key, text in inputs.items())])
    text = f"{model_to_text(example('gravity'))}\n{project}"
    (tmp_path / "wall.toml").write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "freecad_retwall.cli", "build", tmp_path / "wall.toml"]
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path), "RETWALL_FREECADCMD": "none"}
    errors = subprocess.run(
        [*command, "-o", tmp_path],
        env=environment,
        capture_output=True,
        encoding="utf-8",
        timeout=200,
    ).stderr
    named = {"project.company"} | (
        {"project.place"} if matplotlib.__version_info__ < (3, 11) else set()
    )
    assert {line.split(": ")[2] for line in errors.splitlines()} == named
    command = ["pdftoppm", "-r", "100", "-gray", "-singlefile", tmp_path / "wall.pdf"]
    shown = subprocess.run(command, capture_output=True, check=True, timeout=60)
    assert shown.stderr == b""
    solid = binary_erosion(np.asarray(Image.open(io.BytesIO(shown.stdout))) < 200, np.ones((8, 36)))
    assert label(solid)[1] >= 3  # a bar of squares for each text
