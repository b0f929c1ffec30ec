"""Painting with matplotlib's renderers directly: an artist for each stroke is far slower."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import IO, Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure as Page
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from freecad_retwall.export.drawing.fonts import font_of, setting_of
from freecad_retwall.export.drawing.lettering import CAP_HEIGHT
from freecad_retwall.export.drawing.plane import turned
from freecad_retwall.export.drawing.primitives import SHARE_BEFORE, Figure, Sheet, Text, figures_of
from freecad_retwall.export.drawing.strokes import Fill, Stroke, marks_of
from freecad_retwall.geometry.outlines.polygons import Point

INCH = 25.4
POINTS_PER_MM = 72 / INCH
# They report each font that has no bold face, and each table that is left out of an embedded one.
for _logger in ("matplotlib.font_manager", "fontTools"):
    logging.getLogger(_logger).setLevel(logging.ERROR)


def paint_pdf(sheets: Sequence[Sheet], stream: IO[bytes], metadata: dict[str, str]) -> None:
    """A vector page for each sheet, with its fonts embedded."""
    with _settings(), PdfPages(stream, metadata=metadata) as pages:
        for sheet in sheets:
            pages.savefig(_page(sheet))


def paint_png(drawing: Sheet | Figure, stream: IO[bytes], dpi: float) -> None:
    """True to size, at so many dots to the inch."""
    with _settings():
        FigureCanvasAgg(_page(drawing)).print_figure(stream, dpi=dpi, format="png")


@contextmanager
def _settings() -> Iterator[None]:
    """A user's own matplotlib settings must not crop a sheet or change its scale."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": 42, "path.simplify": False})
        yield


def _page(drawing: Sheet | Figure) -> Any:
    page = Page(figsize=(drawing.box.width / INCH, drawing.box.height / INCH))
    page.add_artist(_Painter(drawing))
    return page


class _Painter(Artist):  # type: ignore[misc]
    def __init__(self, drawing: Sheet | Figure) -> None:
        super().__init__()
        self._drawing = drawing

    def draw(self, renderer: Any) -> None:
        box = self._drawing.box
        for placed in figures_of(self._drawing):
            shift = Affine2D().translate(placed.shift[0] - box.left, placed.shift[1] - box.bottom)
            transform = shift.scale(renderer.points_to_pixels(POINTS_PER_MM))
            for mark in marks_of(placed.figure.items):
                pen = renderer.new_gc()
                pen.set_foreground(mark.colour)
                pen.set_snap(False)
                if isinstance(mark, Fill):
                    pen.set_linewidth(0)
                    outline = _path((mark.outline,), closed=True)
                    renderer.draw_path(pen, outline, transform, to_rgba(mark.colour))
                elif isinstance(mark, Stroke):
                    pen.set_linewidth(mark.weight * POINTS_PER_MM)
                    if mark.dashes:
                        pen.set_dashes(0, [dash * POINTS_PER_MM for dash in mark.dashes])
                    renderer.draw_path(pen, _path(mark.runs, mark.closed), transform)
                else:
                    _write(renderer, pen, mark, transform)
                pen.restore()


def _path(runs: Sequence[Sequence[Point]], closed: bool) -> Any:
    corners: list[Point] = []
    codes: list[int] = []
    for run in runs:
        corners += [*run, run[0]] if closed else run
        codes += [Path.MOVETO] + [Path.LINETO] * (len(run) - 1) + [Path.CLOSEPOLY] * closed
    return Path(corners, codes)


def _write(renderer: Any, pen: Any, text: Text, transform: Any) -> None:
    line, families, is_usual, as_outlines = setting_of(text.text, text.bold)
    # Usual letters are measured once each. Others may join, so their line is measured whole.
    ems = sum(_advance(piece, families, text.bold) for piece in (line if is_usual else [line]))
    # Where Arial's widths are not to be had, a wider font shrinks into the same room.
    size = min(text.height / CAP_HEIGHT, text.width / max(ems, 1e-6))
    start = turned((-ems * size * SHARE_BEFORE[text.align], 0.0), text.angle, text.at)
    if as_outlines:
        outlines = Path(*text_to_path.get_text_path(font_of(families, text.bold), line))
        scaled = Affine2D().scale(size / text_to_path.FONT_SCALE)
        placed = scaled.rotate_deg(text.angle).translate(*start) + transform
        pen.set_linewidth(0)
        renderer.draw_path(pen, outlines, placed, pen.get_rgb())
        return
    x, y = transform.transform(start)
    if renderer.flipy():
        y = renderer.get_canvas_width_height()[1] - y
    font = font_of(families, text.bold, round(size * POINTS_PER_MM, 1))
    renderer.draw_text(pen, x, y, line, font, text.angle, ismath=False)


@cache
def _advance(letters: str, families: tuple[str, ...], bold: bool) -> float:
    def ems(text: str) -> float:
        font = font_of(families, bold)
        measures = text_to_path.get_text_width_height_descent(text, font, ismath=False)
        return float(measures[0] / font.get_size())

    return ems(f"|{letters}|") - ems("||")
