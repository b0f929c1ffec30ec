"""What the path, the levels and the terrain give each panel, whatever its section."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from freecad_retwall.geometry.outlines.polygons import Line, level_on
from freecad_retwall.geometry.paths.alignment import Alignment, error_at
from freecad_retwall.geometry.paths.course import Course
from freecad_retwall.geometry.paths.joints import courses_of, joints_of
from freecad_retwall.geometry.terrain.cross_sections import (
    SPACING,
    Levels,
    TerrainSurface,
    bridged,
    covered_distance,
)
from freecad_retwall.model.language import say
from freecad_retwall.model.path import WallPath
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.measures import BareMeasure
from freecad_retwall.units.quantities import LENGTH

FRONT_STRIP = 1.0  # m; the ground in front is the lowest terrain this near the path
CUT_SPACING = 1.0  # m, between the terrain's cross-sections
SAME_CHAINAGE = 0.02  # m


@dataclass(frozen=True)
class TerrainProfile:
    """A panel's cross-sections, at each `SPACING` from the path."""

    alongs: tuple[float, ...]
    cuts: tuple[tuple[float, ...], ...]  # behind the wall at each of `alongs`, above its top there
    behind: tuple[float, ...]  # the highest of them
    in_front: tuple[float, ...]  # the lowest level
    covered_behind: float
    covered_in_front: float
    gives_front: bool

    def behind_at(self, along: float) -> tuple[float, ...]:
        """The nearest cross-section's levels above the wall's top, in m."""
        return self.cuts[int(np.abs(np.subtract(self.alongs, along)).argmin())]


@dataclass(frozen=True)
class Site:
    """The stretch between two chainages. Its levels are the model's z, in m."""

    start: float
    end: float
    course: Course
    top: Line  # (along, level)
    front: Line
    radius: float  # of its tightest arc
    terrain: TerrainProfile | None
    water_behind: Line = ()  # empty where the table gives none
    water_in_front: Line = ()

    @property
    def local_alongs(self) -> list[float]:
        """Where the section may be least stable: at each cross-section and each change of grade."""
        alongs = set(self.terrain.alongs if self.terrain else ())
        for line in (self.top, self.water_behind, self.water_in_front):
            if not is_level(line):
                alongs |= {along for along, _ in line}
        return sorted({round(along, 6) for along in alongs})

    @property
    def highest_top(self) -> float:
        """The level to which the verified section is built."""
        return max(level for _, level in self.top)

    @property
    def lowest_front(self) -> float:
        """The level from which the footing's embedment counts."""
        return min(level for _, level in self.front)

    @property
    def retained_height(self) -> float:
        """From the lowest front to the highest top, in m. It picks the section type."""
        return round(self.highest_top - self.lowest_front, 3)


@dataclass(frozen=True)
class _Levels:
    """By chainage. An empty line is found from the other one, or from the terrain."""

    top: Line
    front: Line
    height: float  # retained by the wall's own section


def is_level(line: Line) -> bool:
    """Whether every level of a line is within a millimetre of its first."""
    return all(abs(z - line[0][1]) < 0.001 for _, z in line)


def sites_of(wall: Wall, path: WallPath) -> tuple[Site, ...]:
    """The path cut at its joints: a site for each panel, in order of chainage."""
    line = Alignment(path)
    levels = _levels(wall, path, line)
    surface = TerrainSurface(path.terrain) if path.terrain else None

    def height_at(chainage: float) -> float:
        if not levels.top or not (levels.front or surface):
            return wall.top
        if levels.front:
            front = level_on(levels.front, chainage)
        elif surface and abs(line.kinks[chainage]) > 1e-3:
            leg = next(leg for leg in line.legs if leg.end > chainage - 1e-6)
            ground = surface.cross_sections([(leg.point(chainage), (0.01, 0.0))])
            front = float(np.nanmin(ground, initial=level_on(levels.top, chainage)))
            front = min(front, level_on(levels.top, chainage) - levels.height)
        else:
            return wall.top
        return max(level_on(levels.top, chainage) - front, 0.0) + wall.embedment.depth

    joints = joints_of(path, line, height_at)
    stepped = bool(path.top == "stepped" or wall.backwall or wall.deck or wall.anchor)
    water = [_column(path, key) for key in ("water_behind", "water_in_front")]
    sites = []
    for (start, end), course in zip(pairwise(joints), courses_of(path, line, joints), strict=True):
        top, front, profile = _ground(levels, surface, course, start, end, stepped)
        for along, _ in (*top, *front):
            if level_on(top, along) < level_on(front, along) + 0.01:
                problem = say("the wall's top is not above the ground in front.")
                raise error_at("path.level" if path.level else "path", start + along, problem)
        radius = min(leg.radius for leg, _, _ in line.legs_between(start, end))
        behind, in_front = (_stretch(table, start, end) for table in water)
        sites.append(Site(start, end, course, top, front, radius, profile, behind, in_front))
    return tuple(sites)


def _levels(wall: Wall, path: WallPath, line: Alignment) -> _Levels:
    if path.level and (path.level[0].chainage > line.end or path.level[-1].chainage < line.start):
        problem = say(
            "the levels are all off the path, which runs from {start:.2f} to {end:.2f}.",
            start=BareMeasure(line.start, LENGTH),
            end=LENGTH(line.end),
        )
        raise error_at("path.level", path.level[0].chainage, problem)
    top, front = _column(path, "top"), _column(path, "front")
    if path.path_level == "top":
        top = top or line.levels
    elif not path.terrain:
        front = front or line.levels
    return _Levels(top, front, wall.top - wall.embedment.depth)


def _column(path: WallPath, key: str) -> Line:
    return tuple((row.chainage, z) for row in path.level if (z := getattr(row, key)) is not None)


def _ground(
    levels: _Levels,
    surface: TerrainSurface | None,
    course: Course,
    start: float,
    end: float,
    stepped: bool,
) -> tuple[Line, Line, TerrainProfile | None]:
    top, front = _stretch(levels.top, start, end), _stretch(levels.front, start, end)
    if surface:
        alongs, behind, in_front = _read(surface, course, start, end)
        if not front:
            strip = bridged(in_front)[:, : int(FRONT_STRIP / SPACING) + 1].min(axis=1)
            front = tuple(zip(alongs, strip.tolist(), strict=True))
    if not top:
        # A top does not follow every bump of a terrain: it runs straight between the joints.
        corners = front if levels.front else (front[0], front[-1])
        top = tuple((along, level + levels.height) for along, level in corners)
    front = front or tuple((along, level - levels.height) for along, level in top)
    if stepped:
        highest = max(level for _, level in top)
        top = ((0.0, highest), (end - start, highest))
    if not surface:
        return top, front, None
    cuts = bridged(behind) - np.array([[level_on(top, along)] for along in alongs])
    profile = TerrainProfile(
        tuple(alongs),
        tuple(map(tuple, cuts.tolist())),
        tuple(cuts.max(axis=0).tolist()),
        tuple(bridged(in_front).min(axis=0).tolist()),
        covered_distance(behind),
        covered_distance(in_front),
        gives_front=not levels.front,
    )
    return top, front, profile


def _stretch(line: Line, start: float, end: float) -> Line:
    """A panel's part of a line of levels. A step right beside a joint is taken at the joint."""
    if not line:
        return ()
    within = [(at - start, level) for at, level in line if start + 1e-6 < at < end - 1e-6]
    first = [level for at, level in within if at < SAME_CHAINAGE] or [level_on(line, start)]
    last = [level for at, level in within if at > end - start - SAME_CHAINAGE]
    inner = [(at, z) for at, z in within if SAME_CHAINAGE <= at <= end - start - SAME_CHAINAGE]
    return ((0.0, first[-1]), *inner, (end - start, last[0] if last else level_on(line, end)))


def _read(
    surface: TerrainSurface, course: Course, start: float, end: float
) -> tuple[list[float], Levels, Levels]:
    """Cross-sections square to the path, and along the two end planes. Columns run outward."""
    count = max(math.ceil((end - start) / CUT_SPACING - 1e-6), 2)
    alongs = [(end - start) * index / count for index in range(count + 1)]
    first, *_, last = ((station.point, station.across) for station in course.stations)
    levels = surface.cross_sections([first, *map(course.square_at, alongs[1:-1]), last])
    for row in np.flatnonzero(np.isnan(levels[:, surface.steps])):
        raise error_at("path.terrain", start + alongs[row], say("it does not cover the wall."))
    return alongs, levels[:, surface.steps :], levels[:, surface.steps :: -1]
