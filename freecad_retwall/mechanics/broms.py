"""A pile's ultimate lateral load by Broms (1964), in layered ground.

Broms's limiting pressures are put in equilibrium with the pile, mechanism by mechanism. In one
soil that gives his closed forms.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers, ratio

DEAD_ZONE = 1.5  # diameters of clay, from the top, that give no reaction


def clay_reaction(strength: Numbers, diameter: float, depth: Array) -> Array:
    """Broms's limiting 9 cu D, in kN per metre of pile; nothing in the dead zone."""
    return np.asarray(9 * strength * diameter * (depth > DEAD_ZONE * diameter))


def sand_reaction(passive: Numbers, stress: Numbers, diameter: float) -> Array:
    """Broms's limiting 3 Kp σ′v D, in kN per metre of pile."""
    return np.asarray(3 * passive * stress * diameter)


@dataclass(frozen=True, eq=False)
class Reaction:
    """The most that the ground can push on a pile, in kN per metre of pile."""

    depths: Array  # of the cells' edges, from the head
    pressure: Array  # in each cell; cases × cells, or one row for all
    toe_force: bool = False  # in sand alone, Broms lumps the reversed pressure at the tip

    @cached_property
    def force(self) -> Array:
        """The ground's force from the head down to each edge, in kN."""
        return _running_total(self.pressure * np.diff(self.depths))

    @cached_property
    def moment(self) -> Array:
        """The moment of that force about the head, in kNm."""
        return _running_total(self.pressure * np.diff(self.depths**2) / 2)


def free_head(reaction: Reaction, yield_moment: Numbers, height: Numbers = 0.0) -> Array:
    """Broms's ultimate load in kN, `height` above the head, of a short and a long pile.

    2 × cases; the least governs. A mechanism that cannot form has an infinite load.
    """
    short = _rotation(reaction, height, 0.0)
    return np.stack(np.broadcast_arrays(short, _hinge(reaction, height, yield_moment)))


def fixed_head(reaction: Reaction, yield_moment: Numbers) -> Array:
    """Broms's ultimate load in kN of a short, a long and an intermediate pile: 3 × cases."""
    long, middle = _hinge(reaction, 0.0, 2 * yield_moment), _rotation(reaction, 0.0, yield_moment)
    return np.stack(np.broadcast_arrays(reaction.force[:, -1], long, middle))


def moment_below(reaction: Reaction, load: Array) -> Array:
    """The moment in kNm that a load at the head adds by the depth of zero shear, after Broms."""
    return np.asarray(np.interp(load, reaction.force[0], reaction.moment[0]))


def dowel_force(reaction: Reaction, yield_moment: float, head_moment: float, at: Array) -> Array:
    """The shear in kN that a pile carries across a slip at each depth `at`, by Broms's pressures.

    A safe estimate, with no moment at the surface. The part below acts as a free-headed pile. The
    part above may yield anywhere, its head at `head_moment`, and the cap takes what soil does not.
    """
    depths = np.union1d(reaction.depths, at)  # so that no cell straddles a slip
    pressure = reaction.pressure[np.searchsorted(reaction.depths, depths[1:]) - 1]
    is_below = depths[:-1] >= at[:, None]
    below = free_head(Reaction(depths, pressure * is_below), yield_moment, -at)
    # Seen from the tip, the part above is a pile too, loaded at the slip.
    upper = Reaction(depths[-1] - depths[::-1], (pressure * ~is_below)[:, ::-1])
    height = at - depths[-1]
    in_shaft = _hinge(upper, height, yield_moment)
    about_head = depths[-1] * upper.force[:, -1] - upper.moment[:, -1]
    at_head = ratio(min(head_moment, yield_moment) + about_head, at, np.inf)
    return np.asarray(np.min([*below, in_shaft, at_head], axis=0))


def _about_load(reaction: Reaction, height: Numbers) -> Array:
    return np.asarray(reaction.moment + reaction.force * np.reshape(height, (-1, 1)))


def _hinge(reaction: Reaction, height: Numbers, moment: Numbers) -> Array:
    """The pile yields where its shear vanishes; infinite if it is too short for that."""
    about_load = _about_load(reaction, height)
    load = _force_at(reaction, height, about_load, moment)
    return np.where(about_load[:, -1] >= moment, load, np.inf)


def _rotation(reaction: Reaction, height: Numbers, head_moment: Numbers) -> Array:
    """The pile turns as a rigid body, against a moment at its head."""
    length, total = reaction.depths[-1], reaction.force[:, -1]
    if reaction.toe_force:
        about_tip = total * length - reaction.moment[:, -1]
        return np.asarray((about_tip + head_moment) / (height + length))
    about_load = _about_load(reaction, height)
    at_pivot = (about_load[:, -1] + head_moment) / 2
    turned = 2 * _force_at(reaction, height, about_load, at_pivot) - total
    return np.where(head_moment <= about_load[:, -1], np.maximum(turned, 0.0), np.inf)


def _force_at(reaction: Reaction, height: Numbers, about_load: Array, target: Numbers) -> Array:
    """The ground's force down to the depth at which its moment about the load reaches a target."""
    share = ratio(np.reshape(target, (-1, 1)) - about_load[:, :-1], np.diff(about_load))
    # Within a cell the moment grows with the square of the lever arm.
    arms = np.maximum(reaction.depths + np.reshape(height, (-1, 1)), 0.0)
    arm = np.sqrt(arms[:, :-1] ** 2 + np.clip(share, 0.0, 1.0) * np.diff(arms**2))
    mobilised = ratio(arm - arms[:, :-1], np.diff(arms))
    return np.asarray((mobilised * np.diff(reaction.force)).sum(axis=1))


def _running_total(cells: Array) -> Array:
    cells = np.atleast_2d(cells)
    return np.concatenate((np.zeros((len(cells), 1)), np.cumsum(cells, axis=1)), axis=1)
