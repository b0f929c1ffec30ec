"""Property sets."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.units import MEASURES, own_unit
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import NUMBER

Single = bool | int | float | str
# STEP allows about 32,000 bytes in a string, and escapes a character with up to sixteen.
_CHUNK = 2000


@dataclass(frozen=True)
class Property:
    """A tuple is written as a list. What is None, empty or not finite is left out."""

    name: str
    value: Single | tuple[Single, ...] | None
    quantity: Quantity = NUMBER  # its numbers are in the calculation's units
    note: str = ""
    measure: str = ""  # where a standard set prescribes one


def label(name: str, value: str | None) -> Property:
    """A short text, such as a name, as against a sentence."""
    return Property(name, value, measure="IfcLabel")


def long_text(name: str, text: str) -> Property:
    """A text of any length, as a list of pieces to be joined again."""
    return Property(name, tuple(text[at : at + _CHUNK] for at in range(0, len(text), _CHUNK)))


def number(name: str, value: float, quantity: Quantity = NUMBER, note: str = "") -> Property:
    """A real number, even when it is given as a whole one."""
    return Property(name, float(value), quantity, note)


def add_properties(
    file: ExchangeFile, owner: Entity, name: str, properties: Iterable[Property], note: str = ""
) -> Entity | None:
    """Give `owner` a property set, which others may then share."""
    members = entities_of(file, properties)
    if not members:
        return None
    key = f"{owner.GlobalId}/{name}"
    made = file.rooted("IfcPropertySet", key, name, note, HasProperties=members)
    file.relate("IfcRelDefinesByProperties", made, owner)
    return made


def entities_of(file: ExchangeFile, properties: Iterable[Property]) -> list[Entity]:
    """Names are unique in a set, so a repeated one is numbered."""
    members: list[Entity] = []
    counts: dict[str, int] = {}
    for entry in properties:
        values = entry.value if isinstance(entry.value, tuple) else (entry.value,)
        if not values or not all(map(_is_given, values)):
            continue
        count = counts[entry.name] = counts.get(entry.name, 0) + 1
        name = entry.name if count == 1 else f"{entry.name} ({count})"
        members.append(_property(file, name, entry))
    return members


def _is_given(value: Single | None) -> bool:
    return math.isfinite(value) if isinstance(value, float) else value not in (None, "")


def _property(file: ExchangeFile, name: str, entry: Property) -> Entity:
    symbol, note = entry.quantity.metric.symbol, entry.note
    unit = own_unit(file, symbol)
    if unit is not None:
        note = say("{label} [{unit}]", label=note or name, unit=symbol)
    head = (file.label(name), file.text(note) or None)
    if isinstance(entry.value, tuple):
        values = [file.create(*_measured(file, value, entry)) for value in entry.value]
        return file.create("IfcPropertyListValue", *head, values, unit)
    measured = _measured(file, entry.value, entry)
    return file.shared(
        (head, measured, symbol),
        lambda: file.create("IfcPropertySingleValue", *head, file.create(*measured), unit),
    )


def _measured(file: ExchangeFile, value: object, entry: Property) -> tuple[str, Single]:
    if isinstance(value, bool):
        return "IfcBoolean", value
    if isinstance(value, str):
        text = file.label(value) if entry.measure else file.text(value)
        return entry.measure or "IfcText", text
    if isinstance(value, int) and entry.quantity is NUMBER:
        return "IfcInteger", value
    if not isinstance(value, int | float):
        raise TypeError(f"{entry.name} is a {type(value).__name__}")
    measure = MEASURES.get(entry.quantity.metric.symbol)
    amount = value if measure else entry.quantity.to_metric(value)
    return entry.measure or measure or "IfcReal", float(f"{amount:.12g}") + 0.0
