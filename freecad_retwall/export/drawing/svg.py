"""A sheet or a figure as SVG Tiny, which browsers, Qt and TechDraw all read."""

from html import escape

from freecad_retwall.export.drawing.lettering import CAP_HEIGHT, FONTS
from freecad_retwall.export.drawing.primitives import Figure, Sheet, figures_of
from freecad_retwall.export.drawing.strokes import Fill, Mark, Stroke, marks_of
from freecad_retwall.geometry.outlines.polygons import Point

_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}
_FONT_SIZE = 100  # scaled down by a transform, as renderers round small sizes


def svg_of(drawing: Sheet | Figure, highlight: str = "", dark: bool = False) -> str:
    """True to size, with no background. `highlight` is the path of an input."""
    box = drawing.box
    elements = [
        _element(mark, (box.left - placed.shift[0], box.top - placed.shift[1]))
        for placed in figures_of(drawing)
        for mark in marks_of(placed.figure.items, highlight, dark)
    ]
    width, height = _number(box.width), _number(box.height)
    return "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" version="1.1" width="{width}mm" '
            f'height="{height}mm" viewBox="0 0 {width} {height}">',
            f'<g fill="none" stroke-linejoin="round" font-family="{FONTS[0]}" '
            f'font-size="{_FONT_SIZE}">',
            *elements,
            "</g></svg>",
        )
    )


def _element(mark: Mark, corner: Point) -> str:
    def place(point: Point) -> str:
        return f"{_number(point[0] - corner[0])},{_number(corner[1] - point[1])}"

    if isinstance(mark, Fill):
        return f'<path d="M{" ".join(map(place, mark.outline))}Z" fill="{mark.colour}"/>'
    if isinstance(mark, Stroke):
        end = "Z" if mark.closed else ""
        path = "".join(f"M{' '.join(map(place, run))}{end}" for run in mark.runs)
        dashes = f' stroke-dasharray="{",".join(map(_number, mark.dashes))}"' if mark.dashes else ""
        return f'<path d="{path}" stroke="{mark.colour}" stroke-width="{mark.weight}"{dashes}/>'
    turn = f" rotate({_number(-mark.angle)})" if mark.angle else ""
    scale = mark.height / CAP_HEIGHT / _FONT_SIZE
    weight = ' font-weight="bold"' if mark.bold else ""
    return (
        f'<text transform="translate({place(mark.at)}){turn} scale({scale:.5f})" '
        f'text-anchor="{_ANCHORS[mark.align]}" fill="{mark.colour}"{weight}>'
        f"{escape(mark.text)}</text>"
    )


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"
