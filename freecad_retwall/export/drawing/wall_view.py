"""A wall's dimensioned section."""

import math
from dataclasses import replace
from itertools import pairwise

from freecad_retwall.export.drawing.canvas import Canvas, View
from freecad_retwall.export.drawing.fittings_view import draw_drainage, draw_supports
from freecad_retwall.export.drawing.ground_view import draw_wall_ground
from freecad_retwall.export.drawing.lettering import text_width
from freecad_retwall.export.drawing.loads_view import draw_surcharges, draw_wall_loads
from freecad_retwall.export.drawing.plane import Box, box_around, contains
from freecad_retwall.export.notation import level_text
from freecad_retwall.geometry.outlines.polygons import Polygon, centroid, tidy
from freecad_retwall.geometry.outlines.section import Section, layer_levels
from freecad_retwall.geometry.solids.supports import anchor_axes
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import Assembly, RetainingAssembly
from freecad_retwall.structures.registry import assembly_of

_PILE_STUB = 12.0  # mm of each pile that a section shows


def outlines_of(assembly: RetainingAssembly) -> list[Polygon]:
    """One round the faces and the key, then that of each part which lies outside them."""
    boundary, key = assembly.boundary, assembly.key
    heel = (boundary.heel_end, (boundary.width, boundary.face_foot))
    faces = (*boundary.back_face, *boundary.front_face[:0:-1])
    whole = tidy((boundary.front_face[0], *key[-1:], *key[:-1], *heel, *faces))
    outlines = (part.outline for part in assembly.parts)
    return [whole, *(outline for outline in outlines if not contains(whole, centroid(outline)))]


def extent_of(assembly: Assembly) -> Box:
    """The box around all its parts, in m."""
    return box_around(corner for part in assembly.parts for corner in part.outline)


def draw_concrete(canvas: Canvas, assembly: RetainingAssembly, layer: str) -> None:
    """Every part, filled on this layer, and their outline."""
    for part in assembly.parts:
        canvas.area(part.outline, layer, part.role)
    for outline in outlines_of(assembly):
        canvas.line(outline, "CONCRETE", closed=True)


def wall_section(wall: Wall, datum: float, brief: bool = False) -> View:
    """`datum` is the underside's level. `brief` leaves out levels and notes, for a small view."""
    assembly = assembly_of(replace(wall, path=None) if wall.path else wall)
    span = (assembly.width, extent_of(assembly).height)
    return View(say("Section"), span, lambda canvas: _draw(canvas, assembly, datum, brief))


def _draw(canvas: Canvas, assembly: RetainingAssembly, datum: float, brief: bool) -> None:
    wall, boundary, extent, mm = assembly.model, assembly.boundary, extent_of(assembly), canvas.mm
    lowest = extent.bottom - wall.drainage.blinding_thickness
    if assembly.piles:
        lowest = min(lowest, boundary.heel_end[1] - _PILE_STUB * mm)
    tiers = 1 + bool(wall.footing) + bool(wall.key) + bool(wall.piles)
    floor = lowest - (tiers + 0.7) * canvas.tier - 2 * mm
    layers = [bottom for bottom, _ in layer_levels(wall.foundation, 0.0)]
    floor = min([floor, *(z - 9 * mm for z in layers if z > -0.4 * boundary.top)])
    reach = max((13 if brief else 22) * canvas.height * mm, 0.35 * boundary.top)
    window = Box(-(8 if brief else 12) * mm, floor, boundary.width + reach, boundary.top)

    draw_wall_ground(canvas, boundary, window, datum, brief)
    draw_concrete(canvas, assembly, "CONCRETE-HATCH")
    draw_drainage(canvas, boundary, named=not brief)
    draw_supports(canvas, assembly, window._replace(bottom=lowest), named=not brief)
    bands = draw_surcharges(canvas, boundary, window.right)
    draw_wall_loads(canvas, assembly)
    if boundary.face_foot:  # the construction joint
        canvas.line(((x, boundary.face_foot) for x in assembly.upright_foot), "CONCRETE-HIDDEN")

    section = Section(wall)  # each dimension shows one of the wall's inputs
    _dimension_base(canvas, section, lowest)
    outside = _dimension_heights(canvas, section, window.left)
    over_batter = max(extent.top, boundary.ground_level(section.stem_back))
    over_batter += bands.height_over(boundary.back_edge, section.stem_back)
    _dimension_top(canvas, section, over_batter)
    if not brief:
        _mark_levels(canvas, wall, datum, outside)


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
        rows = ((row.offset, f"piles.row[{n}].offset") for n, row in enumerate(wall.piles.row, 1))
        stops = [(0.0, ""), *sorted(rows), (wall.width, "")]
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
    if wall.embedment.depth:
        canvas.rise(origin, (0.0, wall.embedment.depth), x, "embedment.depth")
        x -= step
    if anchors := sorted(anchor_axes(wall), key=lambda anchor: anchor.head[1]):
        below = foot
        for anchor in anchors:
            canvas.rise(below, anchor.head, x, f"anchor[{anchor.row}]")
            below = anchor.head
        x -= step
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


def _mark_levels(canvas: Canvas, wall: Wall, datum: float, outside: float) -> None:
    """Beyond the heights. A level too near the one above it stands further out."""
    mm = canvas.mm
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
