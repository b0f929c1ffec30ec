"""Forces, and the tables that the analysis made, as they are."""

from collections.abc import Iterator, Sequence

from freecad_retwall.analysis.core.load_case import Diagram, Force, LoadCase
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.export.report.content import Block, Grid, GridColumn, Paragraph, Row, Tone
from freecad_retwall.export.report.notation import with_unit
from freecad_retwall.export.shown_cases import force_units
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.units.formatting import NOTHING, fixed, utilisation_text

_MOST_POINTS = 8
_UTILISATION = "Utilisation"
Cell = float | str | None


def result_table(table: ResultTable) -> Iterator[Block]:
    rows = [tuple(map(_text, row, table.columns)) for row in table.shown_rows]
    columns = tuple(
        _column(column, [row[index] for row in table.shown_rows], [row[index] for row in rows])
        for index, column in enumerate(table.columns)
    )
    if rows:
        tones = (_tone(table, row) for row in table.shown_rows)
        yield Grid(columns, tuple(map(Row, rows, tones)), table.title)
    if table.note:
        yield Paragraph(table.note, "note")


def _text(cell: Cell, column: Column) -> str:
    if cell is None:
        return NOTHING
    if isinstance(cell, str):
        return cell
    return utilisation_text(cell) if column.label == _UTILISATION else fixed(cell, column.places)


def _tone(table: ResultTable, row: Sequence[Cell]) -> Tone:
    """Only a panel's row is a verdict: another table may compare methods that were not chosen."""
    if table.name != "panels":
        return "plain"
    share = row[[column.label for column in table.columns].index(_UTILISATION)]
    return "fail" if isinstance(share, float) and share > 1 else "plain"


def _column(column: Column, cells: Sequence[Cell], texts: Sequence[str]) -> GridColumn:
    """Wide enough for its longest word, and wider for longer texts."""
    words = [word for text in (column.label, *texts) for word in text.split()]
    longest = max(map(len, texts), default=0)
    width = max(max(map(len, words), default=0), min(longest, 12 + longest / 3, 40), 5) + 2
    is_number = not any(cells) or any(isinstance(cell, int | float) for cell in cells)
    return GridColumn(
        with_unit(column.label, column.quantity.unit.symbol),
        width,
        "number" if is_number else "text",
    )


def forces_table(case: LoadCase, model: Model, governed: list[str]) -> Grid:
    """Each force with its arms about the origin, in the signs that the checks use."""
    force_unit, moment_unit = force_units(model)
    headings = (
        "γ",
        with_unit("V", force_unit),
        "x [m]",
        with_unit("V·x", moment_unit),
        with_unit("H", force_unit),
        "z [m]",
        with_unit("H·z", moment_unit),
        with_unit("M", moment_unit),
    )
    count = len(headings) - (not any(force.couple for force in case.forces))
    columns = (
        GridColumn(say("Force"), 4),
        GridColumn(say("Symbol"), 1.1, "notation"),
        *(GridColumn(heading, 1.15, "number") for heading in headings[:count]),
    )
    counted = [force for force in case.forces if not force.sliding_only]
    actions = [force for force in counted if force.kind != "reaction"]
    rows = [Row(_force_cells(force)[: count + 2]) for force in actions]
    rows.append(Row(_sum_cells(actions)[: count + 2], "strong"))
    for title, forces in (
        (say("Reactions"), [force for force in counted if force.kind == "reaction"]),
        (say("Against sliding only"), [force for force in case.forces if force.sliding_only]),
    ):
        if forces:
            rows.append(Row((title,), "strong"))
            rows += [Row(_force_cells(force)[: count + 2]) for force in forces]
    notes = [*map(_pressures, case.diagrams)]
    notes.append(say("Governs: {checks}.", checks=joined(governed, "; ")))
    rows += [Row((note,), "note") for note in notes]
    caption = say("Design forces: {combination}", combination=case.name)
    if "service" in case.purposes:
        caption = say("Forces in service: {combination}", combination=case.name)
    return Grid(columns, tuple(rows), caption, keep_whole=True)


def _pressures(diagram: Diagram) -> str:
    """A long diagram is given by some of its points, with both ends."""
    axis = 1 if abs(diagram.direction[0]) > abs(diagram.direction[1]) else 0
    last = len(diagram.points) - 1
    some = sorted({round(step * last / (_MOST_POINTS - 1)) for step in range(_MOST_POINTS)})
    points = (
        f"{fixed(diagram.pressures[index])} ({'xz'[axis]} = {fixed(diagram.points[index][axis])})"
        for index in some
    )
    return joined([with_unit(diagram.label, "kPa"), "; ".join(points)], ": ")


def lengthwise_forces(case: LoadCase, model: Model) -> Iterator[Grid]:
    """A footing's forces in the plane of its length, where there are any."""
    force_unit, moment_unit = force_units(model)
    rows = tuple(
        Row(
            (
                force.label,
                force.symbol,
                fixed(-force.force_y),
                fixed(force.y, 3),
                fixed(force.couple_length),
            )
        )
        for force in case.forces
        if abs(force.force_y) + abs(force.y) + abs(force.couple_length) > 1e-9
    )
    headings = (with_unit("H_L", force_unit), "y [m]", with_unit("M_L", moment_unit))
    columns = (
        GridColumn(say("Along the length"), 4),
        GridColumn(say("Symbol"), 1.1, "notation"),
        *(GridColumn(heading, 2, "number") for heading in headings),
    )
    if rows:
        yield Grid(columns, rows)


def _force_cells(force: Force) -> tuple[str, ...]:
    def group(size: float, arm: float) -> tuple[str, ...]:
        return (fixed(size), fixed(arm, 3), fixed(size * arm)) if abs(size) > 1e-9 else ("",) * 3

    return (
        force.label,
        force.symbol,
        "" if force.kind == "reaction" else fixed(force.factor, 3).removesuffix("0"),
        *group(-force.force_z, force.x),
        *group(-force.force_x, force.z),
        fixed(force.couple) if force.couple else "",
    )


def _sum_cells(forces: Sequence[Force]) -> tuple[str, ...]:
    return (
        say("Sum of the actions"),
        "Σ",
        "",
        fixed(-sum(force.force_z for force in forces)),
        "",
        fixed(-sum(force.force_z * force.x for force in forces)),
        fixed(-sum(force.force_x for force in forces)),
        "",
        fixed(-sum(force.force_x * force.z for force in forces)),
        fixed(sum(force.couple for force in forces)),
    )
