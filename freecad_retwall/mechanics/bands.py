"""Pressures on a wall's face, as bands in which they vary linearly with the level."""

from dataclasses import dataclass, replace

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Mask, Numbers, ratio


@dataclass(frozen=True)
class Bands:
    """Arrays broadcast to (rows..., bands). Bands may overlap, and then add up."""

    top: Array
    bottom: Array
    at_top: Array  # horizontal force per metre of height, positive away from the fill
    at_bottom: Array
    tangent: Numbers = 0.0  # the downward force for each unit of horizontal force
    x_origin: Numbers = 0.0  # the face is x = x_origin + x_gradient × z
    x_gradient: Numbers = 0.0
    pushes: Numbers = 1.0  # scales the horizontal force alone: 0 leaves only the downward one

    @property
    def forces(self) -> Array:
        """Each band's horizontal force in kN/m, positive away from the fill."""
        return np.asarray(
            (self.at_top + self.at_bottom) / 2 * (self.top - self.bottom) * self.pushes
        )

    def scaled(self, factor: Numbers) -> "Bands":
        """The same bands with their pressures multiplied by one factor for each row."""
        column = np.asarray(factor)[..., None]
        return replace(self, at_top=self.at_top * column, at_bottom=self.at_bottom * column)

    def pressure_at(self, level: Array) -> Array:
        """Each band's horizontal pressure at a level, in kPa, continued past its ends."""
        share = ratio(self.top - level, self.top - self.bottom)
        return self.at_top + (self.at_bottom - self.at_top) * share

    def sums(self, levels: Array | None = None) -> Array:
        """The horizontal force H, the downward force V, Σ H z and Σ V x: (4, rows).

        In kN/m and kNm/m. With `levels`, of the part above each: (4, levels, rows).
        """
        bottom, at_bottom = self.bottom, self.at_bottom
        if levels is not None:
            bottom = np.clip(
                levels.reshape(-1, *[1] * max(np.ndim(self.at_top), 2)), self.bottom, self.top
            )
            at_bottom = self.pressure_at(bottom)
        height = self.top - bottom
        force = np.atleast_2d((self.at_top + at_bottom) / 2 * height)
        about_origin = force * bottom + (2 * self.at_top + at_bottom) * height**2 / 6
        along = self.tangent * (force * self.x_origin + about_origin * self.x_gradient)
        parts = np.broadcast_arrays(
            force * self.pushes, force * self.tangent, about_origin * self.pushes, along
        )
        return np.asarray(np.stack(parts).sum(axis=-1))

    def between(self, top: Array, bottom: Array) -> "Bands":
        """Each band cut back to these levels within it."""
        ends = {"at_top": self.pressure_at(top), "at_bottom": self.pressure_at(bottom)}
        return replace(self, top=top, bottom=bottom, **ends)

    def without_tension(self) -> "Bands":
        """Each band cut back to its part in compression."""
        crossing = self.zero_level()
        return replace(
            self,
            top=np.where(self.at_top < 0, crossing, self.top),
            bottom=np.where((self.at_bottom < 0) & (self.at_top >= 0), crossing, self.bottom),
            at_top=np.maximum(self.at_top, 0.0),
            at_bottom=np.maximum(self.at_bottom, 0.0),
        )

    def zero_level(self) -> Array:
        """The level, in m, at which the pressure changes sign; else the band's bottom."""
        changes = (self.at_top < 0) != (self.at_bottom < 0)
        share = np.where(changes, ratio(self.at_top, self.at_top - self.at_bottom), 1.0)
        return np.asarray(self.top - share * (self.top - self.bottom))


def pressures_from_thrusts(thrusts: Array, heights: Array) -> tuple[Array, Array]:
    """The pressures at each slice's top and bottom, in kPa, from thrusts in kN/m.

    `thrusts` is (rows, slices, 3): at the top, middle and bottom. Exact where they are quadratic.
    """
    upper, lower = thrusts[..., 1] - thrusts[..., 0], thrusts[..., 2] - thrusts[..., 1]
    return (3 * upper - lower) / heights, (3 * lower - upper) / heights


def without_overshoot(at_top: Array, at_bottom: Array) -> tuple[Array, Array]:
    """End pressures in kPa of the same force, neither negative: for a fit across a jump."""
    total = np.maximum(at_top + at_bottom, 0.0)
    limited = np.clip(at_top, 0.0, total)
    return limited, total - limited


def crack_heads(earth: Bands, water_level: float, open_anyway: Mask) -> Bands:
    """The head of water in tension cracks, in metres, beyond that of the water table.

    The bands must run downward without gaps. Each crack is full to its own top, and to that of one
    above, less a metre of head for each metre of closed soil between: a seam does not drain it.
    """
    opens, stays_open = ((end < 0) | open_anyway for end in (earth.at_top, earth.at_bottom))
    crossing = earth.zero_level()
    top = np.where(opens, earth.top, crossing)
    bottom = np.where(stays_open, earth.bottom, crossing)
    # The head at each band's open part: the depth of crack above, less that of closed soil.
    gained = np.cumsum(2 * (top - bottom), axis=-1) - 2 * (top - bottom) + top
    brim = top + gained - np.minimum.accumulate(gained, axis=-1)
    at_top, at_bottom = (np.maximum(brim - np.maximum(z, water_level), 0.0) for z in (top, bottom))
    return replace(earth, top=top, bottom=bottom, at_top=at_top, at_bottom=at_bottom)
