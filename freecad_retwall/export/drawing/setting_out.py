"""The tables that a wall is set out from: its panels and its points."""

from collections.abc import Iterable, Iterator, Sequence

from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.export.drawing.plan_view import NamedPoint, Run, corner_points
from freecad_retwall.export.drawing.plane import Size
from freecad_retwall.export.drawing.primitives import Figure
from freecad_retwall.export.drawing.site import datum_of, on_site
from freecad_retwall.export.drawing.tables import Row, checked_row, table_figures
from freecad_retwall.export.notation import bare
from freecad_retwall.model.language import say
from freecad_retwall.model.structure import Structure
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import LENGTH


def panel_table(wall: Wall, entries: Sequence[PanelResult], size: Size) -> list[Figure]:
    """A row for each panel: its chainages, its levels on site, its sizes and its verdict."""
    rows = []
    for entry in entries:
        panel, section, level = entry.panel, entry.panel.wall, datum_of(wall) + entry.panel.level
        lengths = {
            say("From chainage"): panel.start,
            say("To chainage"): panel.end,
            say("Underside level"): level,
            say("Top level at start"): level + panel.top_at(0.0),
            say("Top level at end"): level + panel.top_at(panel.length),
            say("Ground in front at start"): level + panel.front_at(0.0),
            say("Greatest height"): section.top,
            say("Toe"): section.toe,
            say("Stem at foot"): section.stem.foot_thickness,
            say("Heel"): section.heel,
            say("Footing thickness"): section.stem_foot,
            say("Front batter"): section.stem.front_batter,
            say("Least top thickness"): section.stem.top_thickness,
        }
        sizes = (bare(length, LENGTH, 3) for length in lengths.values())
        cells = (str(panel.number), panel.type_name or "–", *sizes)
        rows.append(checked_row(cells, entry.section.governing))
    headings = (say("Panel"), say("Type"), *lengths, say("Utilisation"), say("Verdict"))
    return table_figures(say("Panels"), headings, rows, wall.project.language, size)


def wall_points(run: Run) -> Iterator[NamedPoint]:
    """Each panel's corners, then the heads of its piles and anchors."""
    roles = {"toe": say("Toe"), "heel": say("Heel"), "top": say("Top, front edge")}
    for panel in run.panels:
        yield from ((name, roles[role], point) for name, role, _, point in corner_points(panel))
        for role, label in (("pile", say("Pile head")), ("anchor", say("Anchor head"))):
            yield from ((name, label, rod.axis[0]) for name, rod in run.heads(panel, role))


def point_table(model: Structure, points: Iterable[NamedPoint], size: Size) -> list[Figure]:
    """The points in the site's axes: the map's where the model is georeferenced."""
    title, axes = say("Setting out"), ("x", "y")
    if model.georeference:
        axes = (say("Easting"), say("Northing"))
        if not model.georeference.crs_warning:
            title = say("Setting out, {system}", system=model.georeference.crs)
    rows = [
        Row((name, role, *(bare(value, LENGTH, 3) for value in on_site(model, point))))
        for name, role, point in points
    ]
    headings = (say("Point"), say("Position"), *axes, say("Level"))
    return table_figures(title, headings, rows, model.project.language, size)
