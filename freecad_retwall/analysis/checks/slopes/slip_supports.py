"""What anchors and piles give a slip circle that crosses them, per metre of wall."""

from collections.abc import Sequence

import numpy as np

from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround, piles_in_ground
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.slopes.slip_cases import SlipCase
from freecad_retwall.analysis.checks.supports.anchor_bond import bond_resistances
from freecad_retwall.codes.support_factors import anchor_factors, dowel_factor
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.mechanics.broms import dowel_force
from freecad_retwall.mechanics.slip_conditions import Support


def anchor_supports(loading: Loading, cases: Sequence[SlipCase]) -> tuple[Support, ...]:
    """The lock-off load, or the design pull-out of the bond beyond the circle if that is less."""
    shares = np.array([[case.factors.permanent_favourable / case.weight_factor] for case in cases])
    supports = []
    for row, axis in zip(loading.wall.anchor, loading.assembly.anchors, strict=True):
        factors, cells = anchor_factors(loading.code, row), bond_resistances(loading.boundary, axis)
        beyond = np.append(np.cumsum(cells[::-1])[::-1], 0.0)
        beyond /= factors.correlation * factors.pull_out * factors.required_pull_out
        distances = row.free_length + np.linspace(0.0, row.bond_length, len(beyond))
        forces = shares * np.minimum(beyond, row.lock_off_load) / row.spacing
        supports.append(Support(axis.head, axis.direction, distances, forces))
    return tuple(supports)


def pile_supports(loading: Loading, cases: Sequence[SlipCase]) -> tuple[Support, ...]:
    """Each pile's shear across the circle. The load that it carries below is not counted."""
    wall, code = loading.wall, loading.code
    if not wall.piles:
        return ()
    by_state = {state: piles_in_ground(loading, state) for state in {c.drainage for c in cases}}
    shears = {state: [_shear(pile) for pile in piles] for state, piles in by_state.items()}
    divisors = np.array(
        [[dowel_factor(code, case.factors, wall.piles) * case.strength_scale] for case in cases]
    )
    return tuple(
        Support(
            pile.axis.head,
            pile.axis.direction,
            pile.depths,
            np.array([shears[case.drainage][index] for case in cases])
            / divisors
            / pile.axis.spacing,
        )
        for index, pile in enumerate(by_state[cases[0].drainage])
    )


def _shear(pile: PileInGround) -> Array:
    strength = float(pile.section.yield_moment(0.0))
    head = strength if pile.piles.head == "fixed" else 0.0
    shear = dowel_force(pile.reaction, strength, head, pile.depths)
    return np.asarray(np.minimum(shear, pile.section.shear_resistance))
