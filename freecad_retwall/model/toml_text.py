"""TOML text to dictionaries and back. FreeCAD's Addon Manager allows no TOML writer."""

import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from freecad_retwall.model.errors import InputError, cannot_read
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.typed_text import decode, read_number

LARGEST_FILE = 20_000_000  # bytes; a terrain of 200,000 points takes about half

# A whole value that TOML refuses and that has one meaning: 12,5 or .5 or 5. or True.
_LOOSE_VALUE = re.compile(
    r"^([ \t]*[\w.\"-]+[ \t]*=[ \t]*)"
    r"([+-]?(?:\d+,\d+|[.,]\d+|\d+\.)(?:[eE][+-]?\d+)?|True|TRUE|False|FALSE)([ \t]*(?:#.*)?)$"
)


def read_text(path: str | os.PathLike[str], largest: int = LARGEST_FILE) -> str:
    """A file's text in any accepted encoding. More than `largest` bytes are refused."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(largest + 1)
    except OSError as error:
        raise cannot_read(path, error) from None
    if len(content) > largest:
        raise InputError("", say("The file is larger than {size} MB.", size=largest // 10**6))
    return decode(content)


def parse(source: str) -> dict[str, Any]:
    """Read TOML. A line that fails only for a loosely typed value is read as if it were quoted."""
    lines = source.split("\n")
    while True:
        try:
            return tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            place = re.search(r"at line (\d+)", str(error))
            number = int(place[1]) if place else len(lines)
            line = lines[number - 1]
            outside_text, quote, rest = line.partition('"')
            if "\xa0" in outside_text and "'" not in outside_text:  # as pasted from a web page
                lines[number - 1] = outside_text.replace("\xa0", " ") + quote + rest
                continue
            if not _LOOSE_VALUE.match(line):
                raise InputError("", _syntax_problem(number, line, str(error))) from None
            # Mend them all at once, unless one might be a line of a long text.
            has_long_text = '"""' in source or "'''" in source
            for index in [number - 1] if has_long_text else range(number - 1, len(lines)):
                lines[index] = _quoted(lines[index], index + 1)
        except (RecursionError, ValueError):
            raise InputError("", say("The file is not a wall file.")) from None


def format_toml(mapping: Mapping[str, Any]) -> str:
    """Nested dictionaries as TOML, with each table's own values before its subtables."""
    return "\n".join(_lines(mapping, "")) + "\n"


def _quoted(line: str, number: int) -> str:
    loose = _LOOSE_VALUE.match(line)
    if loose and "," in loose[2]:
        try:
            read_number(loose[2], loose[1].strip(" \t="))
        except InputError as error:
            problem = say("Line {number}: {problem}", number=number, problem=error.message)
            raise InputError("", problem) from None
    return _LOOSE_VALUE.sub(r'\1"\2"\3', line)


def _syntax_problem(number: int, line: str, reason: str) -> str:
    problem = say(
        "Line {number} cannot be read: {line} ({reason}).",
        number=number,
        line=line.strip()[:80],
        reason=re.sub(r" \(at .*\)$", "", reason)[:200],
    )
    value = line.partition("=")[2].strip()
    if re.search(r"\d,\d", value):
        hint = say("Write decimals with a point, not a comma, and no thousands separator.")
    elif re.search("[“”‘’«»]", value):
        hint = say("Use straight quotes, not typographic ones.")
    elif "\\" in value:
        hint = say("Put text that has backslashes in single quotes.")
    elif re.search("[\u00a0\u2009\u200b\u202f\u2212\u2013]", line):
        hint = say("Retype its special spaces and dashes as plain ones.")
    elif re.match(r"[^\W\d]", value) and value not in ("true", "false"):
        hint = say("Put text in quotes.")
    elif re.match(r"[\d.+-]+\s*[^\d\s.#]", value):
        hint = say("Write the number alone: the units are m, kN, kPa and degrees.")
    else:
        return problem
    return joined([problem, hint], " ")


def _lines(mapping: Mapping[str, Any], parent: str) -> Iterator[str]:
    nested: dict[str, Any] = {}
    for key, value in mapping.items():
        first_row = value[0] if value and isinstance(value, list) else value
        if isinstance(first_row, Mapping):
            nested[f"{parent}{key}"] = value
        else:
            yield f"{key} = {_literal(value)}"
    for path, value in nested.items():
        is_table = isinstance(value, Mapping)
        for entry in [value] if is_table else value:
            yield ""
            yield f"[{path}]" if is_table else f"[[{path}]]"
            yield from _lines(entry, f"{path}.")


def _literal(value: object) -> str:
    if isinstance(value, list):
        entries = [_literal(entry) for entry in value]
        short = f"[{', '.join(entries)}]"
        return short if len(short) < 80 else "[\n" + "".join(f"  {e},\n" for e in entries) + "]"
    return json.dumps(value, ensure_ascii=False)
