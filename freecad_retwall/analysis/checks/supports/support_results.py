"""What piles and anchors carry, for their sections, the 3D view, the drawing and the IFC."""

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


@dataclass(frozen=True, kw_only=True)
class PileRowResult:
    """One pile of a row, in kN and kNm."""

    row: int  # from 1
    compression: float  # the design loads and resistances that govern each check
    compression_resistance: float
    tension: float  # 0 where the pile is never pulled
    tension_resistance: float
    lateral: float
    lateral_resistance: float
    design_moment: float  # the largest in any ultimate combination
    utilisation: float  # the highest of the row's checks


@dataclass(frozen=True)
class PileResults:
    """Among a section's details, where it stands on piles."""

    rows: tuple[PileRowResult, ...]


@dataclass(frozen=True, kw_only=True)
class AnchorRowResult:
    """One anchor of a row, in kN and m."""

    row: int  # from 1
    lock_off_load: float
    design_load: float
    pull_out_resistance: float  # design
    tendon_resistance: float  # design
    least_free_length: float  # to clear the active wedge, in an earthquake too
    utilisation: float  # the highest of the row's checks


@dataclass(frozen=True)
class AnchorResults:
    """Among a section's details, where it is anchored."""

    rows: tuple[AnchorRowResult, ...]
