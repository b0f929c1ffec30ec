"""Each panel's utilisation: a colour on its concrete, and its figure above it."""

from typing import Any

from freecad_retwall.analysis.core.result import PanelResult, Result
from freecad_retwall.gui.view import nodes, palette
from freecad_retwall.gui.view.cut import cut_of
from freecad_retwall.gui.view.nodes import Drawn, Label, LegendRow
from freecad_retwall.gui.view.subject import Subject
from freecad_retwall.model.language import say
from freecad_retwall.units.formatting import utilisation_text


def draw_utilisation(subject: Subject) -> Drawn:
    """The bands' legend, and a tag over the middle of each panel of a wall."""
    bands = [LegendRow("solid", colour, "", band) for _, colour, band in palette.UTILISATION]
    drawn = Drawn(legend=[nodes.note(say("Utilisation")), *bands])
    # Where tags crowd, the first ones stay: the picked panel's, then the most used.
    ranked = sorted(
        subject.result.panels, key=lambda entry: (entry is not subject.entry, -_utilisation(entry))
    )
    for entry in ranked:
        panel, middle = entry.panel, entry.panel.length / 2
        if boundary := cut_of(panel.section, panel).boundary:
            point = panel.place((boundary.back_edge, panel.top_at(middle)), middle)
            figure = signed_figure(entry)
            colour = palette.PASS if entry.section.ok else palette.FAIL
            drawn.labels.append(Label(point, str(panel.number), figure, colour, is_tag=True))
    return drawn


def draw_picked_panel(subject: Subject) -> Drawn:
    """The outline of the panel whose results are shown, where there are several."""
    panel, boundary = subject.entry.panel, subject.cut.boundary
    if boundary is None or len(subject.result.panels) < 2:
        return Drawn()
    stations = [along for along, _ in panel.top_line] or [0.0, panel.length]
    tops = [panel.place((boundary.back_edge, panel.top_at(along)), along) for along in stations]
    base = [(x, y, panel.level) for x, y in panel.plan(0.0, boundary.width)]
    posts = [[top, (top[0], top[1], panel.level)] for top in (tops[0], tops[-1])]
    return Drawn([nodes.lines([[*base, base[0]], *posts], palette.FORCES["deck"], 2.5)])


def signed_figure(entry: PanelResult) -> str:
    """The panel's governing utilisation, rounded up, or a dash; and a tick or a cross."""
    figure = "—" if entry.section.governing.reason else utilisation_text(_utilisation(entry))
    return f"{figure}\u00a0{'✓' if entry.section.ok else '✗'}"


def face_colours(part: Any, result: Result) -> list[palette.Colour]:
    """For each face of a part, in the shape's order, the colour of its panel's utilisation."""
    colours = [palette.utilisation_colour(_utilisation(entry)) for entry in result.panels]
    solids = zip(part.Panels, part.FaceCounts, strict=True)
    return [colours[panel - 1] for panel, count in solids for _ in range(count)]


def _utilisation(entry: PanelResult) -> float:
    return entry.section.governing.utilisation
