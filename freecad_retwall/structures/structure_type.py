"""What a type of structure must tell the rest of the program, and how it makes itself known."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model.kinds import Model, add_kind
from freecad_retwall.model.structure import Structure
from freecad_retwall.structures.assembly import Assembly

Inputs = TypeVar("Inputs", bound=Structure)
Kind = TypeVar("Kind", bound="type[StructureType[Any]]")
TYPES: dict[type, "type[StructureType[Any]]"] = {}  # by the table of inputs


class StructureType(ABC, Generic[Inputs]):
    """One model, seen as a structure of its type."""

    main_roles: tuple[str, ...]  # of the parts that the checks of the whole section belong to

    def __init__(self, model: Inputs) -> None:
        self.model = model

    @property
    @abstractmethod
    def name(self) -> str:
        """What a model with no title is called."""

    @abstractmethod
    def assembly(self) -> Assembly:
        """The finished section."""

    @abstractmethod
    def bodies(self) -> tuple[Body, ...]:
        """The solids of the structure and of the ground around it."""


def register(inputs: type[Model]) -> Callable[[Kind], Kind]:
    """Makes a class the type of every model of this table, and of the tables derived from it.

    A new table becomes a `kind` of the wall file.
    """

    def registered(kind: Kind) -> Kind:
        add_kind(inputs)
        TYPES[inputs] = kind
        return kind

    return registered


def as_registered(model: Model) -> StructureType[Any]:
    """The model as the type of its table. Outside this package, ask `registry.structure_of`."""
    return next(TYPES[table] for table in type(model).__mro__ if table in TYPES)(model)
