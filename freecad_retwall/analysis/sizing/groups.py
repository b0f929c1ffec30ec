"""The panels that are to share a section, and the wall with the sections that were found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from freecad_retwall.analysis.sizing.trials import Builder
from freecad_retwall.geometry.paths.course import Course
from freecad_retwall.geometry.paths.panel_sections import OWN_SECTION, type_for
from freecad_retwall.geometry.paths.panel_sites import Site, sites_of
from freecad_retwall.geometry.paths.panels import Panel, panel_on, panels_of
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.path import SectionType
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import structure_of
from freecad_retwall.structures.sizing_variables import Candidates, Dimensions, Limits, Variables


@dataclass(frozen=True)
class PanelGroup:
    """Panels that are to share one section."""

    wall: Wall
    panels: tuple[Panel, ...]  # as they are now, the tallest first
    sites: tuple[Site, ...] = ()  # of those panels; none for a straight wall
    present: SectionType = OWN_SECTION
    datum: float = 0.0

    @property
    def lead(self) -> Wall:
        """The tallest section."""
        return self.panels[0].wall

    @cached_property
    def variables(self) -> Variables[Any]:
        """What the type of the wall lets sizing change in them."""
        return structure_of(self.wall).variables(self.wall, self.lead, self.present)

    def grid(self) -> Candidates:
        """The candidates, within the room that the bends of the path leave."""
        grid = self.variables.grid()
        behind, in_front = grid.limits.behind, grid.limits.in_front
        for site in self.sites:
            behind = min(behind, _room(site.course, grid.limits.width))
            in_front = min(in_front, -_room(site.course, -grid.limits.width))
        return replace(grid, limits=replace(grid.limits, behind=behind, in_front=in_front))

    def builders(self, limits: Limits) -> list[Builder]:
        """For each panel, what makes its sections from a set of dimensions."""
        return [partial(self._sections, site, limits) for site in self.sites or (None,)]

    def _sections(self, site: Site | None, limits: Limits, sizes: Dimensions) -> tuple[Wall, ...]:
        variables = self.variables
        if site:
            panel = panel_on(self.wall, site, variables.section_type(sizes), self.datum)
            sections = (panel.wall, *(local.section for local in panel.local_sections))
        else:
            sections = (variables.straight_wall(sizes),)
        # A panel's batter runs further than the leader's if its footing steps lower.
        room = replace(limits, least_width=0.0, width=np.inf, stem_thickness=np.inf)
        if not room.admit(*variables.reaches(np.array(variables.of(sections[0])))):
            raise InputError("sizing", say("the section crosses a boundary."))
        return sections


def groups_of(wall: Wall) -> list[PanelGroup]:
    """Panels of like height share a type. Those whose locked dimensions differ never do."""
    panels = panels_of(wall)
    if not wall.path:
        return [PanelGroup(wall, panels)]
    sites, variables = sites_of(wall, wall.path), structure_of(wall).variables
    datum = min(site.lowest_front for site in sites)
    alike: dict[object, list[int]] = {}
    for index, panel in enumerate(panels):
        kept = variables(wall, panel.wall, type_for(wall.path, sites[index])[1]).kept()
        alike.setdefault(kept, []).append(index)
    groups = []
    for indexes in alike.values():
        count = max(wall.sizing.section_types // len(alike), 1)
        for band in _bands([sites[index] for index in indexes], wall.embedment.depth, count):
            members = sorted((indexes[at] for at in band), key=lambda at: -panels[at].wall.top)
            present = type_for(wall.path, sites[members[0]])[1]
            own_panels, own_sites = (panels[at] for at in members), (sites[at] for at in members)
            groups.append(PanelGroup(wall, tuple(own_panels), tuple(own_sites), present, datum))
    return groups


def sized_wall(wall: Wall, groups: Sequence[PanelGroup], found: Sequence[Dimensions]) -> Wall:
    """Types are by height, which survives a change of path, unless two groups share heights."""
    if not wall.path:
        return groups[0].variables.straight_wall(found[0])
    kinds = [
        group.variables.section_type(sizes) for group, sizes in zip(groups, found, strict=True)
    ]
    kinds = [replace(kind, name=_letters(index)) for index, kind in enumerate(kinds)]
    heights = [sorted(site.retained_height for site in group.sites) for group in groups]
    if all(low[-1] < high[0] for low, high in pairwise(heights)):
        rows = [replace(k, retained_height=own[-1]) for k, own in zip(kinds, heights, strict=True)]
    else:
        placed = sorted((s.start, s.end, at) for at, g in enumerate(groups) for s in g.sites)
        runs = [list(run) for _, run in groupby(placed, key=lambda entry: entry[2])]
        rows = [
            replace(kinds[run[0][2]], start=round(run[0][0], 2), end=round(run[-1][1], 2))
            for run in runs
        ]
    return replace(wall, path=replace(wall.path, section=tuple(rows)))


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _room(course: Course, wanted: float) -> float:
    """How far toward an offset a base can reach, by bisection."""
    if course.is_square or course.has_room(wanted):
        return wanted * np.inf
    fits, fails = 0.0, wanted
    for _ in range(14):
        middle = (fits + fails) / 2
        fits, fails = (middle, fails) if course.has_room(middle) else (fits, middle)
    return fits


def _bands(sites: Sequence[Site], embedment: float, count: int) -> list[list[int]]:
    """The bands of height that waste least, if a type costs as the square of its tallest panel."""
    heights, which = np.unique([site.retained_height for site in sites], return_inverse=True)
    lengths = np.bincount(which, [site.end - site.start for site in sites])
    below = np.concatenate([[0.0], np.cumsum(lengths)])
    # For the lowest n heights: the least cost, and the first height of each band.
    plans: list[tuple[float, tuple[int, ...]]] = [(0.0, ()), *[(np.inf, ())] * len(heights)]
    for _ in range(min(count, len(heights))):
        costs, earlier = np.array([cost for cost, _ in plans]), list(plans)
        for last, height in enumerate(heights, 1):
            totals = costs[:last] + (below[last] - below[:last]) * (height + embedment) ** 2
            first = int(np.round(totals, 6).argmin())
            if totals[first] < 0.995 * costs[last]:  # a further type must be worth its drawings
                plans[last] = (float(totals[first]), (*earlier[first][1], first))
    band = np.searchsorted(plans[-1][1], which, side="right") - 1
    return [np.flatnonzero(band == index).tolist() for index in range(band.max() + 1)]
