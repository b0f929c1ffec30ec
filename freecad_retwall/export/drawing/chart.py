"""A result's plot: curves on two ruled axes."""

import math
from collections.abc import Sequence

from freecad_retwall.analysis.core.tables import Column, Plot
from freecad_retwall.export.drawing.forces_view import round_up
from freecad_retwall.export.drawing.lettering import NORMAL, shortened, text_width
from freecad_retwall.export.drawing.packing import PAGE
from freecad_retwall.export.drawing.plane import Box, Size
from freecad_retwall.export.drawing.primitives import Circle, Figure, Item, Line, Text
from freecad_retwall.export.notation import with_unit
from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.model.language import translate

# Told apart by readers with any common colour blindness.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00", "#56b4e9", "#808080")
_ROW = 4.5


def plot_figure(plot: Plot, language: str = "en", size: Size = PAGE) -> Figure:
    """Its curves in the units shown, with axes and a legend, in a room given in mm."""
    shown_x, shown_y = plot.horizontal.quantity.shown, plot.vertical.quantity.shown
    curves = [
        [(shown_x(x), shown_y(y)) for x, y in curve.points if math.isfinite(x + y)]
        for curve in plot.curves
    ]
    points = [point for curve in curves for point in curve] or [(0.0, 0.0)]
    labels = [translate(curve.label, language) for curve in plot.curves]
    legend, legend_height = _legend(labels, size[0] - 28)
    tall = max(size[1] - 18 - legend_height, 20.0)
    ys = _ticks([y for _, y in points], tall / 12)
    margin = max(text_width(_figure(y), NORMAL) for y in ys) + 2
    upward = _axis_title(plot.vertical, language, tall + 10, 2)
    frame = Box(0.0, 0.0, max(size[0] - margin - 14 - _ROW * (len(upward) - 1), 20.0), tall)
    xs = _ticks([x for x, _ in points], frame.width / 15)

    def place(point: Point) -> Point:
        across, up = (point[0] - xs[0]) / (xs[-1] - xs[0]), (point[1] - ys[0]) / (ys[-1] - ys[0])
        return across * frame.width, (1 - up if plot.downward else up) * frame.height

    items: list[Item] = []
    for value in xs:
        x = place((value, ys[0]))[0]
        items += [Line(((x, 0), (x, tall)), "GRID" if value else "TABLE")]
        items += [Text((x, -4.6), _figure(value), align="centre")]
    for value in ys:
        y = place((xs[0], value))[1]
        items += [Line(((0, y), (frame.right, y)), "GRID" if value else "TABLE")]
        items += [Text((-1.5, y - NORMAL / 2), _figure(value), align="right")]
    items.append(Line(frame.corners, "TABLE", closed=True))
    across = _axis_title(plot.horizontal, language, frame.width, 1)[0]
    items.append(Text((frame.width / 2, -9.4), across, align="centre"))
    for row, words in enumerate(reversed(upward)):
        items.append(Text((-margin - 2 - row * _ROW, tall / 2), words, align="centre", angle=90))
    for index, curve in enumerate(curves):
        colour, line = _COLOURS[index % len(_COLOURS)], tuple(map(place, curve))
        if len(line) > 1:
            items.append(Line(line, "CURVES", colour=colour))
        elif line:
            items.append(Circle(line[0], 0.8, "CURVES", solid=True, colour=colour))
    return Figure(translate(plot.title, language), (*items, *legend))


def _ticks(values: Sequence[float], most: float) -> list[float]:
    """Round values, at about so many even steps, that enclose the given ones."""
    low, high = min(values), max(values)
    if high - low < 1e-9:
        low, high = low - 1, high + 1
    step = round_up((high - low) / max(most - 1, 2))
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [step * count for count in range(first, max(last, first + 1) + 1)]


def _figure(value: float) -> str:
    return f"{round(value, 9) + 0.0:g}"


def _axis_title(column: Column, language: str, width: float, lines: int) -> list[str]:
    title = translate(with_unit(column.label, column.quantity), language)
    return shortened(title, width, NORMAL, lines)


def _legend(labels: Sequence[str], width: float) -> tuple[list[Item], float]:
    """Under the chart, in rows. One curve needs none."""
    if len(labels) < 2:
        return [], 0.0
    items: list[Item] = []
    x, rows = 0.0, 1
    for index, label in enumerate(labels):
        text, *more = shortened(label, width - 8, NORMAL, 2)
        length = 8 + text_width(text, NORMAL)
        if x and (more or x + length > width):
            x, rows = 0.0, rows + 1
        y = -10.0 - rows * _ROW
        colour = _COLOURS[index % len(_COLOURS)]
        items.append(Line(((x, y + 1), (x + 6, y + 1)), "CURVES", colour=colour))
        items.append(Text((x + 8, y), text))
        x += length + 6
        if more:
            items.append(Text((8.0, y - _ROW), more[0]))
            x, rows = width, rows + 1
    return items, rows * _ROW + 1
