"""Tables to and from nested dictionaries, which every store goes through: file, document, IFC."""

import dataclasses
import hashlib
import json
import re
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any, TypeVar

from freecad_retwall.model.errors import InputError, named_from
from freecad_retwall.model.fields import Field, Table, fields_of
from freecad_retwall.model.key_hints import unknown_key
from freecad_retwall.model.language import say
from freecad_retwall.model.typed_text import read_flag, read_number
from freecad_retwall.model.validation import normalised

AnyTable = TypeVar("AnyTable", bound=Table)


def from_mapping(table: type[AnyTable], mapping: object) -> AnyTable:
    """Build a table. Keys may be in any letter case, and numbers may be text."""
    return _table(table, mapping, table)


def to_mapping(table: Table, *, defaults: bool = True) -> dict[str, Any]:
    """Plain dictionaries and lists. What is not given is left out; so are defaults, on request."""
    mapping: dict[str, Any] = {}
    for field in fields_of(type(table)):
        value = getattr(table, field.key)
        if value is None or (value == field.default and (not defaults or value == ())):
            continue
        match field.kind:
            case "table":
                value = to_mapping(value, defaults=defaults)
            case "rows":
                value = [to_mapping(row, defaults=defaults) for row in value]
            case "numbers":
                value = list(value)
            case "points":
                value = [list(point) for point in value]
        mapping[field.key] = value
    return mapping


def fingerprint(table: Table) -> str:
    """Twelve hexadecimal digits that change with any input, but not with unit round-off."""
    # Defaults are left out so that a field added by a later release changes no fingerprint.
    exact = json.dumps([type(table).__name__, to_mapping(table, defaults=False)])
    rounded = json.loads(exact, parse_float=lambda digits: round(float(digits), 9) + 0.0)
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:12]


def walk(table: Table, parent: str = "") -> Iterator[tuple[str, Field, Any]]:
    """The path, field and value of every input that is not itself a table. Rows count from 1."""
    for field in fields_of(type(table)):
        path, value = f"{parent}{field.key}", getattr(table, field.key)
        if field.kind == "rows":
            for number, row in enumerate(value, 1):
                yield from walk(row, f"{path}[{number}].")
        elif field.kind != "table":
            yield path, field, value
        elif value is not None:
            yield from walk(value, f"{path}.")


def with_value(table: AnyTable, path: str, value: object) -> AnyTable:
    """A copy with the input at `path`, such as `backfill[1].cohesion`, changed."""
    head, _, rest = path.partition(".")
    row = re.fullmatch(r"(.+)\[(\d{1,6})\]", head)
    field = _field_named(type(table), row[1] if row else head, type(table))
    current = getattr(table, field.key)
    with named_from(head):
        if row and field.kind == "rows" and 1 <= int(row[2]) <= len(current):
            index = int(row[2]) - 1
            changed = with_value(current[index], rest, value) if rest else value
            value = (*current[:index], changed, *current[index + 1 :])
        elif rest and not row and isinstance(current, Table):
            value = with_value(current, rest, value)
        elif rest or row:
            raise InputError("", say("is not part of this model."))
    return dataclasses.replace(table, **{field.key: value})


def _table(table: type[AnyTable], mapping: object, root: type[Table]) -> AnyTable:
    if not isinstance(mapping, Mapping):
        raise InputError("", say("must be a table of keys and values."))
    values: dict[str, object] = {}
    for key, value in mapping.items():
        field = _field_named(table, str(key), root)
        if field.key in values:
            raise InputError(field.key, say("is given twice."))
        values[field.key] = _read(field, value, root)
    return table(**values)


def _field_named(table: type[Table], key: str, root: type[Table]) -> Field:
    fields = fields_of(table)
    for field in fields:
        if field.key == key:
            return field
    for field in fields:
        if normalised(field.key) == normalised(key):
            return field
    raise InputError(key[:100], unknown_key(key, table, root))


def _read(field: Field, value: object, root: type[Table]) -> object:
    if field.table is not None and value is not None:
        if field.kind == "table":
            return _nested(field.table, value, field.key, root)
        entries = value if isinstance(value, list | tuple) else [value]
        if len(entries) > field.most:
            return entries  # validation refuses the count before any row is read
        return [
            _nested(field.table, entry, f"{field.key}[{number}]", root)
            for number, entry in enumerate(entries, 1)
        ]
    if field.kind in ("number", "integer", "numbers", "points"):
        return _numbers(field, value, depth=2)
    if field.kind == "flag" and isinstance(value, str):
        return read_flag(value, field.key)
    if field.kind == "text" and (
        isinstance(value, date) or (type(value) is int and abs(value) < 1e100)
    ):
        return str(value)
    return value


def _numbers(field: Field, value: object, depth: int) -> object:
    if isinstance(value, str):
        return read_number(value, field.key, field.unit)
    if depth and isinstance(value, list | tuple):
        return [_numbers(field, entry, depth - 1) for entry in value]
    return value


def _nested(table: type[Table], mapping: object, path: str, root: type[Table]) -> Table:
    with named_from(path):
        return mapping if isinstance(mapping, table) else _table(table, mapping, root)
