"""One load case on its section: forces to scale, the wedge and the pressures."""

import math

from freecad_retwall.analysis.core.load_case import Diagram, Force, LoadCase
from freecad_retwall.export.drawing.canvas import Canvas, direction_of
from freecad_retwall.export.drawing.fittings_view import draw_break, draw_supports
from freecad_retwall.export.drawing.ground_view import draw_wall_ground
from freecad_retwall.export.drawing.lettering import fixed
from freecad_retwall.export.drawing.pad_view import draw_pad_in_ground
from freecad_retwall.export.drawing.primitives import Box, turned
from freecad_retwall.export.drawing.wall_view import draw_concrete, lowest_of
from freecad_retwall.export.shown_cases import force_units
from freecad_retwall.geometry.outlines.polygons import Point, Polygon, clip
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import PRESSURE

NEGLIGIBLE = 0.05  # kN or kPa: it would be written as 0.0
_LAYERS = {
    "thrust": "FORCES-EARTH",
    "surcharge": "FORCES-LOAD",
    "seismic": "FORCES-SEISMIC",
    "inertia": "FORCES-SEISMIC",
    "weight": "FORCES-WEIGHT",
    "water": "FORCES-WATER",
    "passive": "FORCES-REACTION",
    "reaction": "FORCES-REACTION",
}
_PRESSURE_LAYERS = {
    "water_behind": "PRESSURES-WATER",
    "water_front": "PRESSURES-WATER",
    "uplift": "PRESSURES-WATER",
    "contact": "PRESSURES-BASE",
    "passive": "PRESSURES-BASE",
}


def symbol_of(force: Force) -> str:
    """CAD text has no subscripts."""
    return force.symbol.replace("_", "")


def shown_forces(case: LoadCase) -> list[Force]:
    return [
        force
        for force in case.forces
        if max(force.magnitude, abs(force.couple), abs(force.couple_length)) >= NEGLIGIBLE
    ]


def draw_load_case(canvas: Canvas, model: Model, case: LoadCase, longest: float) -> None:
    """`longest` is the most that an arrow may measure, in mm."""
    wedge: Polygon = ()
    if isinstance(model, Wall):
        # A wedge under a steep slope can be very long.
        wedge = clip(case.wedge, 0, -math.inf, model.width + 1.5 * model.top)
        _draw_wall(canvas, model, wedge)
    elif isinstance(model, SpreadFooting):
        draw_pad_in_ground(canvas, model, named=False)
    forces = shown_forces(case)
    # A reaction is the sum of the others and would dwarf them, so its arrow may be broken.
    sizes = (force.magnitude for force in forces if force.kind != "reaction")
    per_mm = round_up(max(sizes, default=1.0) / longest)
    key = [say("10 mm = {force:g} {unit}", force=10 * per_mm, unit=force_units(model)[0])]
    diagrams = [diagram for diagram in case.diagrams if _peak(diagram) >= NEGLIGIBLE]
    if sideways := [diagram for diagram in diagrams if abs(diagram.direction[1]) < 0.5]:
        pressure = 10 * _draw_diagrams(canvas, sideways, 0.45 * longest)
        key.append(say("10 mm = {pressure:g} on the sides", pressure=PRESSURE(pressure)))
    if under := [diagram for diagram in diagrams if diagram not in sideways]:
        pressure = 10 * _draw_diagrams(canvas, under, 0.45 * longest)
        key.append(say("10 mm = {pressure:g} under the base", pressure=PRESSURE(pressure)))
    canvas.line(wedge, "WEDGE", closed=True)
    for force in sorted(forces, key=lambda force: -force.magnitude):
        _draw_force(canvas, force, per_mm, 0.7 * longest if force.kind == "reaction" else math.inf)
    extent = canvas.extent
    canvas.label(canvas.beside((extent.right, extent.bottom), -18, 3), key)


def _peak(diagram: Diagram) -> float:
    return max(map(abs, diagram.pressures), default=0.0)


def _draw_diagrams(canvas: Canvas, diagrams: list[Diagram], deepest: float) -> float:
    """Those that push the same way stand one behind the other. Returns the kPa in each mm."""
    per_mm = round_up(max(map(_peak, diagrams)) / deepest)
    taken: dict[int, float] = {}
    for diagram in diagrams:
        way = round(diagram.direction[0])
        _draw_diagram(canvas, diagram, per_mm, taken.get(way, 0.0))
        taken[way] = taken.get(way, 0.0) + _peak(diagram) / per_mm + 2
    return per_mm


def round_up(value: float) -> float:
    """To 1, 2, 2.5, 4 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(max(value, 1e-3)))
    return next(step * power for step in (1, 2, 2.5, 4, 5, 10) if step * power >= value * 0.999999)


def _draw_wall(canvas: Canvas, wall: Wall, wedge: Polygon) -> None:
    section, mm = Section(wall), canvas.mm
    right = max([wall.width + 25 * mm, *(x + 3 * mm for x, _ in wedge)])
    window = Box(-12 * mm, lowest_of(section) - 6 * mm, right, wall.top)
    draw_wall_ground(canvas, section, window, named=False)
    canvas.area(wedge, "WEDGE")
    draw_concrete(canvas, section, "CONCRETE-VIEW")
    draw_supports(canvas, section, window, named=False)


def _draw_diagram(canvas: Canvas, diagram: Diagram, per_mm: float, offset: float) -> None:
    layer = _PRESSURE_LAYERS.get(diagram.name, "PRESSURES")
    push_x, push_z = diagram.direction

    def out(point: Point, pressure: float) -> Point:
        depth = offset + pressure / per_mm
        return canvas.beside(point, -push_x * depth, -push_z * depth)

    pressures = diagram.pressures
    tips = [out(*entry) for entry in zip(diagram.points, pressures, strict=True)]
    canvas.shape((*(out(point, 0.0) for point in diagram.points), *tips[::-1]), layer)
    written = {"0.0"}
    for index in (pressures.index(max(pressures)), len(pressures) - 1, 0):
        if (text := fixed(pressures[index], 1)) not in written:
            written.add(text)
            away = direction_of(diagram.direction, (0.0, 0.0)) - 55 * push_x
            canvas.label(tips[index], f"{text} kPa", away, 1.0 + 1.5 * abs(push_x), layer=layer)


def _draw_force(canvas: Canvas, force: Force, per_mm: float, longest: float) -> None:
    """A body force starts from its point; any other pushes on it."""
    layer, point = _LAYERS.get(force.kind, "FORCES-LOAD"), (force.x, force.z)
    angle = direction_of((0.0, 0.0), (force.force_x, force.force_z))
    size = math.hypot(force.force_x, force.force_z)  # in the section's plane
    if size >= NEGLIGIBLE:
        pulls = force.kind in ("weight", "inertia", "anchor")
        away = angle if pulls else angle + 180
        length = min(size / per_mm, longest)
        free_end = canvas.beside(point, *turned((length, 0.0), away))
        if length < size / per_mm:
            sides = (turned((0.75 * length, side), away) for side in (-0.6, 0.6))
            draw_break(canvas, *(canvas.beside(point, *side) for side in sides))
        canvas.arrow(*((point, free_end) if pulls else (free_end, point)), layer, head=2.2)
        text = f"{symbol_of(force)} = {fixed(size, 1)}"
        canvas.label(free_end, text, away, 2.5, layer=layer)
    if abs(force.couple) >= NEGLIGIBLE:
        arc = [canvas.beside(point, *turned((4.0, 0.0), turn)) for turn in range(-20, 201, 20)]
        arc = arc if force.couple > 0 else arc[::-1]  # overturning is anticlockwise
        canvas.line(arc, layer)
        canvas.arrow(arc[-2], arc[-1], layer, head=2.0)
        text = f"M({symbol_of(force)}) = {fixed(abs(force.couple), 1)}"
        canvas.label(arc[5], text, 90, 2.0, layer=layer)
