"""Painting with matplotlib's renderers directly: an artist for each stroke is far slower."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import IO, Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure as Page
from matplotlib.font_manager import FontProperties, fontManager
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from freecad_retwall.export.drawing.lettering import CAP_HEIGHT, FONTS
from freecad_retwall.export.drawing.plane import turned
from freecad_retwall.export.drawing.primitives import SHARE_BEFORE, Figure, Sheet, Text, figures_of
from freecad_retwall.export.drawing.strokes import Fill, Stroke, marks_of
from freecad_retwall.geometry.outlines.polygons import Point

INCH = 25.4
POINTS_PER_MM = 72 / INCH
_FALLBACK = "DejaVu Sans"  # comes with matplotlib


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
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": 42, "path.simplify": False})
        warnings.filterwarnings("ignore", "Glyph .* missing")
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
    # Where Arial's widths are not to be had, a wider font shrinks into the same room.
    ems = sum(_advance(letter, text.bold) for letter in text.text)
    size = min(text.height / CAP_HEIGHT, text.width / max(ems, 1e-6))
    lead = ems * size * SHARE_BEFORE[text.align]
    x, y = transform.transform(turned((-lead, 0.0), text.angle, text.at))
    if renderer.flipy():
        y = renderer.get_canvas_width_height()[1] - y
    font = _font(round(size * POINTS_PER_MM, 1), text.bold)
    renderer.draw_text(pen, x, y, text.text, font, text.angle, ismath=False)


@lru_cache(maxsize=256)
def _font(size: float, bold: bool) -> Any:
    installed = {font.name for font in fontManager.ttflist}
    families = [*[name for name in FONTS if name in installed][:1], _FALLBACK]
    return FontProperties(family=families, size=size, weight="bold" if bold else "normal")


@cache
def _advance(letter: str, bold: bool) -> float:
    def ems(text: str) -> float:
        measures = text_to_path.get_text_width_height_descent(text, _font(100, bold), ismath=False)
        return float(measures[0]) / 100

    return ems(f"|{letter}|") - ems("||")
