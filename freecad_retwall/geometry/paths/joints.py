"""Where a path is cut into panels. Joints do not depend on the section, so sizing keeps them."""

import math
from collections.abc import Callable
from itertools import pairwise

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.geometry.paths.alignment import Alignment, error_at
from freecad_retwall.geometry.paths.course import Course, Station, direction
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.path import WallPath
from freecad_retwall.units.measures import BareMeasure
from freecad_retwall.units.quantities import LENGTH

CORNER = math.radians(10)  # a smaller change of direction is built within a panel
MOST_TURN = math.radians(30)  # of one panel on an arc
SHORTEST_PANEL = 0.3  # m
SLIVER = 0.1  # m; a shorter panel is refused
MOST_PANELS = 5000


def joints_of(path: WallPath, line: Alignment, height_at: Callable[[float], float]) -> list[float]:
    """Chainages, both ends included. `height_at` gives the wall's height, which bounds its base."""
    side = 1 if path.retained_side == "right" else -1
    # A mitre takes this much of the inner edge: a heel is seldom over the height, a toe half of it.
    room = {
        chainage: math.tan(abs(kink) / 2) * height_at(chainage) * (1.0 if kink * side < 0 else 0.5)
        + SHORTEST_PANEL
        for chainage, kink in line.kinks.items()
    }
    corners = {chainage for chainage, kink in line.kinks.items() if abs(kink) > CORNER + 1e-9}
    fixed = corners | {line.start, line.end}
    for chainage in path.joints:
        if not line.start - 0.01 <= chainage <= line.end + 0.01:
            problem = say(
                "the joint is off the path, which runs from {start:.2f} to {end:.2f}.",
                start=BareMeasure(line.start, LENGTH),
                end=LENGTH(line.end),
            )
            raise error_at("path.joints", chainage, problem)
        fixed.add(_snapped(chainage, room))
    joints = [line.start]
    for start, end in pairwise(sorted(fixed)):
        radius = min(leg.radius for leg, _, _ in line.legs_between(start, end))
        spacing = min(path.joint_spacing, max(MOST_TURN * radius, 1.0))
        ends = [room[chainage] if chainage in corners else 0.0 for chainage in (start, end)]
        inner = {at: room[at] for at in room if start < at < end}
        between = {_snapped(joint, inner) for joint in _divided(start, end, spacing, *ends)}
        joints += [*sorted(between), end]
    if len(joints) > MOST_PANELS + 1:
        problem = say(
            "gives {count} panels; the limit is {limit}.", count=len(joints) - 1, limit=MOST_PANELS
        )
        raise InputError("path.joint_spacing", problem)
    for start, end in pairwise(joints):
        if end - start < SLIVER:
            problem = say("the panel is shorter than {least:g}.", least=LENGTH(SLIVER))
            raise error_at("path.point", start, problem)
    return joints


def _snapped(joint: float, room: dict[float, float]) -> float:
    """A joint beside a point of the path moves onto it, and leaves no sliver between the two."""
    nearest = min(room, key=lambda chainage: abs(chainage - joint), default=None)
    if nearest is None or abs(nearest - joint) > min(room[nearest], 1.0) + 1e-6:
        return joint
    return nearest


def _divided(start: float, end: float, spacing: float, first: float, last: float) -> list[float]:
    """Equal panels, but for the first and the last, which may need more length for a mitre."""
    count = max(math.ceil((end - start) / spacing - 1e-6), 1)
    equal = (end - start) / count
    if max(first, last) <= equal:
        return [start + equal * index for index in range(1, count)]
    low, high = start + max(first, equal), end - max(last, equal)
    if high - low >= min(spacing / 2, 2.0):
        return [low, *_divided(low, high, spacing, 0.0, 0.0), high]
    spare = end - start - first - last
    if spare < 0 or min(first, last) + spare < SHORTEST_PANEL * 3:
        return []
    return [min(max((start + end) / 2, start + first), end - last)]


def courses_of(path: WallPath, line: Alignment, joints: list[float]) -> list[Course]:
    """Neighbours end on one plane, which halves the angle between them."""
    side = 1 if path.retained_side == "right" else -1
    stretches = [line.facets(start, end) for start, end in pairwise(joints)]
    headings = [
        direction(before, after)
        for stretch in stretches
        for (_, before), (_, after) in pairwise(stretch)
    ]
    outer = (headings[-1], headings[0]) if line.closed else (headings[0], headings[-1])
    mitres = [_mitre(a, b, side) for a, b in pairwise((outer[0], *headings, outer[1]))]
    courses, first = [], 0
    for stretch in stretches:
        stations = [
            Station(chainage - stretch[0][0], point, across)
            for (chainage, point), across in zip(stretch, mitres[first:], strict=False)
        ]
        first += len(stretch) - 1
        courses.append(Course(_without_straight_stations(stations), side))
    return courses


def _mitre(before: Point, after: Point, side: int) -> Point:
    scale = side / (1 + before[0] * after[0] + before[1] * after[1])
    return ((before[1] + after[1]) * scale + 0.0, -(before[0] + after[0]) * scale + 0.0)


def _without_straight_stations(stations: list[Station]) -> tuple[Station, ...]:
    """A point on a straight line, such as one that only gives a level, needs no facet."""
    kept = [stations[0]]
    for station, after in pairwise(stations[1:]):
        ahead = direction(station.point, after.point)
        if math.dist(direction(kept[-1].point, station.point), ahead) > 1e-11:
            kept.append(station)
    return (*kept, stations[-1])
