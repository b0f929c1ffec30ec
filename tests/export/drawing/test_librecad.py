"""A second reader opens the DXF, and shows what the PDF shows."""

import os
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import binary_dilation
from support.drawing_samples import drawn

from freecad_retwall.export.drawing import write_dxf, write_pdf
from freecad_retwall.export.drawing.primitives import Text

WIDTH = 1600  # pixels, across the sheet's border


def ink_of(pdf):
    """Where the page is marked, inside the box of all its marks."""
    command = ["pdftoppm", "-r", "200", "-png", "-singlefile", pdf, pdf.with_suffix("")]
    subprocess.run(command, check=True, timeout=120)
    ink = np.asarray(Image.open(pdf.with_suffix(".png")).convert("L")) < 200
    rows, columns = np.nonzero(ink)
    cropped = Image.fromarray(
        255 * ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1].astype("uint8")
    )
    return np.asarray(cropped.resize((WIDTH, WIDTH * 277 // 390), Image.BOX)) > 0


def without_text(sheet):
    def bare(figure):
        return replace(figure, items=tuple(i for i in figure.items if not isinstance(i, Text)))

    return replace(sheet, figures=tuple(replace(p, figure=bare(p.figure)) for p in sheet.figures))


@pytest.mark.slow
@pytest.mark.second_reader
@pytest.mark.parametrize("name", ["formwork", "reinforcement", "schedule"])
def test_librecad_shows_what_the_pdf_shows(name, tmp_path):
    result, sheets = drawn("abutment")
    sheet = next(sheet for sheet in sheets if name in sheet.title.lower())
    write_dxf(result, tmp_path / "theirs.dxf", [sheet])
    write_pdf(result, tmp_path / "ours.pdf", [sheet])
    write_pdf(result, tmp_path / "lines.pdf", [without_text(sheet)])
    home = dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_RUNTIME_DIR"), str(tmp_path))
    subprocess.run(
        ["librecad", "dxf2pdf", "--fit", "--margins", "5,5,5,5", "theirs.dxf"],
        cwd=tmp_path,
        env=os.environ | home | {"QT_QPA_PLATFORM": "offscreen"},
        check=True,
        timeout=120,
    )
    ours, lines, theirs = (ink_of(tmp_path / f"{name}.pdf") for name in ("ours", "lines", "theirs"))
    # Within 2 mm, it shows nothing that the PDF lacks, and every line that the PDF has.
    assert binary_dilation(ours, iterations=8)[theirs].mean() > 0.99
    assert binary_dilation(theirs, iterations=8)[lines].mean() > 0.99
    # Its letters are narrower, so each text need only be there. The border is 390 by 277 mm.
    for part in sheet.figures:
        for text in (item for item in part.figure.items if isinstance(item, Text)):
            corners = np.add(text.box.corners[::2], part.shift)
            (left, bottom), (right, top) = ((corners - (20, 287)) * (1, -1) * WIDTH / 390).astype(
                int
            )
            assert theirs[top : bottom + 1, left : right + 1].any(), text.text
