"""An input's path, such as `backfill[2].cohesion`, as errors and the section drawing name it."""

import re
from collections.abc import Iterator

from freecad_retwall.model.fields import Field, Table, fields_of
from freecad_retwall.model.language import joined, say

_STEP = re.compile(r"\[(\d+)\]|([^.\[\]]+)")


def steps_of(path: str) -> list[str | int]:
    """Keys, and row indices from 0."""
    return [int(row) - 1 if row else key for row, key in _STEP.findall(path)]


def child(parent: str, key: str) -> str:
    """The path of a key in a table. The model's own path is empty."""
    return f"{parent}.{key}" if parent else key


def is_within(path: str, parent: str) -> bool:
    """Whether `path` is `parent` itself or lies anywhere under it."""
    return not parent or path == parent or path.startswith((f"{parent}.", f"{parent}["))


def field_at(table: type[Table], path: str) -> Field | None:
    """The last field that the path reaches; None if its first key is unknown."""
    last = [field for field in _follow(table, path) if not isinstance(field, int)]
    return last[-1] if last else None


def label_of(table: type[Table], path: str) -> str:
    """The path in the words of the forms: Backfill, row 2, Cohesion."""
    return joined(
        [
            say("row {number}", number=step + 1) if isinstance(step, int) else step.label
            for step in _follow(table, path)
        ]
    )


def _follow(table: type[Table] | None, path: str) -> Iterator[Field | int]:
    for step in steps_of(path):
        if isinstance(step, int):
            yield step
            if table is None:  # the next index is a point's coordinate
                return
            continue
        field = next((f for f in fields_of(table) if f.key == step), None) if table else None
        if field is None:
            return
        yield field
        table = field.table
