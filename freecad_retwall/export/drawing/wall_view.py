"""A wall's dimensioned section."""

import math
from itertools import pairwise

from freecad_retwall.export.drawing.canvas import Canvas
from freecad_retwall.export.drawing.fittings_view import draw_drainage, draw_supports
from freecad_retwall.export.drawing.ground_view import draw_wall_ground
from freecad_retwall.export.drawing.lettering import level_text, text_width
from freecad_retwall.export.drawing.loads_view import draw_surcharges, draw_wall_loads
from freecad_retwall.export.drawing.primitives import Box, Size
from freecad_retwall.geometry.outlines.polygons import Polygon, tidy
from freecad_retwall.geometry.outlines.section import Section, layer_levels
from freecad_retwall.geometry.solids.supports import anchor_axes
from freecad_retwall.model.wall import Wall

_PILE_STUB = 12.0  # mm of each pile that a section shows


def outline_of(section: Section) -> Polygon:
    """All the concrete as one outline."""
    wall = section.wall
    key = (section.key[3], *section.key[:3]) if section.key else ()
    back = (section.heel_end, (wall.width, wall.stem_foot), *section.back_face)
    corners = ((0.0, 0.0), *key, *back, *section.front_face[:0:-1])
    return tidy(corners)


def lowest_of(section: Section) -> float:
    return min(z for _, z in outline_of(section))


def span_of(wall: Wall) -> Size:
    return wall.width, wall.top - lowest_of(Section(wall))


def draw_concrete(canvas: Canvas, section: Section, layer: str = "CONCRETE-HATCH") -> None:
    for role, outline in section.concrete.items():
        canvas.area(outline, layer, role)
    canvas.line(outline_of(section), "CONCRETE", closed=True)


def draw_wall_section(canvas: Canvas, wall: Wall, datum: float = 0.0, brief: bool = False) -> None:
    """`datum` is the underside's level. `brief` leaves out levels and notes, for a small view."""
    section, mm = Section(wall), canvas.mm
    lowest = lowest_of(section) - wall.drainage.blinding_thickness
    if wall.piles:
        lowest = min(lowest, section.heel_end[1] - _PILE_STUB * mm)
    tiers = 1 + bool(wall.footing) + bool(wall.key) + bool(wall.piles)
    floor = lowest - (tiers + 0.7) * canvas.tier - 2 * mm
    boundaries = [bottom for bottom, _ in layer_levels(wall.foundation, 0.0)]
    floor = min([floor, *(z - 9 * mm for z in boundaries if z > -0.4 * wall.top)])
    reach = max((13 if brief else 22) * canvas.height * mm, 0.35 * wall.top)
    window = Box(-(8 if brief else 12) * mm, floor, wall.width + reach, wall.top)

    draw_wall_ground(canvas, section, window, brief=brief, datum=datum)
    draw_concrete(canvas, section)
    draw_drainage(canvas, section, named=not brief)
    draw_supports(canvas, section, window._replace(bottom=lowest), named=not brief)
    bands = draw_surcharges(canvas, section, window.right)
    draw_wall_loads(canvas, section)
    if wall.footing:
        foot = ((section.stem_front, wall.stem_foot), (section.stem_back, wall.stem_foot))
        canvas.line(foot, "CONCRETE-HIDDEN")  # the construction joint

    _dimension_base(canvas, section, lowest)
    outside = _dimension_heights(canvas, section, window.left)
    over_batter = max(wall.top, section.ground_level(section.stem_back))
    over_batter += bands.height_over(wall.back_edge, section.stem_back)
    _dimension_top(canvas, section, over_batter)
    if not brief:
        _mark_levels(canvas, section, datum, outside)


def _dimension_base(canvas: Canvas, section: Section, level: float) -> None:
    wall, step = section.wall, canvas.tier

    def chain(*links: tuple[float, float, str]) -> None:
        nonlocal level
        level -= step
        for start, end, path in links:
            canvas.width((start, wall.underside(start)), (end, wall.underside(end)), level, path)
        if any(end - start < 1.1 * step for start, end, _ in links[1:-1]):
            level -= 0.7 * step  # for a figure that has no room between its extension lines

    if wall.piles:
        rows = sorted(
            (row.offset, f"piles.row[{n}].offset") for n, row in enumerate(wall.piles.row, 1)
        )
        stops = [(0.0, ""), *rows, (wall.width, "")]
        chain(*((a, b, path) for (a, _), (b, path) in pairwise(stops)))
    if section.key:
        (front, bottom), (back, _), top = section.key[:3]
        chain((0.0, front, "key.offset"), (front, back, "key.width"), (back, wall.width, ""))
        canvas.rise((back, bottom), top, back + step, "key.depth")
    if wall.toe or wall.heel:
        front, back = section.stem_front, section.stem_back
        chain((0.0, front, "footing.toe"), (front, back, ""), (back, wall.width, "footing.heel"))
    chain((0.0, wall.width, ""))
    if wall.base.inclination:
        top = (wall.width, wall.stem_foot)
        canvas.rise(section.heel_end, top, wall.width + step, "base.inclination")


def _dimension_heights(canvas: Canvas, section: Section, x: float) -> float:
    """From x leftward. Returns the x of the last row."""
    wall, step = section.wall, canvas.tier
    origin, foot = (0.0, 0.0), (0.0, wall.stem_foot)
    seat, top = (section.top_front, wall.stem_top), section.front_face[-1]
    x -= 0.6 * step
    if heads := sorted((anchor.head[::-1], anchor.row) for anchor in anchor_axes(wall)):
        below = foot
        for (level, face), row in heads:
            canvas.rise(
                below, (face, level), x - step * bool(wall.embedment.depth), f"anchor[{row}]"
            )
            below = (face, level)
    if wall.embedment.depth:
        canvas.rise(origin, (0.0, wall.embedment.depth), x, "embedment.depth")
        x -= step
    x -= step * bool(heads)
    canvas.rise(origin, foot, x, "footing.thickness")
    canvas.rise(foot, seat, x, "stem.height")
    canvas.rise(seat, top, x, "backwall.height")
    if wall.footing or wall.backwall:
        x -= step
        canvas.rise(origin, top, x)
    return x


def _dimension_top(canvas: Canvas, section: Section, level: float) -> None:
    wall, step = section.wall, canvas.tier
    front, back = (section.top_front, wall.stem_top), (wall.back_edge, wall.top)
    level += 0.8 * step
    if wall.deck and wall.deck.offset:
        canvas.width(front, (front[0] + wall.deck.offset, wall.stem_top), level, "deck.offset")
        level += step
    if wall.backwall:
        canvas.width(front, section.front_face[-1], level)
        canvas.width(section.front_face[-1], back, level, "backwall.thickness")
        level += step
    canvas.width((section.stem_front, wall.stem_foot), front, level, "stem.front_batter")
    canvas.width(front, back, level, "stem.top_thickness")
    canvas.width(back, (section.stem_back, wall.stem_foot), level, "stem.back_batter")


def _mark_levels(canvas: Canvas, section: Section, datum: float, outside: float) -> None:
    """Beyond the heights. A level too near the one above it stands further out."""
    wall, mm = section.wall, canvas.mm
    levels = {0.0, wall.embedment.depth, wall.stem_foot, wall.stem_top, wall.top}
    levels |= {row.level for row in wall.anchor}
    width = text_width(level_text(datum + wall.top), canvas.height) + 3
    column, above = 0, math.inf
    for level in sorted({round(level, 3) for level in levels}, reverse=True):
        column = column + 1 if above - level < 3.2 * canvas.height * mm else 0
        x = outside - (2 * canvas.height + (column + 0.5) * width) * mm
        canvas.line(((x - 3 * mm, level), (outside - canvas.tier / 1.5, level)), "LEVELS")
        canvas.level((x, level), datum + level)
        above = level
