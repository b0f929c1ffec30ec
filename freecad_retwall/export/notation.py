"""Numbers as the drawings and the bar schedule write them: bare, since a note gives the units."""

from collections.abc import Iterable

from freecad_retwall.model.language import say
from freecad_retwall.units.formatting import NOTHING, fixed
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import LENGTH, NUMBER, SMALL_LENGTH


def bare(amount: float, quantity: Quantity = NUMBER, decimals: int | None = None) -> str:
    """Without its unit, in signs that every CAD font has. `decimals` are of the metric unit."""
    places = quantity.decimals_for(quantity.decimals if decimals is None else decimals)
    return fixed(quantity.shown(amount), places).replace("−", "-").replace("∞", NOTHING)


def bar_size(length: float) -> str:
    """A diameter, spacing, leg or lap, given in m, in the unit of bars."""
    return bare(length, SMALL_LENGTH)


def level_text(level: float) -> str:
    """A level, given in m, to the millimetre and always with a sign."""
    size = bare(abs(level), LENGTH, 3)
    return ("±" if float(size) == 0 else "+" if level > 0 else "-") + size


def with_unit(label: str, quantity: Quantity) -> str:
    """The heading of a column or an axis."""
    unit = quantity.unit.symbol
    return say("{label} ({unit})", label=label, unit=unit) if unit else label


def ranges(numbers: Iterable[int], through: str = "–", separator: str = ", ") -> str:
    """Such as 1–3, 7."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return separator.join(through.join(map(str, run)) for run in runs)
