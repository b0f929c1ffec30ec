"""A model while it is being edited, when it need not be valid."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from freecad_retwall.gui.inputs.notation import Unreadable
from freecad_retwall.gui.inputs.paths import child, field_at, is_within, steps_of
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Field, Table, fields_of
from freecad_retwall.model.mapping import from_mapping, to_mapping

_MOST_COMPLETIONS = 12


class Draft:
    """The wall file's nested dictionaries, in which a value may be missing or `Unreadable`."""

    def __init__(self, table: type[Table], values: Mapping[str, Any]) -> None:
        self.table = table
        self.values = _plain(values)

    def get(self, path: str) -> Any:
        """The value at a path; None also where its table or its row is missing."""
        value: Any = self.values
        for step in steps_of(path):
            try:
                value = value[step]
            except (KeyError, IndexError, TypeError):
                return None
        return value

    def set(self, path: str, value: object) -> None:
        """Put a value, unchecked, into a table or row that exists. None leaves a key out."""
        *parents, last = steps_of(path)
        holder: Any = self.values
        for step in parents:
            holder = holder[step]
        if value is None and isinstance(holder, dict):
            holder.pop(last, None)
        else:
            holder[last] = value

    def count_set(self, fields: Sequence[Field], path: str) -> int:
        """How many of these fields of the table at `path` are given, and not at their defaults."""
        values = self.get(path) or {}
        return sum(_given(values.get(f.key)) not in (None, [], _given(f.default)) for f in fields)

    def read(self) -> tuple[Any, list[InputError]]:
        """The model, or None and what stands in its way."""
        if problems := list(_unreadable(self.values, "")):
            return None, problems
        try:
            return from_mapping(self.table, self.values), []
        except InputError as error:
            return None, [error]

    def complete(self, parent: str) -> None:
        """Give its example to each input under `parent` that the model says it lacks."""
        for _ in range(_MOST_COMPLETIONS):
            path = next((problem.field for problem in self.read()[1]), "")
            field = field_at(self.table, path)
            if not field or not is_within(path, parent) or self.get(path) not in (None, []):
                return
            self.set(path, example_of(field))


def blank(table: type[Table]) -> dict[str, Any]:
    """A table's defaults and nothing else: pasted rows must hold no invented value."""
    return {
        field.key: _plain(field.default)
        for field in fields_of(table)
        if field.default not in (None, ())
    }


def starter(table: type[Table]) -> dict[str, Any]:
    """What a table that is switched on, or a row that is added, starts from."""
    return blank(table) | {
        field.key: example_of(field)
        for field in fields_of(table)
        if field.required or (field.example is not None and not field.optional and not field.rare)
    }


def example_of(field: Field) -> Any:
    """A value to start a field from; for a list of rows, one row."""
    if field.table is None or field.example is not None:
        return _plain(field.example)
    return [starter(field.table)] if field.kind == "rows" else starter(field.table)


def _given(value: object) -> Any:
    """Without a table's empty lists, which a document states and a wall file leaves out."""
    plain = _plain(value)
    return {k: v for k, v in plain.items() if v != []} if isinstance(plain, dict) else plain


def _plain(value: object) -> Any:
    if isinstance(value, Table):
        return to_mapping(value)
    if isinstance(value, Mapping):
        return {key: _plain(entry) for key, entry in value.items() if entry is not None}
    return [_plain(entry) for entry in value] if isinstance(value, tuple | list) else value


def _unreadable(value: object, path: str) -> Iterator[InputError]:
    if isinstance(value, Unreadable):
        yield InputError(path, value.problem)
    elif isinstance(value, dict):
        for key, entry in value.items():
            yield from _unreadable(entry, child(path, key))
    elif isinstance(value, list):
        for number, entry in enumerate(value, 1):
            if not isinstance(entry, float):
                yield from _unreadable(entry, f"{path}[{number}]")
