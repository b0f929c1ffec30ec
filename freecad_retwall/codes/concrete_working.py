"""What a code's rules for concrete are given and what they give back, in m, kN and kPa."""

from dataclasses import replace
from typing import Any, NamedTuple

from freecad_retwall.mechanics.arrays import Array, Indices, Mask, Numbers
from freecad_retwall.mechanics.working import Basis, Value, Working, value_at
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Amount, Quantity
from freecad_retwall.units.quantities import FORCE_PER_LENGTH, MOMENT_PER_LENGTH

ULTIMATE = "ultimate"  # the combinations for strength: unfactored under allowable stresses
NORMAL = ("normal", say("Axial force, positive in compression"), "N")
NEUTRAL_AXIS = say("Depth of the neutral axis, at which concrete and steel balance N")


class Worksheet(Working):
    """A working that can quote another, and whose words can differ from case to case."""

    def __init__(self, basis: Basis = "") -> None:
        super().__init__()
        self.basis = basis
        self._rewordings: list[tuple[str, Mask, dict[str, Any]]] = []

    def rated(
        self, key: str, label: str, symbol: str, amounts: Amount, quantity: Quantity, how: str = ""
    ) -> Amount:
        """As `add`, for a force or a stress, which is design or characteristic as the sheet is."""
        return self.add(key, label, symbol, amounts, quantity, how, self.basis)

    def actions(self, normal: Array, moment: Array) -> None:
        """Note N and M, per metre of wall."""
        self.rated(*NORMAL, normal, FORCE_PER_LENGTH)
        self.rated("moment", say("Bending moment"), "M", moment, MOMENT_PER_LENGTH)

    def quote(self, other: "Worksheet", *keys: str) -> "Worksheet":
        """Go on with these lines of another sheet, or with all of them."""
        self._lines += [line for line in other._lines if not keys or line[0] in keys]
        self._rewordings += other._rewordings
        return self

    def reword(self, key: str, where: Mask, **words: str) -> None:
        """Give a line another `label` or `formula` in some cases. The last one given prevails."""
        self._rewordings.append((key, where, words))

    def at(self, *index: int) -> tuple[Value, ...]:
        """The lines of one case, in its own words."""
        own = {key: words for key, where, words in self._rewordings if value_at(where, *index)}
        lines = super().at(*index)
        return tuple(replace(line, **own[line.key]) if line.key in own else line for line in lines)


class Assessment(NamedTuple):
    """A demand and its resistance in every case, with the working that gave them."""

    work: Worksheet
    demand: Numbers
    resistance: Numbers  # negative where the axial force alone is too much
    quantity: Quantity


# By subject and state. The state is empty for a rule that no combination enters.
Assessments = dict[tuple[str, str], Assessment]


class Effects(NamedTuple):
    """Combinations × sections, per metre of wall. Axial force is positive in compression."""

    rows: Indices  # among the wall's combinations
    normal: Array
    shear: Array
    moment: Array


class Cut(NamedTuple):
    """Sections one metre wide, with the steel on the face that a positive moment stretches."""

    thickness: Array
    depth: Array
    area: Array  # of the steel that counts
    provided: Array
    diameter: Array
    spacing: Array
    stretched: Mask  # in any combination for strength
    counted: Worksheet  # the lines from `provided` to `area`


class Punch(NamedTuple):
    """A slab under a concentrated load."""

    force: float
    outline: float  # the loaded area's perimeter
    width: float  # the loaded area's size
    to_edge: float  # from its centre to the nearest free edge
    to_end: float  # and to the panel's end
    depth: float
    steel: tuple[float, float]  # each way, on the stretched face
    moment: float = 0.0
    links: float = 0.0  # ρw
