"""The tables that a wall is set out from: its panels and its points."""

from collections.abc import Sequence

from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.export.drawing.calculation import checked_row
from freecad_retwall.export.drawing.lettering import fixed
from freecad_retwall.export.drawing.plan_view import Run, pad_points
from freecad_retwall.export.drawing.primitives import Figure, Size
from freecad_retwall.export.drawing.site import datum_of, on_site
from freecad_retwall.export.drawing.tables import Row, table_figures
from freecad_retwall.geometry.paths.panels import Point3
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.structure import Structure
from freecad_retwall.model.wall import Wall


def panel_table(wall: Wall, entries: Sequence[PanelResult], size: Size) -> list[Figure]:
    headings = (
        say("Panel"),
        say("Type"),
        say("From chainage"),
        say("To chainage"),
        say("Underside level"),
        say("Top level at start"),
        say("Top level at end"),
        say("Ground in front at start"),
        say("Greatest height"),
        say("Toe"),
        say("Stem at foot"),
        say("Heel"),
        say("Footing thickness"),
        say("Front batter"),
        say("Least top thickness"),
        say("Utilisation"),
        say("Verdict"),
    )
    rows = []
    for entry in entries:
        panel, check = entry.panel, entry.section.governing
        section, level = panel.wall, datum_of(wall) + panel.level
        values = (
            *(panel.start, panel.end, level),
            *(level + panel.top_at(along) for along in (0.0, panel.length)),
            level + panel.front_at(0.0),
            *(section.top, section.toe, section.stem.foot_thickness, section.heel),
            *(section.stem_foot, section.stem.front_batter, section.stem.top_thickness),
        )
        sizes = (fixed(value, 3) for value in values)
        rows.append(checked_row((str(panel.number), panel.type_name or "–", *sizes), check))
    return table_figures(say("Panels"), headings, rows, wall.project.language, size)


def wall_setting_out(wall: Wall, run: Run, size: Size) -> list[Figure]:
    roles = {"toe": say("Toe"), "heel": say("Heel"), "top": say("Top, front edge")}
    points = []
    for panel in run.panels:
        points += [(point.name, roles[point.role], point.point) for point in panel.setting_out]
        for role, label in (("pile", say("Pile head")), ("anchor", say("Anchor head"))):
            points += [(name, label, rod.axis[0]) for name, rod in run.heads(panel, role)]
    return _setting_out(wall, points, size)


def pad_setting_out(footing: SpreadFooting, size: Size) -> list[Figure]:
    points = [(name, say("Underside"), point) for name, point in pad_points(footing)]
    return _setting_out(footing, points, size)


def _setting_out(
    model: Structure, points: Sequence[tuple[str, str, Point3]], size: Size
) -> list[Figure]:
    title, axes = say("Setting out"), ("x", "y")
    if model.georeference:
        title = say("Setting out, {system}", system=model.georeference.crs)
        axes = (say("Easting"), say("Northing"))
    rows = [
        Row((name, role, *(fixed(value, 3) for value in on_site(model, point))))
        for name, role, point in points
    ]
    headings = (say("Point"), say("Position"), *axes, say("Level"))
    return table_figures(title, headings, rows, model.project.language, size)
