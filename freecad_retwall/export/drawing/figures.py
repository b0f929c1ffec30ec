"""Each view as a figure that fits a given room, for a sheet, the report or a panel."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from freecad_retwall.analysis.checks.slopes.slip_circle import SlipCircle
from freecad_retwall.analysis.concrete.bar_schedule import BarSchedule, Mark, bar_schedule
from freecad_retwall.analysis.core.load_case import LoadCase
from freecad_retwall.analysis.core.result import PanelResult, Result
from freecad_retwall.analysis.core.tables import Plot
from freecad_retwall.export.drawing.canvas import SCALES, Canvas
from freecad_retwall.export.drawing.chart import chart_of
from freecad_retwall.export.drawing.elevation_view import draw_elevation, elevation_span
from freecad_retwall.export.drawing.forces_view import draw_load_case
from freecad_retwall.export.drawing.lettering import NORMAL, SMALL
from freecad_retwall.export.drawing.pad_view import draw_pad_section, pad_span
from freecad_retwall.export.drawing.plan_view import Run, draw_pad_plan, draw_wall_plan
from freecad_retwall.export.drawing.primitives import Figure, Size
from freecad_retwall.export.drawing.reinforcement_view import Marks, draw_reinforcement
from freecad_retwall.export.drawing.site import datum_of
from freecad_retwall.export.drawing.slip_view import draw_slip, slip_span
from freecad_retwall.export.drawing.slope_view import draw_slope_section, slope_span
from freecad_retwall.export.drawing.wall_view import draw_wall_section, span_of
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import bodies_of

PAGE: Size = (170.0, 120.0)  # mm


@dataclass(frozen=True)
class View:
    """What can be drawn at any scale. `span` is the least that it covers, in metres."""

    title: str
    span: Size
    draw: Callable[[Canvas], None]

    def at(self, scale: float, language: str, lettering: float) -> Figure:
        canvas = Canvas(scale, language, lettering)
        self.draw(canvas)
        return canvas.figure(self.title)

    def least_scale(self, size: Size) -> float:
        return 1000 * max(self.span[0] / size[0], self.span[1] / size[1])


def fitted(
    views: Sequence[View],
    language: str,
    size: Size,
    lettering: float = NORMAL,
    suits: Callable[[list[Figure]], bool] = bool,
) -> list[Figure]:
    """All at the largest standard scale at which each fits the room, and the set `suits`."""
    if not views:
        return []
    largest = max(views, key=lambda view: view.least_scale(size))

    def fullness(figures: list[Figure]) -> float:
        return max(max(figure.width / size[0], figure.height / size[1]) for figure in figures)

    def all_at(scale: float, first: Figure) -> list[Figure]:
        return [first if view is largest else view.at(scale, language, lettering) for view in views]

    tried: dict[float, float] = {}
    for scale in [s for s in SCALES if s >= largest.least_scale(size)][:8] or SCALES[-1:]:
        figures = [largest.at(scale, language, lettering)]
        if fullness(figures) <= 1:
            figures = all_at(scale, figures[0])
            if fullness(figures) <= 1 and suits(figures):
                return figures
        tried[scale] = fullness(figures)
    # Lettering does not shrink, so in a small room no scale may fit: keep one that nearly does.
    scale = next(scale for scale in tried if tried[scale] <= 1.15 * min(tried.values()))
    return all_at(scale, largest.at(scale, language, lettering))


def fitted_small(view: View, language: str, size: Size) -> Figure:
    """With the small lettering that suits a diagram or a page of the report."""
    return fitted([view], language, size, SMALL)[0]


def section_view(model: Model, datum: float, brief: bool = False) -> View:
    title = say("Section")
    if isinstance(model, Wall):
        wall = replace(model, path=None) if model.path else model
        return View(title, span_of(wall), lambda c: draw_wall_section(c, wall, datum, brief))
    if isinstance(model, SpreadFooting):
        return View(title, pad_span(model), lambda c: draw_pad_section(c, model, datum, brief))
    return View(title, slope_span(model), lambda c: draw_slope_section(c, model, datum, brief))


def forces_view(model: Model, case: LoadCase, size: Size) -> View:
    title = say("Design forces: {combination}", combination=case.name)
    longest = 0.22 * min(size)
    return View(
        title, section_view(model, 0).span, lambda c: draw_load_case(c, model, case, longest)
    )


def slip_view(entry: PanelResult) -> View | None:
    slip, model = entry.section.detail(SlipCircle), entry.panel.section
    if slip is None:
        return None
    title = say("Critical slip circle: {combination}", combination=slip.combination)
    return View(title, slip_span(model, slip), lambda canvas: draw_slip(canvas, model, slip))


def marks_by_group(schedule: BarSchedule, panel: int) -> Marks:
    marks: dict[str, list[Mark]] = {}
    for mark in schedule.marks:
        for group in {bars.group for bars in mark.sets if bars.panel == panel}:
            marks.setdefault(group, []).append(mark)
    return marks


def reinforcement_view(entry: PanelResult, marks: Marks, beside: bool = True) -> View | None:
    cage = entry.section.detail(Cage)
    if cage is None:
        return None
    wall = entry.panel.wall
    return View(
        say("Reinforcement"),
        span_of(wall),
        lambda c: draw_reinforcement(c, wall, cage, marks, beside),
    )


def plan_view(model: Wall, run: Run) -> View:
    return View(say("Plan"), run.plan_span, lambda canvas: draw_wall_plan(canvas, model, run))


def pad_plan_view(footing: SpreadFooting) -> View:
    return View(say("Plan"), (footing.width, footing.length), lambda c: draw_pad_plan(c, footing))


def elevation_view(model: Wall, run: Run) -> View:
    title = say("Developed elevation, from the front")
    return View(title, elevation_span(run), lambda c: draw_elevation(c, run, datum_of(model)))


def whole_run(result: Result) -> Run:
    return Run([entry.panel for entry in result.panels], bodies_of(result.model))


def preview_figure(model: Model, language: str = "en", size: Size = (110.0, 85.0)) -> Figure:
    """The section with few notes, at any scale. Its items carry the paths of their inputs.

    It fills about `size`; a wall along a path shows its own section, not a panel's.
    """
    view = section_view(model, 0.0, brief=True)
    margins = (48.0, 27.0) if isinstance(model, Wall) else (12.0, 16.0)
    room = (max(size[0] - margins[0], 20.0), max(size[1] - margins[1], 20.0))
    return view.at(view.least_scale(room), language, SMALL)


def section_figure(model: Model, language: str = "en", size: Size = PAGE) -> Figure:
    """Levels are from the model's origin, as in the calculation."""
    return fitted_small(section_view(model, 0.0), language, size)


def forces_figure(model: Model, case: LoadCase, language: str = "en", size: Size = PAGE) -> Figure:
    return fitted_small(forces_view(model, case, size), language, size)


def slip_figure(entry: PanelResult, language: str = "en", size: Size = PAGE) -> Figure | None:
    view = slip_view(entry)
    return fitted_small(view, language, size) if view else None


def reinforcement_figure(
    entry: PanelResult, language: str = "en", size: Size = PAGE, result: Result | None = None
) -> Figure | None:
    """The section alone. With the `result` that holds the panel, it has the schedule's marks."""
    marks = marks_by_group(bar_schedule(result), entry.panel.number) if result else {}
    view = reinforcement_view(entry, marks, beside=False)
    return fitted_small(view, language, size) if view else None


def plan_figure(result: Result, language: str = "en", size: Size = PAGE) -> Figure | None:
    model = result.model
    if isinstance(model, Wall):
        return fitted_small(plan_view(model, whole_run(result)), language, size)
    if isinstance(model, SpreadFooting):
        return fitted_small(pad_plan_view(model), language, size)
    return None


def elevation_figure(result: Result, language: str = "en", size: Size = PAGE) -> Figure | None:
    if not isinstance(result.model, Wall):
        return None
    return fitted_small(elevation_view(result.model, whole_run(result)), language, size)


def plot_figure(plot: Plot, language: str = "en", size: Size = PAGE) -> Figure:
    return chart_of(plot, language, size)
