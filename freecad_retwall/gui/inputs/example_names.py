"""The examples are written in English; a new model takes its names in its own language."""

from typing import Any

from freecad_retwall.model.fields import Table
from freecad_retwall.model.language import say, translate
from freecad_retwall.model.mapping import AnyTable, walk, with_value


def with_names_in(model: AnyTable, language: str) -> AnyTable:
    """The model with each name translated that the catalogue knows."""
    for path, name in names_of(model).items():
        if (translated := translate(say(name), language)) != name:
            model = with_value(model, path, translated)
    return model


def names_of(model: Table) -> dict[str, Any]:
    """The title, and the names of soils and loads, by path."""
    return {
        path: value
        for path, field, value in walk(model)
        if field.kind == "text" and field.key in ("title", "name") and value
        if not path.startswith("code.")
    }
