"""The bar schedule as a drawn table, with a sketch of each shape."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from freecad_retwall.analysis.concrete.bar_schedule import BarSchedule, Mark
from freecad_retwall.export.drawing.canvas import direction_of
from freecad_retwall.export.drawing.lettering import fixed, millimetres, ranges
from freecad_retwall.export.drawing.primitives import (
    Box,
    Figure,
    Item,
    Line,
    Size,
    box_around,
    turned,
)
from freecad_retwall.export.drawing.tables import Row, Sketch, table_figures, with_unit
from freecad_retwall.geometry.bars.bent_bars import polyline
from freecad_retwall.model.language import say

MOST_ROWS = 800  # past this, marks that differ only in size share a row
_LONGEST_COUNTS = 110  # characters that a cell is sure to hold
_SKETCH: Size = (12.0, 3.6)


def bar_table(schedule: BarSchedule, has_panels: bool, language: str, size: Size) -> list[Figure]:
    if not schedule.marks:
        return []
    headings = [
        say("Mark"),
        say("Bars"),
        with_unit("Ø", "mm"),
        say("Shape"),
        with_unit(say("Outer legs"), "mm"),
        with_unit(say("Mandrel"), "mm"),
        with_unit(say("Cut length"), "mm"),
        say("Count"),
        with_unit(say("Mass"), "kg"),
        *[say("Panels (bars in each)")] * has_panels,
    ]
    rows = [Row(_cells(family)[: len(headings)]) for family in _families(schedule.marks)]
    total = ("", say("Total"), *[""] * 5, str(schedule.count), fixed(schedule.mass, 1), "")
    rows.append(Row(total[: len(headings)], bold=True))
    return table_figures(say("Bar schedule"), headings, rows, language, size)


def _families(marks: Sequence[Mark]) -> Iterator[list[Mark]]:
    def likeness(mark: Mark) -> object:
        if len(marks) <= MOST_ROWS:
            return mark.number
        angles = [round(angle) for angle in mark.angles]
        return mark.label, mark.diameter, mark.shape, mark.mandrel, bool(mark.radius), angles

    return (list(family) for _, family in groupby(marks, likeness))


def _cells(family: Sequence[Mark]) -> tuple[str | Sketch, ...]:
    first = family[0]
    return (
        ranges(mark.number for mark in family),
        first.label,
        millimetres(first.diameter),
        Sketch(_SKETCH, partial(_sketch, first)),
        _legs(family),
        millimetres(first.mandrel) if first.mandrel else "–",
        _spread(mark.cut_length for mark in family),
        str(sum(mark.count for mark in family)),
        fixed(sum(mark.mass for mark in family), 1),
        _by_panel(family),
    )


def _by_panel(family: Sequence[Mark]) -> str:
    """Such as 1–3(25); 4(26), unspaced so as to wrap whole. If too long, the panels alone."""
    counts: Counter[int] = Counter()
    for mark in family:
        for bars in mark.sets:
            counts[bars.panel] += len(bars.placements)
    alike: dict[int, list[int]] = {}
    for panel, count in sorted(counts.items()):
        alike.setdefault(count, []).append(panel)
    text = "; ".join(f"{ranges(panels)}({count})" for count, panels in alike.items())
    return text if len(text) <= _LONGEST_COUNTS else ranges(counts)


def _spread(lengths: Iterable[float]) -> str:
    ordered = sorted(lengths)
    return "…".join(dict.fromkeys(map(millimetres, (ordered[0], ordered[-1]))))


def _legs(family: Sequence[Mark]) -> str:
    first = family[0]
    legs = [_spread(lengths) for lengths in zip(*(mark.legs for mark in family), strict=True)]
    if first.shape == "hoop":
        return say("Ø{diameter}, lap {lap}", diameter=legs[0], lap=legs[-1])
    if first.shape == "curved" and first.radius:
        radius = _spread(mark.radius for mark in family)
        return say("{length}, radius {radius}", length=legs[0], radius=radius)
    angles = [f"{abs(angle):.0f}°" for angle in first.angles]
    return " + ".join(legs) + (f" ({', '.join(angles)})" if set(angles) - {"90°"} else "")


def _sketch(mark: Mark, cell: Box) -> list[Item]:
    """Not to scale: it lies on its longest leg, and its bends are enlarged until they show."""
    corners = polyline(mark.centre_line, 0.5)
    points = [(x, y if mark.shape == "hoop" else z) for x, y, z in corners]
    if mark.angles:
        heading = direction_of(*max(pairwise(points), key=lambda leg: math.dist(*leg)))
        points = [turned(point, (90 - heading) % 180 - 90) for point in points]
    elif mark.shape == "straight":
        points = [(0.0, 0.0), (1.0, 0.0)]
    box = box_around(points)
    room = Box(cell.left + 1, cell.bottom + 0.5, cell.right - 1, cell.top - 0.5)
    across = room.width / box.width
    height = min(room.height, _SKETCH[1] - 1)  # stretched over a tall row, a tie reads as a link
    up = height / box.height if box.height > 0.03 * box.width or mark.angles else across
    if mark.shape in ("hoop", "curved"):
        across = up = min(across, up)
    (x0, y0), (x1, y1) = room.middle, box.middle
    return [Line(tuple((x0 + (x - x1) * across, y0 + (y - y1) * up) for x, y in points), "TIES")]
