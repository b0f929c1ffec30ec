"""The inputs as property sets: one to read, and one that holds the wall file to import."""

from collections.abc import Iterator
from typing import Any

from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.properties import Property, add_properties, label, long_text
from freecad_retwall.model.fields import Field, Table
from freecad_retwall.model.kinds import Model, kind_of
from freecad_retwall.model.language import joined
from freecad_retwall.model.mapping import fingerprint, walk
from freecad_retwall.model.wall_file import model_to_text

SOURCE_SET, INPUTS_SET = "RetWall_Source", "RetWall_Inputs"
WALL_FILE = "WallFile"
_MOST_POINTS = 500  # a longer list, such as a terrain, is in the wall file only


def add_inputs(file: ExchangeFile, owner: Entity, model: Model) -> Entity:
    """Gives the readable set, for the model's main elements to share."""
    source = [
        label("Kind", kind_of(model)),
        label("Fingerprint", fingerprint(model)),
        long_text(WALL_FILE, model_to_text(model)),
    ]
    add_properties(file, owner, SOURCE_SET, source)
    return add_properties(file, owner, INPUTS_SET, inputs_of(model))


def inputs_of(table: Table) -> Iterator[Property]:
    """Each input that is given, named by its path in the wall file."""
    for path, field, value in walk(table):
        if value is not None:
            yield from _properties(path, field, value)


def _properties(path: str, field: Field, value: Any) -> Iterator[Property]:
    match field.kind:
        case "number":
            yield Property(path, field.quantity.from_metric(value), field.quantity, field.label)
        case "numbers":
            values = tuple(map(field.quantity.from_metric, value))
            yield Property(path, values, field.quantity, field.label)
        case "points" if len(value) <= _MOST_POINTS:
            kind = float if field.unit else int  # with no unit, they number other points
            for index, column in enumerate(field.columns):
                values, note = tuple(kind(at[index]) for at in value), joined([field.label, column])
                yield Property(f"{path}.{column}", values, field.quantity, note)
        case "choice":
            yield Property(path, value, note=field.label, measure="IfcLabel")
        case "integer" | "flag" | "text":
            yield Property(path, value, note=field.label)
