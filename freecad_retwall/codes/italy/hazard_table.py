"""Reading the ministry's hazard table, as published or as a spreadsheet saves it."""

import csv
import os
import re

import numpy as np

from freecad_retwall.codes.italy.seismic_tables import RETURN_PERIODS
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.toml_text import read_text
from freecad_retwall.model.validation import normalised

COLUMNS = (
    "ID",
    "LON",
    "LAT",
    *(f"T{years}{value}" for years in RETURN_PERIODS for value in ("ag", "F0", "Tc")),
)
# Wide enough for any Italian site, and narrow enough to catch a shifted column or a lost comma.
_LIMITS = ((1, 1e6), (5, 20), (34, 48), *((0.01, 10), (1.5, 4), (0.05, 1)) * len(RETURN_PERIODS))
_NUMBER = re.compile(r"\+?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?")


def read_hazard_table(path: str | os.PathLike[str]) -> Array:
    """One row per node, in the order of `COLUMNS`. Title rows and other columns are passed over."""
    lines = read_text(path).split("\n")
    header, separator, places = _find_header(lines)
    width = len(_cells(lines[header], separator))
    nodes: dict[float, list[float]] = {}
    for number, line in enumerate(lines[header + 1 :], header + 2):
        cells = _cells(line, separator)
        is_units = not nodes and not any(_NUMBER.fullmatch(cell) for cell in cells)
        if is_units or not any(cells):
            continue
        if len(cells) <= max(places) or any(cells[width:]):
            raise _refusal(
                number, say("it does not have the {count} columns of the heading.", count=width)
            )
        node = [_value(cells[place], column, number) for column, place in enumerate(places)]
        if nodes.setdefault(node[0], node) != node:
            raise _refusal(number, say("node {node:g} is given twice.", node=node[0]))
    if len(nodes) < 4:
        raise InputError("", say("The hazard table has fewer than the four nodes of one cell."))
    table = np.array(list(nodes.values()))
    # No Italian node has under 0.03 g at 475 years, nor over 0.3 g.
    if table[:, COLUMNS.index("T475ag")].max() < 0.3:
        raise InputError("", say("The table's ag seems to be in g. It must be in tenths of g."))
    return table


def _find_header(lines: list[str]) -> tuple[int, str, list[int]]:
    wanted = [normalised(column) for column in COLUMNS]
    missing = list(COLUMNS)
    for index, line in enumerate(lines[:50]):
        for separator in ",;\t|":
            names = [normalised(cell).rstrip("*") for cell in _cells(line, separator)]
            absent = [COLUMNS[place] for place, name in enumerate(wanted) if names.count(name) != 1]
            if not absent:
                return index, separator, [names.index(name) for name in wanted]
            missing = min(missing, absent, key=len)
    problem = say(
        "The hazard table needs a heading with each of these columns once: {columns}.",
        columns=", ".join(missing),
    )
    raise InputError("", problem)


def _cells(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _value(cell: str, column: int, line: int) -> float:
    least, most = _LIMITS[column]
    # No column reaches 1000 but the ID, so a comma always marks decimals.
    value = float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else -1.0
    if least <= value <= most and (column or value.is_integer()):
        return value
    problem = say(
        "{column} must be a number from {least:g} to {most:g}, not {cell}.",
        column=COLUMNS[column],
        least=least,
        most=most,
        cell=repr(cell[:30]),
    )
    raise _refusal(line, problem)


def _refusal(line: int, problem: str) -> InputError:
    return InputError("", say("Hazard table, line {line}: {problem}", line=line, problem=problem))
