"""The kinds of model, by the wall file's `kind`."""

import re

from freecad_retwall.model.fields import Field
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.validation import checked
from freecad_retwall.model.wall import Wall

Model = Wall | SpreadFooting | Slope
KINDS: dict[str, type[Model]] = {"wall": Wall, "footing": SpreadFooting, "slope": Slope}


def add_kind(table: type[Model]) -> None:
    """Let the wall file hold a table that has no kind yet: `ShelfWall` becomes "shelf-wall"."""
    kind = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", table.__name__).lower()
    if table not in KINDS.values() and KINDS.setdefault(kind, table) is not table:
        raise ValueError(f"Another table already has the kind {kind}.")


def kind_of(model: Model) -> str:
    """The kind of the model's own table, or else of the nearest one that it derives from."""
    kinds: dict[type, str] = {table: kind for kind, table in KINDS.items()}
    return next(kinds[table] for table in type(model).__mro__ if table in kinds)


def table_of(kind: object) -> type[Model]:
    """The table that a typed `kind` names. None means a wall, and an unknown one is refused."""
    field = Field(key="kind", kind="choice", label="", help="", default="wall", choices=(*KINDS,))
    return KINDS[checked(field, kind)]
