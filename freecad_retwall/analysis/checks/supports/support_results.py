"""What piles and anchors carry, for their sections, the 3D view, the drawing and the IFC."""

from dataclasses import dataclass

from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Amount
from freecad_retwall.units.quantities import FORCE


def add_resistance(work: Working, force: Amount, formula: str) -> Amount:
    """Note the last line of a pile's or an anchor's working, in kN, and give it back."""
    return work.design("resistance", say("Design resistance"), "R_d", force, FORCE, formula)


@dataclass(frozen=True, kw_only=True, eq=False)
class PileRowResult:
    """One pile of a row, in kN and kNm. Arrays have one entry for each combination of the wall."""

    row: int  # from 1
    axial: Array  # at the head; positive in compression
    shear: Array  # at the head, across the axis; positive toward the toe
    head_moment: Array  # from the cap on the pile; positive when it overturns
    moment: Array  # the largest along the pile, unsigned
    compression: float  # the design loads and resistances that govern each check
    compression_resistance: float
    tension: float  # 0 where the pile is never pulled
    tension_resistance: float
    lateral: float
    lateral_resistance: float
    design_moment: float  # the largest in any ultimate combination
    yield_moment: float  # that Broms's check relies on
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
