"""What a type of wall lets sizing change, and the sections that may then be built. In metres."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from freecad_retwall.mechanics.arrays import Array, Mask
from freecad_retwall.model.path import SectionType
from freecad_retwall.model.wall import Wall

Dimensions = tuple[float, ...]  # of one section; an array of `sections` has such a row for each
Named = TypeVar("Named", bound=Dimensions)
Steps = NDArray[np.int64]  # a row for each section: which value of each dimension it has
SLACK = 1e-6


@dataclass(frozen=True)
class Limits:
    """`behind` and `in_front` are from the front edge of the wall's top."""

    behind: float
    in_front: float
    least_width: float
    width: float
    stem_thickness: float

    def admit(self, in_front: Array, behind: Array, thickness: Array) -> Mask:
        """Which of the sections that have these reaches keep within them."""
        admitted: Mask = (
            (behind <= self.behind + SLACK)
            & (in_front <= self.in_front + SLACK)
            & (thickness <= self.stem_thickness + SLACK)
            & (in_front + behind >= self.least_width - SLACK)
            & (in_front + behind <= self.width + SLACK)
        )
        return admitted


@dataclass(frozen=True)
class Candidates:
    """Every section that may be tried."""

    variables: "Variables[Any]"
    values: tuple[tuple[float, ...], ...]  # of each dimension, rising
    limits: Limits

    @cached_property
    def counts(self) -> Steps:
        """How many values each dimension has."""
        return np.array([len(values) for values in self.values], dtype=np.int64)

    def sections(self, steps: Steps) -> Array:
        """The dimensions of each row of steps that keeps within the limits."""
        rows = np.column_stack([np.take(v, at) for v, at in zip(self.values, steps.T, strict=True)])
        return np.asarray(rows[self.limits.admit(*self.variables.reaches(rows))])

    def nearest(self, dimensions: Dimensions) -> Steps:
        """The steps of the candidate that is most like a section."""
        pairs = zip(self.values, dimensions, strict=True)
        return np.array([np.abs(np.subtract(v, wanted)).argmin() for v, wanted in pairs], np.int64)


@dataclass(frozen=True)
class Variables(ABC, Generic[Named]):
    """The dimensions of a section that some panels of a wall are to share."""

    named: ClassVar[Callable[..., Dimensions]]  # makes the type's own tuple from its numbers
    near: ClassVar[Dimensions]  # for each dimension, the steps that make a small change
    wall: Wall
    lead: Wall  # the tallest of those panels, as it is now
    present: SectionType  # its section type

    @abstractmethod
    def of(self, section: Wall) -> Named:
        """Those that a section has now."""

    @abstractmethod
    def kept(self) -> Hashable:
        """What stays as it is. Panels share a section only where this is the same."""

    @abstractmethod
    def grid(self) -> Candidates:
        """Within the user's limits and locks."""

    @abstractmethod
    def first_guess(self) -> Named:
        """The usual proportions, so that the answer does not depend on what was typed."""

    @abstractmethod
    def second_search(
        self, grid: Candidates, best: Named | None, binding: set[str]
    ) -> tuple[Candidates, Named] | None:
        """A further grid and its start, if one may help with the checks that bind the best."""

    @abstractmethod
    def reaches(self, sections: Array) -> tuple[Array, Array, Array]:
        """From the top's front edge to the front and to the back, and the stem's thickness."""

    @abstractmethod
    def steel_terms(self, sections: Array, height: float) -> Array:
        """Columns in which the logarithm of the steel's mass changes about equally fast."""

    @abstractmethod
    def steel_jumps(self, first: Array, second: Array) -> Array:
        """For each pair, the covariance of that logarithm from members that have the same bars."""

    @abstractmethod
    def section_type(self, sizes: Named) -> SectionType:
        """What gives a panel on a path these dimensions."""

    @abstractmethod
    def straight_wall(self, sizes: Named) -> Wall:
        """The wall with these dimensions, at its own height."""

    @abstractmethod
    def allows(self, grid: Candidates, sections: Array) -> bool:
        """Whether all keep to each dimension's own bounds, whatever the steps."""

    @abstractmethod
    def limits_reached(self, grid: Candidates, sizes: Named) -> dict[str, bool]:
        """By its name in a sentence, whether each of its bounds and locks holds a section back."""

    @abstractmethod
    def compared(self, sizes: Named) -> list[tuple[str, float, float]]:
        """The label of each dimension, with its size in the lead and in this section."""
