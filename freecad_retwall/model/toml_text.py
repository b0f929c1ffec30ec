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
from freecad_retwall.model.toml_mending import mended, unlike_a_path
from freecad_retwall.model.typed_text import decode

LARGEST_FILE = 20_000_000  # bytes; a terrain of 200,000 points takes about half


def read_text(path: str | os.PathLike[str], largest: int = LARGEST_FILE) -> str:
    """A file's text in any accepted encoding. More than `largest` bytes are refused."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(largest + 1)
    except OSError as error:
        raise cannot_read(path, error) from None
    if len(content) > largest:
        raise InputError("", say("The file is larger than {size} MB.", size=largest // 10**6))
    return decode(content, Path(path).name)


def parse(source: str) -> dict[str, Any]:
    """Read TOML as people type it. A line that cannot be read is named, with its likely cause."""
    strict = mended(source)
    try:
        return tomllib.loads(strict)
    except tomllib.TOMLDecodeError as error:
        lines, place = source.split("\n"), re.search(r"\(at line (\d+), column \d+\)$", str(error))
        number = int(place[1]) if place else len(lines)
        raise InputError("", _syntax_problem(number, lines[number - 1], str(error))) from None
    except (RecursionError, ValueError):
        raise InputError("", say("The file is not a wall file.")) from None


def format_toml(mapping: Mapping[str, Any]) -> str:
    """Nested dictionaries as TOML, with each table's own values before its subtables."""
    return "\n".join(_lines(mapping, "")) + "\n"


def _syntax_problem(number: int, line: str, reason: str) -> str:
    problem = say(
        "Line {number} cannot be read: {line} ({reason}).",
        number=number,
        line=line.strip()[:80],
        reason=re.sub(r" \(at .*\)$", "", reason)[:200],
    )
    value = line.partition("=")[2].strip()
    if "\\" in value:
        hint = say("Put text that has backslashes in single quotes.")
    elif re.search(r"\d,\d", value):
        hint = say("Write decimals with a point, not a comma, and no thousands separator.")
    elif re.search("[“”‘’«»]", value):
        hint = say("Use straight quotes, not typographic ones.")
    elif re.search("[\u00a0\u2009\u200b\u202f\u2212\u2013]", line):
        hint = say("Retype its special spaces and dashes as plain ones.")
    elif re.match(r"[^\W\d]", value) and value not in ("true", "false"):
        hint = say("Put text in quotes.")
    elif re.match(r"[\d.+-]+\s*[^\d\s.#]", value):
        hint = say("Write a number alone, in m, kN, kPa or degrees, or in quotes with its unit.")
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
    return unlike_a_path(json.dumps(value, ensure_ascii=False))
