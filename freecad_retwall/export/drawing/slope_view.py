"""A bare slope's section."""

from itertools import pairwise

from freecad_retwall.export.drawing.canvas import Canvas, View
from freecad_retwall.export.drawing.ground_view import (
    MOST_NAMED,
    draw_ground_line,
    draw_water_line,
    part_of,
    soil_label,
)
from freecad_retwall.export.drawing.loads_view import Surcharges
from freecad_retwall.export.drawing.plane import box_around
from freecad_retwall.geometry.outlines.polygons import area, centroid, clip
from freecad_retwall.geometry.outlines.slope_section import (
    bottom_level,
    layer_outlines,
    water_outlines,
)
from freecad_retwall.model.language import say
from freecad_retwall.model.slope import Slope

_MOST_DIMENSIONS = 12  # a surveyed line has too many corners to dimension each
_MOST_LEVELLED = 4


def slope_section(slope: Slope, datum: float, brief: bool = False) -> View:
    """`datum` is the level of the origin. `brief` leaves out the levels, for a small view."""
    box = box_around(slope.slope.ground)
    span = (box.width, box.top - bottom_level(slope))
    return View(say("Section"), span, lambda canvas: _draw(canvas, slope, datum, brief))


def draw_slope_ground(canvas: Canvas, slope: Slope, brief: bool) -> None:
    """The layers, the water and the surcharges, with no dimensions."""
    profile, ground = slope.slope, slope.slope.ground
    left, right = ground[0][0], ground[-1][0]
    names = []
    for number, pieces in enumerate(layer_outlines(slope), 1):
        layer, path = profile.layer[number - 1], f"slope.layer[{number}]"
        for piece in pieces:
            canvas.area(piece, "BACKFILL" if number % 2 else "SOIL", path)
        if number > 1:
            canvas.line(part_of(layer.top, left, right), "SOIL", path)
        if pieces:
            largest = max(pieces, key=area)
            x = centroid(largest)[0]
            column = box_around(clip(largest, 0, x - 1e-3, x + 1e-3) or largest)
            middle = (x, (column.top + column.bottom) / 2)
            names.append((-area(largest), path, middle, soil_label("layer", number, layer, brief)))
    for _, path, middle, lines in sorted(names)[:MOST_NAMED]:
        canvas.label(middle, lines, input=path, narrow=brief)
    for pond in water_outlines(slope):
        canvas.area(pond, "PRESSURES-WATER", "slope.piezometric")
    if profile.piezometric:
        draw_water_line(canvas, part_of(profile.piezometric, left, right), "slope.piezometric")
    draw_ground_line(canvas, ground, "slope.layer[1].top")
    if profile.floor is not None and profile.floor >= bottom_level(slope):
        canvas.line(((left, profile.floor), (right, profile.floor)), "AXES", "slope.floor")
    bands = Surcharges(canvas, ground, right)
    for number, load in enumerate(profile.surcharge, 1):
        path = f"slope.surcharge[{number}]"
        bands.strip(max(load.start, left), load.start + load.width, load.pressure, path)
    bands.letter()


def _draw(canvas: Canvas, slope: Slope, datum: float, brief: bool) -> None:
    draw_slope_ground(canvas, slope, brief)
    ground, step = slope.slope.ground, canvas.tier
    lowest, highest = (pick(ground, key=lambda corner: corner[1]) for pick in (min, max))
    corners = ground if len(ground) <= _MOST_DIMENSIONS else (ground[0], ground[-1])
    for start, end in pairwise(corners):
        canvas.width(start, end, bottom_level(slope) - step)
    canvas.rise(lowest, highest, ground[0][0] - step)
    if not brief:
        for corner in {z: (x, z) for x, z in (*corners, lowest, highest)}.values():
            canvas.level(corner, datum + corner[1])
        _level_lines_below_ground(canvas, slope, datum)
        _place_loads(canvas, slope, highest[1] + 2 * step)


def _level_lines_below_ground(canvas: Canvas, slope: Slope, datum: float) -> None:
    """The layers and the water, at the ends of the section where they are buried."""
    profile = slope.slope
    first, last = profile.ground[0], profile.ground[-1]
    lines = [layer.top for layer in profile.layer[1:_MOST_LEVELLED]] + [profile.piezometric]
    for line in filter(None, lines):
        shown = part_of(line, first[0], last[0])
        for point, surface in ((shown[0], first), (shown[-1], last)):
            if bottom_level(slope) < point[1] < surface[1]:
                canvas.level(point, datum + point[1])


def _place_loads(canvas: Canvas, slope: Slope, height: float) -> None:
    """A lone load's distance from the corner before it, which the site must keep clear."""
    ground = slope.slope.ground
    if len(slope.slope.surcharge) == 1:
        start = slope.slope.surcharge[0].start
        if ground[0][0] < start < ground[-1][0]:
            corner = max(point for point in ground if point[0] < start)
            canvas.width(corner, part_of(ground, ground[0][0], start)[-1], height)
