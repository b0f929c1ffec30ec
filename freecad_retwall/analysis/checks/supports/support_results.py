"""What piles and anchors carry, for their tables and the IFC."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.mechanics.working import Value, Working
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Amount
from freecad_retwall.units.quantities import FORCE

Lines = tuple[Value, ...]


def add_resistance(work: Working, force: Amount, formula: str) -> Amount:
    """Note the last line of a pile's or an anchor's working, in kN, and give it back."""
    return work.design("resistance", say("Design resistance"), "R_d", force, FORCE, formula)


def support_check(
    code: DesignCode, part: str, name: str, demand: str, lines: Lines, **fields: Any
) -> Check:
    """Of a "pile" or an "anchor": the line whose key is `demand`, against the last line."""
    load, clause = next(line for line in lines if line.key == demand), code.clause(name, part=part)
    return Check.of(load, lines[-1], name=name, clause=clause, part=part, values=lines, **fields)


@dataclass(frozen=True)
class SupportRow:
    """Among a section's details: one pile or one anchor of a row, with its own checks by name."""

    part: str  # pile or anchor
    row: int  # from 1
    checks: Mapping[str, Check]
    moment: float = 0.0  # a pile's largest in any ultimate combination, kNm

    @property
    def utilisation(self) -> float:
        """The highest of its checks."""
        return max(check.utilisation for check in self.checks.values())

    def demand(self, name: str) -> float | None:
        """That of a check, such as "tension" for `pile_tension`; None if the row has no such."""
        check = self.checks.get(f"{self.part}_{name}")
        return check.si_demand if check else None

    def resistance(self, name: str) -> float | None:
        """Likewise."""
        check = self.checks.get(f"{self.part}_{name}")
        return check.si_resistance if check else None
