"""A bare slope's layers and standing water, as outlines."""

from collections.abc import Iterator
from itertools import pairwise

from freecad_retwall.geometry.outlines.polygons import Line, Point, Polygon, area, tidy
from freecad_retwall.model.slope import CROSSING_TOLERANCE, Slope, levels_at


def bottom_level(slope: Slope) -> float:
    """Where the last layer is cut off for display: the floor, or well below every line."""
    profile = slope.slope
    levels = [z for layer in profile.layer for _, z in layer.top]
    if profile.floor is not None and profile.floor < min(levels):
        return profile.floor
    return min(levels) - max(0.5 * (max(levels) - min(levels)), 1.0)


def layer_outlines(slope: Slope) -> tuple[tuple[Polygon, ...], ...]:
    """For each layer its pieces: several where it runs out and starts again."""
    ground = slope.slope.ground
    left, right, bottom = ground[0][0], ground[-1][0], bottom_level(slope)
    lines = [*(layer.top for layer in slope.slope.layer), ((left, bottom), (right, bottom))]
    return tuple(tuple(_between(upper, lower, left, right)) for upper, lower in pairwise(lines))


def water_outlines(slope: Slope) -> tuple[Polygon, ...]:
    """The water that stands on the ground."""
    ground, water = slope.slope.ground, slope.slope.piezometric
    return tuple(_between(water, ground, ground[0][0], ground[-1][0])) if water else ()


def _between(upper: Line, lower: Line, left: float, right: float) -> Iterator[Polygon]:
    top: list[Point] = []
    bottom: list[Point] = []
    for x, high, low in _verticals(upper, lower, left, right):
        is_open = high - low > CROSSING_TOLERANCE
        top.append((x, high if is_open else low))
        bottom.append((x, low))
        if not is_open:
            yield from _closed(top, bottom)
            top, bottom = top[-1:], bottom[-1:]
    yield from _closed(top, bottom)


def _closed(top: list[Point], bottom: list[Point]) -> Iterator[Polygon]:
    outline = tidy((*bottom, *top[::-1]))
    if outline and area(outline) > 1e-6:
        yield outline


def _verticals(
    upper: Line, lower: Line, left: float, right: float
) -> Iterator[tuple[float, float, float]]:
    """The x and both levels on either side of every corner, and where the lines cross."""
    corners = sorted({left, right, *(x for x, _ in upper + lower if left < x < right)})
    cuts = [
        (x, high, low)
        for x in corners
        for high, low in zip(levels_at(upper, x), levels_at(lower, x), strict=True)
    ]
    for (x1, high1, low1), (x2, high2, low2) in pairwise(cuts):
        yield x1, high1, low1
        if (high1 - low1) * (high2 - low2) < 0:
            share = (high1 - low1) / (high1 - low1 - high2 + low2)
            level = low1 + share * (low2 - low1)
            yield x1 + share * (x2 - x1), level, level
    yield cuts[-1]
