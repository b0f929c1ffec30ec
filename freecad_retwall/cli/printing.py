"""Results as plain text."""

from collections.abc import Iterable

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.model.language import say, translate
from freecad_retwall.units.formatting import utilisation_text
from freecad_retwall.units.measures import Measure


def print_table(table: ResultTable, language: str) -> None:
    headings = [
        translate(column.label, language)
        + (f" [{column.quantity.unit.symbol}]" if column.quantity.unit.symbol else "")
        for column in table.columns
    ]
    lines = [headings] + [
        [
            _cell(column.shown(cell), column, language)
            for cell, column in zip(row, table.columns, strict=True)
        ]
        for row in table.rows
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    numeric = [
        any(isinstance(row[place], float | Measure) for row in table.rows)
        for place in range(len(widths))
    ]
    if table.title:
        print(translate(table.title, language))
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        print("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip())
    if table.note:
        print(translate(table.note, language))


def _cell(cell: float | str | None, column: Column, language: str) -> str:
    if isinstance(cell, str):
        return " ".join(translate(cell, language).split())
    if cell is None:
        return "-"
    return utilisation_text(cell) if column.label == "Utilisation" else f"{cell:.{column.places}f}"


def print_working(title: str, values: Iterable[Value], language: str) -> None:
    headings = (
        say("Quantity"),
        say("Symbol"),
        say("Value"),
        say("Unit"),
        say("Basis"),
        say("Formula"),
    )
    rows = tuple(
        (
            line.label,
            line.symbol,
            line.quantity(line.si_value),
            say(line.quantity.unit.symbol),
            say(line.basis),
            line.formula,
        )
        for line in values
    )
    print_table(
        ResultTable("", title, tuple(Column(h, decimals=3) for h in headings), rows), language
    )


def print_result(result: Result, language: str) -> None:
    headings = (
        say("Check"),
        say("Demand"),
        say("Resistance"),
        say("Unit"),
        say("Utilisation"),
        say("Verdict"),
        say("Combination"),
    )
    rows = tuple(
        (
            check.label,
            *(
                (None, None)
                if check.reason
                else map(check.quantity, (check.si_demand, check.si_resistance))
            ),
            check.quantity,
            None if check.reason or (check.is_rule and check.ok) else check.utilisation,
            say("FAILS") if not check.ok else say("met") if check.is_rule else say("passes"),
            check.combination,
        )
        for check in result.checks.values()
    )
    title = f"{result.model.title} ({result.model.code.name})".strip()
    print_table(ResultTable("", title, tuple(map(Column, headings)), rows), language)
    notes = [
        say("{check} fails. {reason}", check=check.label, reason=check.reason or check.advice)
        for check in result.checks.values()
        if not check.ok
    ]
    notes += [
        say("Not run: {check}. {reason}", check=n.label, reason=n.reason) for n in result.not_run
    ]
    notes += [say("Warning: {warning}", warning=warning) for warning in result.warnings]
    if len(result.panels) > 1:
        failing = [str(entry.panel.number) for entry in result.panels if not entry.section.ok]
        notes.append(say("The table shows the worst of {count} panels.", count=len(result.panels)))
        notes += [say("Panels that fail: {numbers}.", numbers=", ".join(failing))] * bool(failing)
    notes.append(say("PASSES every check.") if result.ok else say("FAILS. Do not build from this."))
    print()
    for note in notes:
        print(translate(note, language))
