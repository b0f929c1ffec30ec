"""The cage in each pile of a panel."""

import math
from collections.abc import Iterator

from freecad_retwall.geometry.bars.bent_bars import Placement, hoop
from freecad_retwall.geometry.bars.cage import PileCage
from freecad_retwall.geometry.bars.placed_bars import BarForm, PlacedBars, lapped, unbent
from freecad_retwall.geometry.paths.panels import Panel
from freecad_retwall.geometry.solids.supports import member_frames
from freecad_retwall.geometry.vectors import cross, difference
from freecad_retwall.structures.bar_layout import LABELS


def pile_bars(panel: Panel, cage: PileCage) -> Iterator[PlacedBars]:
    """The main bars of one row's piles, lapped at the stock length, and then their hoops."""
    piles = []  # each with its z down the axis
    for frame in member_frames(panel, cage.head[0], cage.spacing):
        down = difference(frame.place(cage.direction), frame.origin)
        along = difference(frame.place((0.0, 0.0), 1.0), frame.origin)
        piles.append(Placement(frame.place(cage.head), cross(along, down), along, down))

    pieces = lapped(cage.end - cage.start, cage.lap, panel.wall.reinforcement.stock_length)
    for number, (near, far) in enumerate(pieces):
        beside = number % 2 * 2 * math.asin(cage.diameter / (2 * cage.radius))
        angles = [math.tau * index / cage.count + beside for index in range(cage.count)]
        depth = cage.start + near
        ends = [(cage.radius * math.cos(a), cage.radius * math.sin(a), depth) for a in angles]
        form = unbent(LABELS["pile_main"], "pile", "main", cage.diameter, round(far - near, 4))
        placements = tuple(
            Placement(pile.place(end), pile.z_axis, pile.x_axis, pile.y_axis)
            for pile in piles
            for end in ends
        )
        yield PlacedBars(f"pile_main_{cage.row}", form, placements)

    ring = BarForm(
        label=LABELS["pile_hoops"],
        member="pile",
        role="hoop",
        shape="hoop",
        diameter=cage.hoop_diameter,
        mandrel=2 * cage.hoop_radius - cage.hoop_diameter,
        legs=(2 * cage.hoop_radius + cage.hoop_diameter, cage.hoop_lap),
        radius=cage.hoop_radius,
        centre_line=hoop(cage.hoop_radius, cage.hoop_diameter, cage.hoop_lap),
    )
    placements = tuple(
        Placement(pile.place((0.0, 0.0, depth)), pile.x_axis, pile.y_axis, pile.z_axis)
        for pile in piles
        for depth in cage.hoops
    )
    yield PlacedBars(f"pile_hoops_{cage.row}", ring, placements)
