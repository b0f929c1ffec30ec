"""Where piles and anchors stand along a panel that may bend."""

from collections.abc import Iterator

from freecad_retwall.geometry.paths.panels import Frame, Panel
from freecad_retwall.geometry.solids.bodies import Body, Rod
from freecad_retwall.geometry.solids.supports import (
    anchor_axes,
    pile_axes,
    stations,
    support_bodies,
)


def member_frames(panel: Panel, x: float, spacing: float) -> tuple[Frame, ...]:
    """A frame for each member of a row whose heads are at the section's x; they lie at y = 0.

    Inside a bend the row is shorter than the wall that it holds, and keeps the wall's count.
    """
    length = max(panel.length_at(x), panel.length)
    frames = []
    for distance in stations(length, spacing):
        along = distance * panel.length / length
        head = Frame(panel.place((x, 0.0), along), panel.frame_at(along).heading)
        frames.append(Frame(head.place((-x, 0.0)), head.heading))
    return tuple(frames)


def panel_support_bodies(panel: Panel) -> Iterator[Body]:
    """A body for each row of piles, free lengths or bonds, square to the path."""
    wall = panel.wall
    piles, anchors = pile_axes(wall), anchor_axes(wall)
    # A panel of no length has one member in each row, in the plane of the section.
    for body in support_bodies(wall, Frame(), 0.0, panel.number):
        row = (piles if body.role == "pile" else anchors)[body.index - 1]
        rods = tuple(
            Rod(tuple(frame.place((x, z)) for x, _, z in rod.axis), rod.diameter)
            for frame in member_frames(panel, row.head[0], row.spacing)
            for rod in body.solids
            if isinstance(rod, Rod)
        )
        yield Body(body.role, body.panel, body.index, rods)
