"""The field table: each input is declared once, with its unit, range, default and help.

Validation, the wall file, FreeCAD's properties, the panels, the report and the input reference
all read these declarations.
"""

import dataclasses
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypedDict, Unpack, dataclass_transform

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import quantity_of

Kind = Literal["number", "integer", "flag", "text", "choice", "numbers", "points", "table", "rows"]


@dataclass(frozen=True, kw_only=True)
class Field:
    """One input. A field whose default is None is optional: None means that it is not given."""

    key: str = ""
    kind: Kind
    label: str
    help: str
    default: Any = None
    required: bool = False
    example: Any = None  # what a new row or table starts from, where there is no default
    unit: str = ""
    minimum: float = 0.0  # of a number, or of every number in a list
    maximum: float = 0.0
    choices: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # the coordinates of one point
    table: "type[Table] | None" = None
    most: int = 0  # the longest list, or text, that is accepted
    rare: bool = False  # folded away in the panels
    soil_angle: bool = False  # a value small enough to be radians is refused

    @property
    def quantity(self) -> Quantity:
        """What its numbers measure. The model holds them in that quantity's metric unit."""
        return quantity_of(self.unit)

    @property
    def optional(self) -> bool:
        """Whether it may be left out with nothing taking its place."""
        return self.default is None and not self.required


class Options(TypedDict, total=False):
    """The parts of a `Field` that a declaration may give by keyword."""

    default: Any
    required: bool
    example: Any
    rare: bool
    soil_angle: bool


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Table:
    """A group of inputs, valid from the moment that it exists. Each kind is a frozen dataclass."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, kw_only=True)(cls)

    def __post_init__(self) -> None:
        from freecad_retwall.model.validation import checked  # it imports this module

        for field in fields_of(type(self)):
            object.__setattr__(self, field.key, checked(field, getattr(self, field.key)))
        self.validate()
        for field in fields_of(type(self)):
            value = getattr(self, field.key)
            if field.table is None or value is None:
                continue
            for number, part in enumerate(value if field.kind == "rows" else (value,), 1):
                try:
                    part.validate_in(self)
                except InputError as error:
                    row = f"[{number}]" if field.kind == "rows" else ""
                    raise error.within(field.key + row) from None

    def validate(self) -> None:
        """Refuse values that contradict each other, with an `InputError` named from this table."""

    def validate_in(self, parent: Any) -> None:
        """Refuse values that do not fit the table that holds this one, named from this one."""


_FIELDS: dict[type[Table], tuple[Field, ...]] = {}


def fields_of(table: type[Table]) -> tuple[Field, ...]:
    """A table's inputs in the order of their declaration, inherited ones first."""
    if table not in _FIELDS:
        _FIELDS[table] = tuple(
            dataclasses.replace(entry.metadata["field"], key=entry.name)
            for entry in dataclasses.fields(table)
        )
    return _FIELDS[table]


def text_keys(table: type[Table] = Table) -> set[str]:
    """The keys of free text, in all the tables that derive from this one."""
    derived = table.__subclasses__()
    own = {field.key for each in derived for field in fields_of(each) if field.kind == "text"}
    return own.union(*map(text_keys, derived))


def declare(kind: Kind, label: str, help: str, **details: Any) -> Any:
    """Any input, from the parts of its `Field`. The functions below declare the usual kinds."""
    field = Field(kind=kind, label=say(label), help=say(help), **details)
    # A required field defaults to None too, so that validation names it when it is left out.
    return dataclasses.field(default=field.default, metadata={"field": field})


def number(
    label: str, unit: str, minimum: float, maximum: float, help: str, **options: Unpack[Options]
) -> Any:
    """A finite number in a metric unit, from `minimum` to `maximum` inclusive."""
    return declare("number", label, help, unit=unit, minimum=minimum, maximum=maximum, **options)


def metres(
    label: str, minimum: float, maximum: float, help: str, **options: Unpack[Options]
) -> Any:
    """A length, a level or a coordinate, from `minimum` to `maximum` inclusive."""
    return number(label, "m", minimum, maximum, help, **options)


def integer(label: str, minimum: int, maximum: int, help: str, **options: Unpack[Options]) -> Any:
    """A whole number, from `minimum` to `maximum` inclusive."""
    return declare("integer", label, help, minimum=minimum, maximum=maximum, **options)


def flag(label: str, help: str, *, default: bool = False, rare: bool = False) -> Any:
    """A switch: true or false, and never left undecided."""
    return declare("flag", label, help, default=default, rare=rare)


def text(label: str, help: str, *, default: str = "", rare: bool = False) -> Any:
    """Free text of up to 2000 characters, which is never translated."""
    return declare("text", label, help, default=default, rare=rare, most=2000)


def choice(label: str, choices: tuple[str, ...], help: str, **options: Unpack[Options]) -> Any:
    """The first choice is the default, unless `default` says otherwise."""
    details: dict[str, Any] = {"default": choices[0], **options}
    return declare("choice", label, help, choices=choices, **details)


def numbers(
    label: str, unit: str, minimum: float, maximum: float, help: str, **options: Unpack[Options]
) -> Any:
    """A list of up to 2000 numbers in a metric unit, each within the range."""
    details: dict[str, Any] = {"default": (), "minimum": minimum, "maximum": maximum, **options}
    return declare("numbers", label, help, unit=unit, most=2000, **details)


def points(label: str, columns: tuple[str, ...], help: str, **options: Unpack[Options]) -> Any:
    """A list of points in metres, each with one number per column."""
    details: dict[str, Any] = {"default": (), "minimum": -1e8, "maximum": 1e8, **options}
    return declare("points", label, help, unit="m", columns=columns, most=200_000, **details)


def table(label: str, of: type[Table], help: str, **options: Unpack[Options]) -> Any:
    """A nested table: optional, unless it is required or has a default."""
    return declare("table", label, help, table=of, **options)


def default_table(label: str, of: type[Table], help: str, *, rare: bool = False) -> Any:
    """A nested table that is always there: left out, it holds its own defaults."""
    return table(label, of, help, default=of(), rare=rare)


def rows(label: str, of: type[Table], most: int, help: str, **options: Unpack[Options]) -> Any:
    """A list of up to `most` tables of one kind, empty by default."""
    details: dict[str, Any] = {"default": (), **options}
    return declare("rows", label, help, table=of, most=most, **details)
