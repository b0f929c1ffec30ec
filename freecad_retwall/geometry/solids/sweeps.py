"""Solids made by running a section's outline along a panel."""

import math
from collections.abc import Mapping
from functools import cache
from itertools import pairwise

from freecad_retwall.geometry.outlines.polygons import (
    Line,
    Point,
    Polygon,
    area,
    level_on,
    part_way,
)
from freecad_retwall.geometry.paths.course import Course, Station
from freecad_retwall.geometry.paths.panels import Panel
from freecad_retwall.geometry.solids.bodies import Polyhedron, Prism, Rod, Solid
from freecad_retwall.geometry.vectors import Point3, between

FLAT = 1e-11  # m; a face that is warped by more becomes two triangles
ON_PLANE = 1e-7  # m
SAME_STATION = 0.01  # m
Face = tuple[int, ...]


class Sweep:
    """For outlines between two of a panel's x. Its solids match wherever their outlines touch."""

    def __init__(self, panel: Panel, front: float, back: float) -> None:
        self._panel, self._course = panel, panel.course
        offsets = (front - panel.path_x, back - panel.path_x)
        self._reach = max(map(abs, offsets))
        # Where a mitre cuts off more than one facet, the solid is run on and then cut.
        self._cut_ends = [
            end for end in (0, -1) if any(self._course.swallows(end, at) for at in offsets)
        ]

    def solid(
        self, outline: Polygon, rise: Line = (), moves: Mapping[Point, Point] | None = None
    ) -> Solid:
        """The corners in `moves` go so far in x and z for each metre of `rise` (along, m)."""
        panel, course = self._panel, self._course
        moves = moves if rise and moves and not moves.keys().isdisjoint(outline) else {}
        if course.is_square and not moves:
            start = panel.frame_at(0 if course.side > 0 else panel.length)
            return Prism(outline, start, panel.length)
        corners: list[Point3] = []
        stations = self._stations([along for along, _ in rise] if moves else [])
        for station in stations:
            lift = level_on(rise, station.along) if moves else 0.0
            for x, z in outline:
                if move := moves.get((x, z)):
                    x, z = x + lift * move[0], z + lift * move[1]
                corners.append((*station.at(x - panel.path_x), panel.level + z))
        faces = _faces(outline, corners, len(stations))
        solid = Polyhedron(tuple(corners), tuple(face[:: course.side] for face in faces))
        for end in self._cut_ends:
            solid = _cut(solid, course, end)
        return solid

    def _stations(self, breaks: list[float]) -> list[Station]:
        course, stations = self._course, list(self._course.stations)
        for end in self._cut_ends:
            along, (x, y) = stations[end].along, stations[end].point
            normal, (east, north) = course.normal(end), course.directions[end]
            run = (self._reach * math.hypot(*stations[end].across) + 1) * (1 if end else -1)
            square = Station(along, (x, y), normal)
            beyond = Station(along + run, (x + run * east, y + run * north), normal)
            stations = [*stations[:-1], square, beyond] if end else [beyond, square, *stations[1:]]
        refined = stations[:1]
        for before, after in pairwise(stations):
            for along in breaks:
                if refined[-1].along + SAME_STATION < along < after.along - SAME_STATION:
                    share = (along - before.along) / (after.along - before.along)
                    point = part_way(before.point, after.point, share)
                    across = part_way(before.across, after.across, share)
                    refined.append(Station(along, point, across))
            refined.append(after)
        return refined


def volume(solid: Solid) -> float:
    """In m³. A rod's is that of its straight legs, with nothing for the bends."""
    if isinstance(solid, Prism):
        return area(solid.outline) * solid.length
    if isinstance(solid, Rod):
        length = sum(math.dist(*leg) for leg in pairwise(solid.axis))
        return math.pi * solid.diameter**2 / 4 * length
    corners = solid.corners
    cones = (
        _triple(corners[0], corners[face[0]], corners[second], corners[third])
        for face in solid.faces
        for second, third in pairwise(face[1:])
    )
    return sum(cones) / 6


def _triple(origin: Point3, first: Point3, second: Point3, third: Point3) -> float:
    x, y, z = origin
    ax, ay, az = first[0] - x, first[1] - y, first[2] - z
    bx, by, bz = second[0] - x, second[1] - y, second[2] - z
    cx, cy, cz = third[0] - x, third[1] - y, third[2] - z
    return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)


def _faces(outline: Polygon, corners: list[Point3], stations: int) -> list[Face]:
    """Outward when the fill is on the right."""
    size = len(outline)
    faces = [tuple(range(size)), tuple(range(len(corners) - 1, len(corners) - size - 1, -1))]
    for ring in range(0, (stations - 1) * size, size):
        for index in range(size):
            following = (index + 1) % size
            a, d = ring + index, ring + following
            b, c = a + size, d + size
            extent = math.dist(corners[a], corners[b]) * math.dist(corners[a], corners[d])
            if abs(_triple(corners[a], corners[b], corners[c], corners[d])) <= FLAT * extent:
                faces.append((a, b, c, d))
            elif outline[index] < outline[following]:  # a neighbour picks the same diagonal
                faces += [(a, b, c), (a, c, d)]
            else:
                faces += [(a, b, d), (b, c, d)]
    return faces


def _cut(solid: Polyhedron, course: Course, end: int) -> Polyhedron:
    """The part within an end's plane, closed by a new face there."""
    corners = list(solid.corners)
    depths = [course.inside(corner[:2], end) for corner in corners]
    depths = [0.0 if abs(depth) < ON_PLANE else depth for depth in depths]

    @cache  # the two faces of an edge share its new corner
    def crossing(first: int, second: int) -> int:
        share = depths[first] / (depths[first] - depths[second])
        corners.append(between(corners[first], corners[second], share))
        return len(corners) - 1

    faces = []
    for face in solid.faces:
        if any(depths[corner] > 0 for corner in face):
            kept = []
            for before, after in pairwise((*face, face[0])):
                if depths[before] >= 0:
                    kept.append(before)
                if depths[before] * depths[after] < 0:
                    kept.append(crossing(*sorted((before, after))))
            faces.append(tuple(kept))
    edges = {edge for face in faces for edge in pairwise((*face, face[0]))}
    rim = {after: before for before, after in sorted(edges) if (after, before) not in edges}
    while rim:
        loop = [next(iter(rim))]
        while (following := rim.pop(loop[-1])) != loop[0]:
            loop.append(following)
        faces.append(tuple(loop))
    used = {corner: index for index, corner in enumerate(sorted({c for f in faces for c in f}))}
    return Polyhedron(
        tuple(corners[corner] for corner in used),
        tuple(tuple(used[corner] for corner in face) for face in faces),
    )
