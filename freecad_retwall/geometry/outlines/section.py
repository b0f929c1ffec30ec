"""A wall section's outlines: x from the toe's edge into the fill, z up from the underside."""

import math
from collections.abc import Sequence
from functools import cached_property

from freecad_retwall.geometry.outlines.boundary import Boundary
from freecad_retwall.geometry.outlines.polygons import Polygon, tidy
from freecad_retwall.model.soil import Layer
from freecad_retwall.model.wall import Wall


class Section(Boundary):
    """The same outlines give the weights that are verified and the solids that are built.

    A part that the wall lacks has an empty outline.
    """

    def __init__(self, wall: Wall) -> None:
        self.stem_front = wall.toe
        self.stem_back = wall.toe + wall.stem.foot_thickness
        self.top_front = wall.toe + wall.stem.front_batter
        front = [(0.0, 0.0), (0.0, wall.stem_foot), (self.stem_front, wall.stem_foot)]
        front.append((self.top_front, wall.stem_top))
        back = [(self.stem_back, wall.stem_foot), (wall.back_edge, wall.stem_top)]
        if wall.backwall:
            x = wall.back_edge - wall.backwall.thickness
            front += [(x, wall.stem_top), (x, wall.top)]
            back.append((wall.back_edge, wall.top))
        heel_end = (wall.width, wall.underside(wall.width))
        super().__init__(wall, tuple(dict.fromkeys(front)), tuple(back), heel_end)

    @cached_property
    def stem(self) -> Polygon:
        """From the footing's top, or in a gravity block from the underside."""
        wall = self.wall
        back_foot = (self.stem_back, wall.stem_foot)
        underside = () if wall.footing else (self.heel_end,)
        top = ((wall.back_edge, wall.stem_top), (self.top_front, wall.stem_top))
        return tidy(((self.stem_front, wall.stem_foot), *underside, back_foot, *top))

    @cached_property
    def backwall(self) -> Polygon:
        """The rectangle on the back of the stem's top."""
        wall = self.wall
        if not wall.backwall:
            return ()
        front = wall.back_edge - wall.backwall.thickness
        return rectangle(front, wall.stem_top, wall.back_edge, wall.top)

    @cached_property
    def footing(self) -> Polygon:
        """Under a level top, so that an inclined base thickens it toward the heel."""
        wall = self.wall
        if not wall.footing:
            return ()
        return ((0.0, 0.0), self.heel_end, (wall.width, wall.stem_foot), (0.0, wall.stem_foot))

    @cached_property
    def key(self) -> Polygon:
        """Anticlockwise from the front of its tip, which is level."""
        wall, key = self.wall, self.wall.key
        if not key:
            return ()
        front = wall.width - key.width if key.offset is None else key.offset
        back = front + key.width
        bottom = wall.underside(back) - key.depth
        top = ((back, wall.underside(back)), (front, wall.underside(front)))
        return ((front, bottom), (back, bottom), *top)

    @property
    def concrete(self) -> dict[str, Polygon]:
        """The parts that exist, by role."""
        roles = ("footing", "key", "stem", "backwall")
        return {role: outline for role in roles if (outline := getattr(self, role))}


def layer_levels(layers: Sequence[Layer], top: float) -> list[tuple[float, float]]:
    """Each layer's bottom and top level. The first has no top and the last no bottom."""
    levels, upper, level = [], math.inf, top
    for layer in layers[:-1]:
        level -= layer.thickness or 0.0
        levels.append((level, upper))
        upper = level
    return [*levels, (-math.inf, upper)]


def rectangle(left: float, bottom: float, right: float, top: float) -> Polygon:
    """Its corners, anticlockwise from the bottom left."""
    return ((left, bottom), (right, bottom), (right, top), (left, top))
