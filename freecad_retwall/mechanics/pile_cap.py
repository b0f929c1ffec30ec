"""Elastic piles on springs, under a rigid cap.

A pile's head takes an axial force (compression), a shear (toward the toe) and a moment
(overturning). The cap takes a force toward the toe, a downward force and an overturning moment
about the origin.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from freecad_retwall.geometry.solids.supports import PileAxis
from freecad_retwall.mechanics.arrays import Array


@dataclass(frozen=True, eq=False)
class ElasticPile:
    """How one pile in its soil responds at its head, in kN, m and radians."""

    stiffness: Array  # 3 × 3: the head's actions from its movements
    moments: Array  # 2 × depths: the bending moment under a unit shear and a unit head moment


def elastic_pile(
    depths: Array, modulus: Array, bending: float, axial: float, fixed: bool
) -> ElasticPile:
    """A beam on Winkler springs, one in each cell between `depths`, with `modulus` in kPa.

    `bending` is EI in kNm², and `axial` the head's stiffness in kN/m.
    """
    z, springs = (depths[1:] + depths[:-1]) / 2, modulus * np.diff(depths)
    near, far = np.minimum.outer(z, z), np.maximum.outer(z, z)
    cantilever = near * near * (3 * far - near) / (6 * bending)
    rigid = np.column_stack((np.ones_like(z), -z))  # a unit shift and a unit turn of the head
    forces = springs[:, None] * np.linalg.solve(np.eye(len(z)) + cantilever * springs, rigid)
    lateral = rigid.T @ forces
    unit_forces = forces @ np.linalg.inv(lateral)
    moments = np.maximum(z - depths[:-1, None], 0.0) @ -unit_forces
    stiffness = np.diag([axial, 0.0, 0.0])
    if fixed:
        stiffness[1:, 1:] = lateral
    else:
        stiffness[1, 1] = lateral[0, 0] - lateral[0, 1] ** 2 / lateral[1, 1]
    return ElasticPile(stiffness, moments.T)


def head_actions(axes: Sequence[PileAxis], piles: Sequence[ElasticPile], loads: Array) -> Array:
    """The axial force, shear (kN) and moment (kNm) on one pile of each row: rows × 3 × cases.

    By the stiffness method, from the cap's loads per metre: 3 × cases.
    """
    links = [_link(axis) for axis in axes]
    stiffness = np.zeros((3, 3))
    for axis, pile, link in zip(axes, piles, links, strict=True):
        stiffness += link.T @ pile.stiffness @ link / axis.spacing
    movement = np.linalg.solve(stiffness, loads)
    return np.array(
        [pile.stiffness @ link @ movement for pile, link in zip(piles, links, strict=True)]
    )


def cap_reaction(axis: PileAxis, axial: Array, shear: Array) -> tuple[Array, Array]:
    """A row's force on the cap in kN/m, from one pile's in kN: toward the fill, and upward."""
    along_x, along_z = axis.direction
    return (
        -(axial * along_x + shear * along_z) / axis.spacing,
        -(axial * along_z - shear * along_x) / axis.spacing,
    )


def _link(axis: PileAxis) -> Array:
    """The head's movements from the cap's."""
    (x, z), (along_x, along_z) = axis.head, axis.direction
    in_axes = np.array([[-1.0, 0.0, -z], [0.0, -1.0, x], [0.0, 0.0, 1.0]])
    turned = np.array([[along_x, along_z, 0.0], [along_z, -along_x, 0.0], [0.0, 0.0, 1.0]])
    return np.asarray(turned @ in_axes)
