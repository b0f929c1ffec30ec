"""Piles and anchors: their axes in the section, and their solids along a panel."""

import math
from dataclasses import dataclass

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.geometry.paths.panels import Frame
from freecad_retwall.geometry.solids.bodies import Body, Rod
from freecad_retwall.model.wall import Wall

SHEATH_SHARE = 0.5  # the free length is drawn at this share of the bond's diameter


@dataclass(frozen=True)
class PileAxis:
    """One row of piles as the section shows it, in m."""

    row: int  # from 1
    head: Point  # on the underside
    tip: Point
    direction: Point  # unit vector from head to tip
    diameter: float
    spacing: float


@dataclass(frozen=True)
class AnchorAxis:
    """One row of anchors as the section shows it, in m."""

    row: int  # from 1
    head: Point  # on the stem's front face
    bond_start: Point
    end: Point
    direction: Point  # unit vector from head to end
    diameter: float  # of the bond
    spacing: float


def pile_axes(wall: Wall) -> tuple[PileAxis, ...]:
    """In the order of the typed rows; empty for a wall that bears on the ground."""
    if not wall.piles:
        return ()
    axes = []
    for number, row in enumerate(wall.piles.row, 1):
        rake = math.radians(row.rake)
        head = (row.offset, wall.underside(row.offset))
        direction = (-math.sin(rake), -math.cos(rake))
        tip = along(head, direction, wall.piles.length)
        axes.append(PileAxis(number, head, tip, direction, wall.piles.diameter, row.spacing))
    return tuple(axes)


def anchor_axes(wall: Wall) -> tuple[AnchorAxis, ...]:
    """In the order of the typed rows, each from the front face down into the fill."""
    axes = []
    for number, row in enumerate(wall.anchor, 1):
        dip = math.radians(row.inclination)
        head = (Section(wall).front_face_at(row.level), row.level)
        direction = (math.cos(dip), -math.sin(dip))
        bond_start = along(head, direction, row.free_length)
        end = along(bond_start, direction, row.bond_length)
        axes.append(AnchorAxis(number, head, bond_start, end, direction, row.diameter, row.spacing))
    return tuple(axes)


def stations(length: float, spacing: float) -> tuple[float, ...]:
    """Where a row's members stand along a panel: evenly, and never further apart than verified."""
    count = max(math.ceil(length / spacing - 1e-6), 1)
    return tuple((index + 0.5) * length / count for index in range(count))


def support_bodies(wall: Wall, frame: Frame, length: float, panel_number: int) -> tuple[Body, ...]:
    """The piles and anchors of a straight panel that runs from y = 0 to `length` in the frame.

    A body is one row, with one rod for each pile or anchor.
    """

    def row(role: str, axis: PileAxis | AnchorAxis, start: Point, end: Point, size: float) -> Body:
        rods = tuple(
            Rod((frame.place(start, y), frame.place(end, y)), size)
            for y in stations(length, axis.spacing)
        )
        return Body(role, panel_number, axis.row, rods)

    bodies = [row("pile", pile, pile.head, pile.tip, pile.diameter) for pile in pile_axes(wall)]
    for anchor in anchor_axes(wall):
        sheath = SHEATH_SHARE * anchor.diameter
        bodies.append(row("anchor", anchor, anchor.head, anchor.bond_start, sheath))
        bodies.append(row("anchor_bond", anchor, anchor.bond_start, anchor.end, anchor.diameter))
    return tuple(bodies)


def along(start: Point, direction: Point, distance: float) -> Point:
    """The point at a distance from the start, in the direction of a unit vector."""
    return (start[0] + distance * direction[0], start[1] + distance * direction[1])
