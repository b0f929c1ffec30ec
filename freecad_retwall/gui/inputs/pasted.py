"""A table pasted from a spreadsheet or a text file, as values of fields."""

import csv
import dataclasses
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from freecad_retwall.gui.inputs.notation import METRES_IN, Notation
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Field
from freecad_retwall.model.key_hints import SYMBOLS
from freecad_retwall.model.language import LANGUAGES, say, translate
from freecad_retwall.model.typed_units import unit_size
from freecad_retwall.model.validation import nearest, normalised
from freecad_retwall.units.quantities import LENGTH

_NUMBER_LIKE = re.compile(r"[+\-\u2212]?[.,]?[0-9]")
_ONE_NUMBER = re.compile(r"[+\-\u2212]?[0-9]*[.,]?[0-9]+")
_UNIT_IN_HEADING = re.compile(r"\s*[\[(]([^\])]*)[\])]\s*$")


@dataclass(frozen=True)
class Pasted:
    """The values that were read, and how, so that the user can be told."""

    rows: list[dict[str, Any]]  # by field key; None for an empty cell
    by_heading: bool  # else the columns were taken in the table's order
    length_units: tuple[str, ...]  # in which lengths were read


def read_pasted(
    text: str, columns: Sequence[Field], others: Sequence[Field], notation: Notation
) -> Pasted:
    """Without headings the cells go to `columns` in order. Headings may also name `others`."""
    lines = _split_cells(text)
    start = next((n for n, line in enumerate(lines) if any(map(_NUMBER_LIKE.match, line))), None)
    known = [*columns, *others]
    heading = next((line for line in lines[:start] if any(_named(c, known) for c in line)), None)
    above = lines[: start or 0]
    if heading is None and columns[0].kind not in ("number", "integer") and len(lines) == 1:
        start = 0  # one name or one choice
    if start is None:
        raise InputError("", say("The clipboard holds no rows of numbers."))
    body = lines[start:]
    width = max(len(line) for line in body)
    if heading is None and columns[0].kind == "text" and _starts_with_numbers(body, width):
        columns = columns[1:]  # the names were left out
    targets = _by_heading(heading, columns, known) if heading else list(columns)
    if width > len(targets):
        problem = say(
            "The pasted rows have {found} columns; {room} fit here. "
            "Copy a row of headings with them.",
            found=width,
            room=len(targets),
        )
        raise InputError("", problem)
    targets = targets[: max(width, len(heading or ()))]
    readers = [(field, _notation_of(field, n, above, notation)) for n, field in enumerate(targets)]
    rows = []
    for line in body:
        cells = zip(readers, line + [""] * len(readers), strict=False)
        rows.append({field.key: own.read(field, cell) for (field, own), cell in cells})
    units = [own.unit(field) for field, own in readers if field.quantity is LENGTH]
    return Pasted(rows, heading is not None, tuple(dict.fromkeys(units)))


def _split_cells(text: str) -> list[list[str]]:
    text = re.sub(r"\r\n?", "\n", text.lstrip("\ufeff").replace("\xa0", " ").replace("\0", ""))
    delimiter = _delimiter(text)
    try:
        lines = (
            [line.split() for line in text.splitlines()]
            if delimiter == " "
            else list(csv.reader(io.StringIO(text), delimiter=delimiter))
        )
    except csv.Error:
        raise InputError("", say("The clipboard holds no rows of numbers.")) from None
    lines = [[cell.strip() for cell in line] for line in lines if any(map(str.strip, line))]
    used = max((n + 1 for line in lines for n, cell in enumerate(line) if cell), default=0)
    return [line[:used] for line in lines]


def _delimiter(text: str) -> str:
    for delimiter in "\t;":
        if delimiter in text:
            return delimiter
    # A comma separates columns only where it cannot be a decimal mark.
    rows = [line.split() for line in text.splitlines() if _NUMBER_LIKE.match(line.strip())]
    words = [line for line in text.splitlines() if not _NUMBER_LIKE.match(line.strip())]
    all_numbers = rows and all(_ONE_NUMBER.fullmatch(cell) for row in rows for cell in row)
    if not all_numbers or any("," in line for line in words):
        return ","
    return " " if any(len(row) > 1 for row in rows) else "\t"


def _starts_with_numbers(body: list[list[str]], width: int) -> bool:
    """Layers numbered 1, 2, 3 keep their numbers as names."""
    first = [line[0] for line in body]
    counted = first == [str(number) for number in range(1, len(body) + 1)] and len(body) > 1
    return width > 1 and not counted and all(map(_ONE_NUMBER.fullmatch, first))


def _named(heading: str, fields: Sequence[Field]) -> Field | None:
    name = normalised(_UNIT_IN_HEADING.sub("", heading))
    for field in fields:
        labels = [translate(field.label, language) for language in LANGUAGES]
        if name and name in map(normalised, (field.key, *labels, *SYMBOLS.get(field.key, ()))):
            return field
    return None


def _by_heading(heading: list[str], columns: Sequence[Field], known: list[Field]) -> list[Field]:
    named = [_named(cell, known) for cell in heading]
    in_order = zip(named, columns, strict=False)
    if None in named and len(named) <= len(columns) and all(n in (None, c) for n, c in in_order):
        return list(columns)
    for cell, field in zip(heading, named, strict=True):
        if field is None:
            closest = nearest(cell, (field.key for field in known))
            problem = say(
                "The heading {heading} is not known. The nearest is {key}.",
                heading=repr(cell[:60]),
                key=closest,
            )
            raise InputError("", problem)
        if named.count(field) > 1:
            raise InputError("", say("Two columns are headed {label}.", label=field.label))
    return [field for field in named if field]


def _notation_of(field: Field, column: int, above: list[list[str]], notation: Notation) -> Notation:
    """A unit in a column's heading, or in a row under it, is obeyed or refused, never ignored."""
    for line in above:
        if column >= len(line) or (len(line) == 1 and line is not above[-1]):
            continue
        bracketed = _UNIT_IN_HEADING.search(line[column])
        unit = bracketed[1].strip() if bracketed else line[column]
        if field.quantity is LENGTH and unit in METRES_IN:
            return dataclasses.replace(notation, length_unit=unit, survey_unit=unit)
        is_unit = bracketed or "/" in unit or unit.endswith(("Pa", "rad"))
        if is_unit and field.unit and unit_size(unit, field.unit) != 1:
            problem = say(
                "{label} is pasted in {found}; it must be in {unit}.",
                label=field.label,
                found=unit[:20],
                unit=field.unit,
            )
            raise InputError("", problem)
    return notation
