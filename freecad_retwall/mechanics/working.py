"""The lines of a calculation. They are the calculation itself, so no formula is computed twice."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from freecad_retwall.mechanics.arrays import Mask, Numbers
from freecad_retwall.units.measures import Amount, Quantity
from freecad_retwall.units.quantities import NUMBER

Basis = Literal["design", "characteristic", ""]


@dataclass(frozen=True)
class Value:
    """One line of working, in the order in which a checker follows it."""

    key: str  # in the JSON result; never renamed
    label: str
    symbol: str
    si_value: float
    quantity: Quantity = NUMBER
    formula: str = ""  # in the symbols of earlier lines
    basis: Basis = ""

    @property
    def value(self) -> float:
        """In `unit`, as in the JSON result."""
        return self.quantity.to_metric(self.si_value)

    @property
    def unit(self) -> str:
        """The metric unit of `value`."""
        return self.quantity.metric.symbol


class Working:
    """A calculation on arrays, noted line by line as it goes. Any one case can then be shown."""

    def __init__(self, basis: Basis = "") -> None:
        self.basis = basis
        self._lines: list[tuple[Any, ...]] = []
        self._rewordings: list[tuple[str, Mask, dict[str, Any]]] = []

    def add(
        self,
        key: str,
        label: str,
        symbol: str,
        amounts: Amount,
        quantity: Quantity = NUMBER,
        formula: str = "",
        basis: Basis = "",
        where: Mask | bool = True,
    ) -> Amount:
        """Note a line, shown in the cases `where` it counts, and give its amounts back."""
        self._lines.append((key, label, symbol, amounts, quantity, formula, basis, where))
        return amounts

    def design(
        self,
        key: str,
        label: str,
        symbol: str,
        amounts: Amount,
        quantity: Quantity = NUMBER,
        formula: str = "",
        where: Mask | bool = True,
    ) -> Amount:
        """As `add`, for a design value."""
        return self.add(key, label, symbol, amounts, quantity, formula, "design", where)

    def rated(
        self, key: str, label: str, symbol: str, amounts: Amount, quantity: Quantity, how: str = ""
    ) -> Amount:
        """As `add`, for a force or a stress, which is design or characteristic as the whole is."""
        return self.add(key, label, symbol, amounts, quantity, how, self.basis)

    def quote(self, other: "Working", *keys: str) -> "Working":
        """Go on with these lines of another working, or with all of them."""
        self._lines += [line for line in other._lines if not keys or line[0] in keys]
        self._rewordings += other._rewordings
        return self

    def reword(self, key: str, where: Mask, **words: str) -> None:
        """Give a line another `label` or `formula` in some cases. The last one given prevails."""
        self._rewordings.append((key, where, words))

    def at(self, *index: int) -> tuple[Value, ...]:
        """The lines of one case, in its own words."""
        own = {key: words for key, where, words in self._rewordings if value_at(where, *index)}
        lines = (
            Value(key, label, symbol, value_at(amounts, *index), quantity, formula, basis)
            for key, label, symbol, amounts, quantity, formula, basis, where in self._lines
            if where is True or value_at(where, *index)
        )
        return tuple(replace(line, **own[line.key]) if line.key in own else line for line in lines)


def value_at(values: Numbers | Mask, *index: int) -> float:
    """One case of numbers that broadcast over all the cases."""
    if isinstance(values, np.ndarray) and values.ndim:
        places = zip(index[-values.ndim :], values.shape, strict=True)
        return float(values[tuple(place if size > 1 else 0 for place, size in places)]) + 0.0
    return float(values) + 0.0
