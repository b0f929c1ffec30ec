"""A wall section's outlines: x from the toe's edge into the fill, z up from the underside."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

from freecad_retwall.geometry.outlines.polygons import TOLERANCE, Point, Polygon, clip, tidy
from freecad_retwall.model.soil import Layer
from freecad_retwall.model.wall import Wall

Line = tuple[Point, ...]


class Section:
    """The same outlines give the weights that are verified and the solids that are built.

    A part that the wall lacks has an empty outline.
    """

    def __init__(self, wall: Wall) -> None:
        self.wall = wall
        self.stem_front = wall.toe
        self.stem_back = wall.toe + wall.stem.foot_thickness
        self.top_front = wall.toe + wall.stem.front_batter
        self.heel_end: Point = (wall.width, wall.underside(wall.width))

    @cached_property
    def stem(self) -> Polygon:
        wall = self.wall
        back_foot = (self.stem_back, wall.stem_foot)
        underside = () if wall.footing else (self.heel_end,)
        top = ((wall.back_edge, wall.stem_top), (self.top_front, wall.stem_top))
        return tidy(((self.stem_front, wall.stem_foot), *underside, back_foot, *top))

    @cached_property
    def backwall(self) -> Polygon:
        wall = self.wall
        if not wall.backwall:
            return ()
        front = wall.back_edge - wall.backwall.thickness
        return rectangle(front, wall.stem_top, wall.back_edge, wall.top)

    @cached_property
    def footing(self) -> Polygon:
        wall = self.wall
        if not wall.footing:
            return ()
        return ((0.0, 0.0), self.heel_end, (wall.width, wall.stem_foot), (0.0, wall.stem_foot))

    @cached_property
    def key(self) -> Polygon:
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

    @cached_property
    def ground(self) -> Line:
        """The corners of the ground behind. Past the last it is level."""
        corners = [(self.wall.back_edge, self.wall.top)]
        for side in self.wall.ground:
            corners.append((corners[-1][0] + side.length, corners[-1][1] + side.rise))
        return tuple(corners)

    def ground_level(self, x: float) -> float:
        return level_on(self.ground, x)

    def front_ground(self, reach: float, lowered: float = 0.0) -> Line:
        """The ground in front, from x = -reach to where it meets the wall."""
        embedment = self.wall.embedment
        level = embedment.depth - lowered
        corners = [(-reach, level)]
        if embedment.slope:
            gradient = math.tan(math.radians(embedment.slope))
            run = min((embedment.slope_height or math.inf) / gradient, reach)
            corners = [(-reach, level - run * gradient), (-run, level - run * gradient), (0, level)]
        return tuple(dict.fromkeys((*corners, (self.front_face_at(level), level))))

    @cached_property
    def back_face(self) -> Line:
        """The concrete's back, upward from the stem's foot."""
        wall = self.wall
        top = ((wall.back_edge, wall.top),) if wall.backwall else ()
        return ((self.stem_back, wall.stem_foot), (wall.back_edge, wall.stem_top), *top)

    @cached_property
    def front_face(self) -> Line:
        """The concrete's front, upward from the toe's edge."""
        wall = self.wall
        corners = [(0.0, 0.0), (0.0, wall.stem_foot), (self.stem_front, wall.stem_foot)]
        corners.append((self.top_front, wall.stem_top))
        if self.backwall:
            corners += [self.backwall[0], self.backwall[3]]
        return tuple(dict.fromkeys(corners))

    def front_face_at(self, level: float) -> float:
        """The x of the front face; at a step, that of the part below."""
        for (x1, z1), (x2, z2) in zip(self.front_face, self.front_face[1:], strict=False):
            if z2 > z1 and level <= z2:
                return x1 + (x2 - x1) * max(level - z1, 0) / (z2 - z1)
        return self.front_face[-1][0]

    def in_front_below(self, level: float) -> Polygon:
        """The space over the toe and the front batter, up to a level: soil or water fills it."""
        space = (*self.front_face, (0.0, self.wall.top))
        return tidy(clip(space, 1, 0.0, level))

    @cached_property
    def over_heel(self) -> Polygon:
        """The fill between the back face and the vertical plane through the heel's end."""
        return self._fill((*self.back_face[::-1], (self.wall.width, self.wall.stem_foot)))

    def backfill(self, reach: float) -> Polygon:
        """All the fill, down to the level of the heel's end and out to x = reach.

        It stops sooner where the ground falls to that level.
        """
        bottom = self.heel_end[1]
        for (x1, z1), (x2, z2) in zip(self.ground, self.ground[1:], strict=False):
            if z2 <= bottom + TOLERANCE < z1:
                reach = min(reach, x1 + (x2 - x1) * (z1 - bottom) / (z1 - z2))
        heel_top = (self.wall.width, self.wall.stem_foot)
        return self._fill((*self.back_face[::-1], heel_top, self.heel_end, (reach, bottom)))

    def _fill(self, underside: Line) -> Polygon:
        end = underside[-1][0]
        surface = [corner for corner in self.ground[1:] if corner[0] < end - TOLERANCE]
        return tidy((*underside, (end, self.ground_level(end)), *surface[::-1]))


def layer_levels(layers: Sequence[Layer], top: float) -> list[tuple[float, float]]:
    """Each layer's bottom and top level. The first has no top and the last no bottom."""
    levels, upper, level = [], math.inf, top
    for layer in layers[:-1]:
        level -= layer.thickness or 0.0
        levels.append((level, upper))
        upper = level
    return [*levels, (-math.inf, upper)]


def level_on(line: Line, x: float) -> float:
    """The level of a line whose x increases; beyond its ends it is level."""
    index = bisect_right(line, x, key=lambda corner: corner[0])
    if index in (0, len(line)):
        return line[min(index, len(line) - 1)][1]
    (x1, z1), (x2, z2) = line[index - 1], line[index]
    return z1 + (z2 - z1) * (x - x1) / (x2 - x1)


def rectangle(left: float, bottom: float, right: float, top: float) -> Polygon:
    return ((left, bottom), (right, bottom), (right, top), (left, top))
