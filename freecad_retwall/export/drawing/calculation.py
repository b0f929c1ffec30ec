"""The calculation sheet: the governing section's forces, its slip circle and every check."""

from collections.abc import Sequence
from dataclasses import replace

from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.load_case import LoadCase
from freecad_retwall.analysis.core.result import PanelResult, Result
from freecad_retwall.export.drawing.figures import View, fitted_small, forces_view, slip_view
from freecad_retwall.export.drawing.forces_view import (
    NEGLIGIBLE,
    shown_forces,
    symbol_of,
)
from freecad_retwall.export.drawing.lettering import fixed
from freecad_retwall.export.drawing.packing import CAPTION, GAP
from freecad_retwall.export.drawing.primitives import Figure, Size
from freecad_retwall.export.drawing.tables import Row, table_figures, with_unit
from freecad_retwall.export.shown_cases import force_units
from freecad_retwall.model.language import say, translate
from freecad_retwall.units.formatting import utilisation_text

_STABILITY = ("sliding", "overturning", "bearing", "pile_compression")
_LARGEST_VIEW = 380.0  # mm of height


def calculation_figures(result: Result, room: Size) -> list[Figure]:
    """Two columns: the forces over their table, and the slip circle over the checks."""
    language, column = result.model.project.language, ((room[0] - GAP) / 2, room[1])

    def room_over(tables: list[Figure]) -> Size:
        left = room[1] - sum(table.height + CAPTION / 2 + GAP for table in tables)
        return column[0], min(max(left, 0.5 * room[1]), _LARGEST_VIEW)

    figures: list[Figure] = []
    entry = _worst_in(result, *_STABILITY)
    if case := governing_case(entry):
        tables = _force_table(case, force_units(result.model), language, column)
        size = room_over(tables)
        view = forces_view(entry.panel.section, case, size)
        view = replace(view, title=say("Forces and pressures"))
        figures += [fitted_small(_of_panel(result, entry, view), language, size), *tables]
    tables, entry = _check_table(result, column), _worst_in(result, "global_stability")
    if slip := slip_view(entry):
        size = (column[0] if case else room[0], room_over(tables)[1])
        figures.append(fitted_small(_of_panel(result, entry, slip), language, size))
    return figures + tables


def governing_case(entry: PanelResult) -> LoadCase | None:
    """That of the most utilised check of stability."""
    cases, checks = entry.section.cases, entry.section.checks.values()
    ranked = sorted(checks, key=lambda check: (check.name not in _STABILITY, -check.utilisation))
    name = next((check.combination for check in ranked if check.combination in cases), None)
    return cases[name] if name else next(iter(cases.values()), None)


def _worst_in(result: Result, *names: str) -> PanelResult:
    def utilisation(entry: PanelResult) -> float:
        checks = entry.section.checks
        return max((checks[name].utilisation for name in names if name in checks), default=-1.0)

    return max(result.panels, key=utilisation)


def _of_panel(result: Result, entry: PanelResult, view: View) -> View:
    if len(result.panels) == 1:
        return view
    title = say("Panel {number}. {title}", number=entry.panel.number, title=view.title)
    return replace(view, title=title)


def checked_row(cells: Sequence[str], check: Check) -> Row:
    """The cells, then the utilisation and the outcome. It is rounded up, as in the report."""
    if check.ok and check.is_rule:
        return Row((*cells, "–", say("met")))
    utilisation = "–" if check.reason else utilisation_text(check.utilisation)
    if check.ok:
        return Row((*cells, utilisation, say("passes")))
    return Row((*cells, utilisation, say("FAILS")), "FAIL", bold=True)


def _in_short(combination: str, language: str) -> str:
    """Its number and its set of factors, by which the report lists it in full."""
    return translate(combination, language).partition(": ")[0]


def _amount(value: float) -> str:
    return fixed(value, 3 if abs(value) < 1 else 2 if abs(value) < 100 else 1)


def _check_table(result: Result, size: Size) -> list[Figure]:
    several, language = len(result.panels) > 1, result.model.project.language
    headings = (
        say("Check"),
        *[say("Panel")] * several,
        say("Combination"),
        say("Demand"),
        say("Resistance"),
        say("Unit"),
        say("Required factor"),
        say("Utilisation"),
        say("Verdict"),
    )
    rows = []
    for check in sorted(result.checks.values(), key=lambda check: check.is_rule):
        entry = _worst_in(result, check.name)
        panel = str(entry.panel.number) if check.name in entry.section.checks else "–"
        amounts = ("–", "–") if check.reason else (_amount(check.demand), _amount(check.resistance))
        cells = (
            check.label,
            *[panel] * several,
            check.reason or _in_short(check.combination, language),
            *amounts,
            check.unit,
            fixed(check.required),
        )
        rows.append(checked_row(cells, check))
    return table_figures(say("Checks"), headings, rows, language, size)


def _force_table(case: LoadCase, units: tuple[str, str], language: str, size: Size) -> list[Figure]:
    forces, (unit, moment) = shown_forces(case), units
    columns = {
        say("Factor"): [fixed(force.factor) for force in forces],
        with_unit("x", "m"): [fixed(force.x) for force in forces],
        with_unit("z", "m"): [fixed(force.z) for force in forces],
    }
    for heading, values in (
        (with_unit("Fx", unit), [force.force_x for force in forces]),
        (with_unit("Fy", unit), [force.force_y for force in forces]),
        (with_unit("Fz", unit), [force.force_z for force in forces]),
        (with_unit("M", moment), [force.couple for force in forces]),
        (with_unit(say("M along the length"), moment), [force.couple_length for force in forces]),
    ):
        if any(abs(value) >= NEGLIGIBLE for value in values):
            columns[heading] = [fixed(value, 1) for value in values]
    labels = (
        say("{force}, against sliding only", force=force.label)
        if force.sliding_only
        else force.label
        for force in forces
    )
    rows = [
        Row(cells) for cells in zip(map(symbol_of, forces), labels, *columns.values(), strict=True)
    ]
    title = say("Design forces: {combination}", combination=case.name)
    return table_figures(title, (say("Symbol"), say("Force"), *columns), rows, language, size)
