"""The load on each pile under the rigid footing, in every combination."""

from dataclasses import dataclass
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.mechanics.broms import moment_below
from freecad_retwall.mechanics.pile_cap import cap_reaction, head_actions
from freecad_retwall.model.language import say

if TYPE_CHECKING:
    from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround


@dataclass(frozen=True, eq=False)
class PileLoads:
    """On one pile of a row, in kN and kNm, with one entry for each combination."""

    row: int  # from 1
    axial: Array  # at the head; positive in compression
    shear: Array  # at the head, across the axis; positive toward the toe
    head_moment: Array  # from the cap on the pile; positive when it overturns
    moment: Array  # the largest along the pile, unsigned


# A loading cannot be a key, but each has a fill of its own.
_KNOWN: WeakKeyDictionary[FillStates, tuple[PileLoads, ...]] = WeakKeyDictionary()


def pile_loads(loading: Loading) -> tuple[PileLoads, ...]:
    """The piles carry everything: the ground under and in front of the footing takes no share."""
    if not loading.assembly.piles:
        return ()
    if loading.fill not in _KNOWN:
        _KNOWN[loading.fill] = _shared_out(loading)
    return _KNOWN[loading.fill]


def _shared_out(loading: Loading) -> tuple[PileLoads, ...]:
    # Imported late, so that a wall with no piles starts without them.
    from freecad_retwall.analysis.actions.piles.pile_ground import piles_in_ground

    axes, combinations = loading.assembly.piles, loading.combinations
    on_cap = np.zeros((3, len(combinations)))
    for force in loading.forces:
        if not force.sliding_only:
            on_cap[0] -= force.force_x
            on_cap[1] -= force.force_z
            on_cap[2] += force.moment
    actions = np.zeros((len(axes), 4, len(combinations)))
    for index, state in enumerate(combinations.drainages):
        piles = piles_in_ground(loading, state)
        rows = combinations.drainage == index
        heads = head_actions(axes, [pile.elastic for pile in piles], on_cap[:, rows])
        for of_row, pile, head in zip(actions, piles, heads, strict=True):
            of_row[:3, rows] = head
            of_row[3, rows] = _largest_moment(pile, head[1], head[2])
    return tuple(PileLoads(number, *of_row) for number, of_row in enumerate(actions, 1))


def _largest_moment(pile: "PileInGround", shear: Array, head_moment: Array) -> Array:
    """On springs; or, where it is more, with the soil near the head at Broms's limit."""
    elastic = np.abs(np.column_stack((shear, head_moment)) @ pile.elastic.moments).max(axis=1)
    added = moment_below(pile.reaction, np.abs(shear))
    if pile.is_held:
        return np.asarray(np.maximum(elastic, added / 2))
    return np.asarray(np.maximum(elastic, added + head_moment * np.sign(shear)))


def pile_reactions(loading: Loading) -> tuple[ForceRows, ...]:
    """Each row's force on the footing, per metre of wall. They balance the other forces."""
    return tuple(
        ForceRows(
            f"pile_{axis.row}",
            say("Pile row {number}", number=axis.row),
            f"R{axis.row}",
            "reaction",
            *axis.head,
            *cap_reaction(axis, loads.axial, loads.shear),
            couple=-loads.head_moment / axis.spacing,
        )
        for axis, loads in zip(loading.assembly.piles, pile_loads(loading), strict=True)
    )
