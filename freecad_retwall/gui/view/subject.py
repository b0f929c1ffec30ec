"""What the overlays are drawn for: one combination on one panel."""

from collections.abc import Iterable
from dataclasses import dataclass

from freecad_retwall.analysis.core.load_case import LoadCase
from freecad_retwall.analysis.core.result import PanelResult, Result
from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.geometry.paths.panels import Point3
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall


@dataclass(frozen=True)
class Subject:
    result: Result
    entry: PanelResult
    combination: str
    force_scale: float = 0.0  # kN to a metre of arrow; 0 fits the longest to the section

    @property
    def case(self) -> LoadCase | None:
        """None for a combination without forces of its own, such as a slip circle's."""
        return self.entry.section.cases.get(self.combination)

    @property
    def size(self) -> float:
        """The section's own size, m, which sets that of arrows and diagrams."""
        section = self.entry.panel.section
        if isinstance(section, Slope):
            levels = [level for _, level in section.slope.ground]
            return max(max(levels) - min(levels), 1.0)
        return max(section.top, section.width) if isinstance(section, Wall) else section.width

    @property
    def per_metre(self) -> str:
        section = self.entry.panel.section
        return "" if isinstance(section, SpreadFooting) and not section.is_strip else "/m"

    def place(self, point: Point, along: float = 0.0) -> Point3:
        """A straight wall is the same all along, and its section is clearest on its end."""
        panel = self.entry.panel
        if panel.path_course is None and not isinstance(panel.section, SpreadFooting):
            return panel.place(point, along)
        return panel.frame.place(point, along)

    def placed(self, points: Iterable[Point]) -> list[Point3]:
        return [self.place(point) for point in points]


def subject_of(result: Result, panel: int, combination: str, force_scale: float = 0.0) -> Subject:
    """Panel 0, or a combination that the panel lacks, stands for the governing one."""
    entry = result.panels[panel - 1] if 1 <= panel <= len(result.panels) else result.worst_panel
    section = entry.section
    if combination not in section.cases:
        ranked = sorted(section.checks.values(), key=lambda check: -check.severity)
        names = [check.combination for check in (section.governing, *ranked) if check.combination]
        # A slip circle's combination is shown when asked for, but the default has forces.
        if combination not in names:
            drawable = [name for name in (*names, *section.cases) if name in section.cases]
            combination = (drawable or names or [""])[0]
    # A name that was kept in a property is plain text; the result's own can be translated.
    own = [*section.cases, *(check.combination for check in section.checks.values())]
    combination = next((name for name in own if name == combination), combination)
    return Subject(result, entry, combination, max(force_scale, 0.0))
