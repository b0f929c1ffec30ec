"""A sized section, with the one that it replaces drawn over it."""

from freecad_retwall.export.drawing.canvas import Canvas, View
from freecad_retwall.export.drawing.layers import LAYERS
from freecad_retwall.export.drawing.plane import box_around
from freecad_retwall.export.drawing.primitives import Line
from freecad_retwall.export.drawing.wall_view import draw_concrete, extent_of, outlines_of
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import assembly_of, structure_of


def sizing_view(before: Wall, after: Wall) -> View:
    """They meet at the front edge of the top, from which the boundaries are measured."""
    old, new = assembly_of(before), assembly_of(after)
    (old_x, old_z), (new_x, new_z) = old.boundary.front_face[-1], new.boundary.front_face[-1]
    outlines = [
        [(x + new_x - old_x, z + new_z - old_z) for x, z in outline] for outline in outlines_of(old)
    ]
    box = box_around([*extent_of(new).corners, *(point for ring in outlines for point in ring)])

    def draw(canvas: Canvas) -> None:
        draw_concrete(canvas, new, "CONCRETE-VIEW")
        for outline in outlines:
            points, colour = tuple(map(canvas.paper, outline)), LAYERS["CURVES"].colour
            canvas.items.append(Line(points, "CONCRETE-HIDDEN", closed=True, colour=colour))
        level = box.bottom - canvas.tier
        for spans in structure_of(after).dimensions().below:
            for start, end, _ in spans:
                canvas.width(start, end, level)
            level -= 1.2 * canvas.tier
        canvas.width((0.0, 0.0), new.boundary.heel_end, level)

    return View(say("Sizing"), (box.width, box.height), draw)
