"""The set of sheets for a result."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.core.result import PanelResult, Result
from freecad_retwall.export.drawing import figures
from freecad_retwall.export.drawing.bar_table import bar_table
from freecad_retwall.export.drawing.calculation import calculation_figures
from freecad_retwall.export.drawing.figures import View, fitted
from freecad_retwall.export.drawing.lettering import ranges
from freecad_retwall.export.drawing.notes import note_figures
from freecad_retwall.export.drawing.packing import CAPTION, GAP, Topic, pages_of
from freecad_retwall.export.drawing.plan_view import Run
from freecad_retwall.export.drawing.primitives import Figure, Placed, Sheet, Size
from freecad_retwall.export.drawing.setting_out import (
    pad_setting_out,
    panel_table,
    wall_setting_out,
)
from freecad_retwall.export.drawing.site import datum_of
from freecad_retwall.export.drawing.title_block import PAPERS, drawing_area, frame_of
from freecad_retwall.export.drawing.wall_view import outline_of
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.model.language import joined, say, translate
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall

_COLUMN = 187.0  # mm: two stand side by side on A3
_SMALLEST_PLAN = 200  # a longer wall is drawn in stretches
_PLAN_MARGINS = 70.0  # mm
_LARGEST_SECTION: Size = (560.0, 400.0)


def sheets_of(result: Result) -> tuple[Sheet, ...]:
    """On the project's paper and in its language."""
    project = result.model.project
    paper = PAPERS[project.sheet_size]
    area = drawing_area(paper)
    pages = pages_of(_topics(result, (area.width, area.height - CAPTION)), area)
    sheets = []
    for number, page in enumerate(pages, 1):
        title = translate(
            joined([*dict.fromkeys(t.title for t in page.topics)], "; "), project.language
        )
        if len(page.figures) == 1 and page.scales:
            title = page.figures[0].title
        frame = Placed(frame_of(result, title, number, len(pages), page.scales), (0.0, 0.0))
        contents = (frame, *page.placed(area))
        sheets.append(
            Sheet(number, page.topics[0].name, title, project.sheet_size, *paper, contents)
        )
    return tuple(sheets)


def _topics(result: Result, room: Size) -> Iterator[Topic]:
    model, language = result.model, result.model.project.language
    column = (_COLUMN, room[1])
    if isinstance(model, Wall):
        yield from _wall_topics(result, model, room)
    elif isinstance(model, SpreadFooting):
        views = [figures.section_view(model, datum_of(model)), figures.pad_plan_view(model)]
        drawn = fitted(views, language, _section_room(room, side_by_side=True))
        yield Topic("formwork", say("Plan and section"), drawn)
        yield Topic("setting-out", say("Setting out"), pad_setting_out(model, column))
    else:
        view = figures.section_view(model, datum_of(model))
        yield Topic("section", say("Section"), fitted([view], language, room))
    yield Topic("notes", say("Materials and notes"), note_figures(result, column))
    yield Topic(
        "calculation", say("Calculation"), calculation_figures(result, room), own_sheet=True
    )


def _wall_topics(result: Result, wall: Wall, room: Size) -> Iterator[Topic]:
    language, column = wall.project.language, (_COLUMN, room[1])
    run, schedule = figures.whole_run(result), bar_schedule(result)
    for stretch in _plans_and_elevations(wall, run, room):
        yield Topic("plan", say("Plan and elevation"), stretch)
    tables = panel_table(wall, result.panels, (1.4 * _COLUMN, room[1])) if wall.path else []
    yield Topic("setting-out", say("Setting out"), [*wall_setting_out(wall, run, column), *tables])
    for name, title, views in (
        ("formwork", say("Formwork"), _formwork_views(result)),
        ("reinforcement", say("Reinforcement"), _reinforcement_views(result)),
    ):
        yield Topic(name, title, fitted(views, language, _section_room(room, False)))
    bars = bar_table(schedule, len(run.panels) > 1, language, column)
    yield Topic("schedule", say("Bar schedule"), bars)


def _section_room(room: Size, side_by_side: bool) -> Size:
    width = (room[0] - GAP) / 2 if side_by_side else room[0]
    return min(width, _LARGEST_SECTION[0]), min(room[1], _LARGEST_SECTION[1])


def _plans_and_elevations(wall: Wall, run: Run, room: Size) -> Iterator[list[Figure]]:
    """For each stretch, the elevation over the plan, all at one scale."""
    stretches = _stretches(run, (room[0] - _PLAN_MARGINS) * _SMALLEST_PLAN / 1000)
    views = []
    for stretch in stretches:
        both = [figures.elevation_view(wall, stretch), figures.plan_view(wall, stretch)]
        numbers = [panel.number for panel in stretch.panels]
        views += [_titled(view, numbers) if len(stretches) > 1 else view for view in both]

    def share_sheets(drawn: list[Figure]) -> bool:
        return drawn[0].scale >= _SMALLEST_PLAN or all(
            first.height + second.height + CAPTION + GAP <= room[1]
            or first.width + second.width + GAP <= room[0]
            for first, second in zip(drawn[::2], drawn[1::2], strict=True)
        )

    drawn = fitted(views, wall.project.language, room, suits=share_sheets)
    for index in range(0, len(drawn), 2):
        pair = drawn[index : index + 2]
        # Both have their origin at the first chainage.
        left = min(figure.box.left for figure in pair)
        lined_up = [replace(figure, least_left=left) for figure in pair]
        wider = max(figure.width for figure in lined_up) - max(figure.width for figure in pair)
        fit = max(figure.width for figure in lined_up) <= room[0] and wider < _PLAN_MARGINS / 4
        yield lined_up if fit else pair


def _stretches(run: Run, longest: float) -> list[Run]:
    """The fewest runs of whole panels that are no longer than that, as even as they can be."""
    panels = run.panels
    for count in range(math.ceil(run.length / longest), len(panels)):
        stops = [round(index * len(panels) / count) for index in range(count + 1)]
        runs = [Run(panels[a:b], run.bodies) for a, b in pairwise(stops)]
        if all(part.length <= longest or len(part.panels) == 1 for part in runs):
            return runs
    return [Run([panel], run.bodies) for panel in panels]


def _formwork_views(result: Result) -> list[View]:
    """The tallest panel of each type."""
    types: dict[str, list[PanelResult]] = {}
    for entry in result.panels:
        types.setdefault(entry.panel.type_name, []).append(entry)
    views = []
    for name, entries in types.items():
        panel = max(entries, key=lambda entry: entry.panel.wall.top).panel
        view = figures.section_view(panel.section, datum_of(result.model) + panel.level)
        title = say("Formwork section")
        if len(result.panels) > 1:
            title = say("Section of panel {number}", number=panel.number)
            title = say("Type {name}. {title}", name=name, title=title) if name else title
            numbers = ranges(entry.panel.number for entry in entries)
            if len(entries) > 1:
                title = say("{title}, typical of panels {numbers}", title=title, numbers=numbers)
        views.append(replace(view, title=title))
    return views


def _reinforcement_views(result: Result) -> list[View]:
    """Panels share a section only if they have the same concrete, bars and marks."""
    schedule = bar_schedule(result)
    alike: dict[object, tuple[View, list[int]]] = {}
    for entry in result.panels:
        marks = figures.marks_by_group(schedule, entry.panel.number)
        if view := figures.reinforcement_view(entry, marks):
            numbers = frozenset((group, m.number) for group, own in marks.items() for m in own)
            key = (outline_of(Section(entry.panel.wall)), entry.section.detail(Cage), numbers)
            alike.setdefault(key, (view, []))[1].append(entry.panel.number)
    several = len(result.panels) > 1
    return [_titled(view, numbers) if several else view for view, numbers in alike.values()]


def _titled(view: View, numbers: Sequence[int]) -> View:
    if len(numbers) == 1:
        return replace(
            view, title=say("{title}, panel {number}", title=view.title, number=numbers[0])
        )
    return replace(
        view, title=say("{title}, panels {numbers}", title=view.title, numbers=ranges(numbers))
    )
