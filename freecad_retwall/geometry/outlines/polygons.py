"""Plane polygons, as anticlockwise (x, z) corners with no repeated end point."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

Point = tuple[float, float]
Line = tuple[Point, ...]
Polygon = tuple[Point, ...]
TOLERANCE = 1e-7  # m


def edges(polygon: Polygon) -> Iterator[tuple[Point, Point]]:
    """Each side's two ends in order, the closing side last."""
    return zip(polygon, polygon[1:] + polygon[:1], strict=True)


def moments(polygon: Polygon) -> tuple[float, float, float]:
    """The area, and the integrals of x and of z over it."""
    twice_area = first_x = first_z = 0.0
    for (x1, z1), (x2, z2) in edges(polygon):
        cross = x1 * z2 - x2 * z1
        twice_area += cross
        first_x += (x1 + x2) * cross
        first_z += (z1 + z2) * cross
    return twice_area / 2, first_x / 6, first_z / 6


def area(polygon: Polygon) -> float:
    """In m²; negative if the corners run clockwise."""
    return moments(polygon)[0]


def centroid(polygon: Polygon) -> Point:
    """The x and z of the centre of area. The area must not be zero."""
    size, first_x, first_z = moments(polygon)
    return first_x / size, first_z / size


def part_way(start: Point, end: Point, share: float = 0.5) -> Point:
    """The point at a share of the way from start (0) to end (1)."""
    return (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))


def tidy(corners: Iterable[Point]) -> Polygon:
    """Drop repeated and collinear corners, which CAD kernels and IFC rules reject."""
    kept = list(corners)
    index = settled = 0
    while len(kept) >= 3 and settled < len(kept):
        index %= len(kept)
        (x0, z0), (x1, z1), (x2, z2) = kept[index - 1], kept[index], kept[(index + 1) % len(kept)]
        if abs((x1 - x0) * (z2 - z1) - (x2 - x1) * (z1 - z0)) < TOLERANCE * 1e-3:
            del kept[index]
            settled = 0
        else:
            index, settled = index + 1, settled + 1
    return tuple(kept) if len(kept) >= 3 else ()


def clip(polygon: Polygon, axis: int, low: float, high: float) -> Polygon:
    """The part with x (axis 0) or z (axis 1) from low to high.

    Where that part is in pieces they stay joined by edges of no width, so areas are still right.
    """
    for limit, sense in ((low, 1.0), (high, -1.0)):
        kept: list[Point] = []
        for start, end in edges(polygon):
            before, after = sense * (start[axis] - limit), sense * (end[axis] - limit)
            if before >= 0:
                kept.append(start)
            if before * after < 0:
                share = before / (before - after)
                other = start[1 - axis] + share * (end[1 - axis] - start[1 - axis])
                kept.append((limit, other) if axis == 0 else (other, limit))
        polygon = tuple(kept)
    return polygon


def pieces_between(polygon: Polygon, low: float, high: float) -> list[Polygon]:
    """The part from level low to high, as separate simple polygons."""
    pending, pieces = [clip(polygon, 1, low, high)], []
    while pending:
        corners = pending.pop()
        halves = _split_where_it_touches(corners)
        if halves:
            pending += halves
        elif (piece := tidy(corners)) and area(piece) > TOLERANCE:
            pieces.append(piece)
    return sorted(pieces, key=min)


def _split_where_it_touches(polygon: Polygon) -> list[Polygon]:
    """Cut at a corner that lies on a level edge other than its own two."""
    count = len(polygon)
    for start, ((x1, z1), (x2, z2)) in enumerate(edges(polygon)):
        if z1 != z2:
            continue
        turned = polygon[start + 1 :] + polygon[: start + 1]
        for index in range(1, count - 1):
            x, z = turned[index]
            if z == z1 and min(x1, x2) <= x <= max(x1, x2):
                return [turned[: index + 1], turned[index:]]
    return []


def level_on(line: Line, x: float) -> float:
    """The level of a line whose x increases; beyond its ends it is level."""
    index = bisect_right(line, x, key=lambda corner: corner[0])
    if index in (0, len(line)):
        return line[min(index, len(line) - 1)][1]
    (x1, z1), (x2, z2) = line[index - 1], line[index]
    return z1 + (z2 - z1) * (x - x1) / (x2 - x1)
