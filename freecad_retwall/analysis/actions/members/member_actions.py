"""Axial force, shear and moment along the stem, toe, heel and key, in every combination."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.members.slab_actions import key_parts, slab_parts
from freecad_retwall.analysis.actions.members.stem_actions import stem_parts
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.core.force_rows import MemberPart
from freecad_retwall.mechanics.arrays import Array


@dataclass(frozen=True)
class MemberActions:
    """Each is (combinations, positions), per metre of wall.

    The normal force is positive in compression. A positive moment stretches the stem's back, the
    toe's bottom, the heel's top and the key's front; a positive shear is the one that causes it.
    """

    normal: Array
    shear: Array
    moment: Array


def member_actions(loading: Loading, member: str, positions: Array) -> MemberActions:
    """Positions are levels on the stem (with its backwall) and the key, and x on the slabs.

    With a backwall, the level of the stem's top is a cut through the backwall's foot.
    """
    cuts = np.asarray(positions, dtype=float)
    normal, shear, moment = np.zeros((3, len(cuts), len(loading.combinations)))
    for part in member_parts(loading, member, cuts):
        normal += part.normal
        shear += part.shear
        moment += part.moment
    return MemberActions(normal.T, shear.T, moment.T)


def member_parts(loading: Loading, member: str, cuts: Array) -> Iterator[MemberPart]:
    if member in ("toe", "heel"):
        return slab_parts(loading, cuts, is_heel=member == "heel")
    return {"stem": stem_parts, "backwall": stem_parts, "key": key_parts}[member](loading, cuts)
