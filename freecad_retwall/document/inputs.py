"""From an object to its model."""

from collections.abc import Mapping
from typing import Any

from freecad_retwall.document.placement import position_of
from freecad_retwall.document.properties import bound_properties, existing_slots, read_inputs
from freecad_retwall.model.errors import InputError, RetWallError
from freecad_retwall.model.fields import Table
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import from_mapping, to_mapping
from freecad_retwall.model.wall_file import check_format
from freecad_retwall.structures.structure_type import TYPES

# One edit asks for its model several times, and validating a long path is not free.
_last_read: dict[type[Model], tuple[dict[str, Any], Model]] = {}


def model_of(obj: Any) -> Model:
    """The inputs as the properties hold them now. Bad ones raise an `InputError`."""
    table = table_of(obj)
    inputs = {**read_inputs(obj, table), "position": position_of(obj)}
    if table not in _last_read or _last_read[table][0] != inputs:
        _last_read[table] = inputs, from_mapping(table, inputs)
    return _last_read[table][1]


def table_of(obj: Any, table: type[Model] | None = None) -> type[Model]:
    """The class of the object's model: its proxy's `table`, or one derived from that.

    An object that this RetWall cannot read is refused.
    """
    table = table or getattr(getattr(obj, "Proxy", None), "table", None)
    if table is None or not hasattr(obj, "Format"):
        name = getattr(obj, "Label", repr(obj))
        raise RetWallError(say("{name} is not a RetWall wall, footing or slope.", name=name))
    check_format(obj.Format)
    # Read as the proxy's own table, a further type would be verified without its further parts.
    known = {derived.__name__: derived for derived in TYPES if issubclass(derived, table)}
    if (name := getattr(obj, "TypeName", table.__name__)) not in known:
        raise InputError("", say("{name} is from a newer RetWall.", name=obj.Label))
    return known[name]


def is_readable(obj: Any, table: type[Model] | None = None) -> bool:
    """Whether this RetWall knows the object's format and its type of structure."""
    try:
        return bool(table_of(obj, table))
    except RetWallError:
        return False


def registered_table(model: Model) -> type:
    """The model's class, or the nearest of its bases that has a type of structure."""
    return next(table for table in type(model).__mro__ if table in TYPES)


def expressions_of(obj: Any) -> dict[str, str]:
    """The expression of each input that has one, by its path in the wall file."""
    bound = bound_properties(obj)
    slots = existing_slots(obj, table_of(obj)) if bound else ()
    return {slot.path: bound[slot.name] for slot, _ in slots if slot.name in bound}


def with_inputs(model: Model, inputs: Mapping[str, Any]) -> Model:
    """Tables are merged key by key; rows, and anything else, are replaced. None leaves out."""
    return from_mapping(type(model), _merged(to_mapping(model), inputs)) if inputs else model


def _merged(old: Any, new: Any) -> Any:
    if isinstance(new, Table) or not isinstance(new, Mapping) or not isinstance(old, Mapping):
        return new
    return {**old, **{key: _merged(old.get(key), value) for key, value in new.items()}}
