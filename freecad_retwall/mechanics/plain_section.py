"""A one-metre strip of plain concrete or masonry that takes no tension, in m, kN and kPa."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.units.quantities import STRESS


def eccentricity_of(moment: Array, normal: Array) -> Array:
    """Its size. With no compression to carry a moment, it lies outside any section."""
    idle = (np.abs(moment) < 1e-9) & (normal > -1e-9)
    outside = np.where(idle, 0.0, 1e3)
    inside = np.minimum(np.abs(moment) / np.maximum(normal, 1e-9), 1e3)
    return np.where(normal > 1e-9, inside, outside)


def block_width(thickness: Numbers, eccentricity: Numbers) -> Array:
    """The width under a uniform stress whose resultant is at the eccentricity."""
    return np.asarray(np.maximum(thickness - 2 * eccentricity, 0.0))


def compressed_width(thickness: Numbers, eccentricity: Numbers) -> Array:
    """The width under a linear diagram with no tension."""
    return np.asarray(np.minimum(1.5 * block_width(thickness, eccentricity), thickness))


def _peak_width(thickness: Numbers, eccentricity: Numbers) -> Array:
    """The width that carries the whole force at the peak of that diagram."""
    wedge = compressed_width(thickness, eccentricity)
    return np.where(wedge < thickness, wedge / 2, thickness**2 / (thickness + 6 * eccentricity))


class StressBlock(NamedTuple):
    """How the stress spreads: two widths from h and e, each with its formula."""

    carrying: Callable[[Numbers, Numbers], Array]
    carrying_formula: str
    compressed: Callable[[Numbers, Numbers], Array]
    compressed_formula: str


UNIFORM = StressBlock(block_width, "max(h − 2 e, 0)", block_width, "max(h − 2 e, 0)")
_PEAK_WIDTH = "h² / (h + 6 e) if e ≤ h / 6, else 0.75 max(h − 2 e, 0)"
LINEAR = StressBlock(_peak_width, _PEAK_WIDTH, compressed_width, "min(1.5 max(h − 2 e, 0), h)")


def crushing_limit(fcd: float, fctd: float) -> float:
    """The compression past which shear strength falls again, EN 1992-1-1 12.6.3."""
    return fcd - 2 * math.sqrt(fctd * (fctd + fcd))


def plain_shear_strength(stress: Numbers, fcd: float, fctd: float) -> Array:
    """fcvd, NTC 2018 4.1.11.1 and EN 1992-1-1 12.6.3. `stress` is the mean compression."""
    square = fctd * (fctd + stress) - np.maximum(stress - crushing_limit(fcd, fctd), 0.0) ** 2 / 4
    return np.asarray(np.sqrt(np.maximum(square, 0.0)))


def masonry_shear_strength(stress: Numbers, initial: float, fk: float) -> tuple[Array, str]:
    """fvk and its formula. Its cap is a share of the units' strength, taken on the weaker fk."""
    friction, cap = 0.4, max(0.065 * fk, initial)
    how = f"min({STRESS.to_metric(initial):g} + {friction} σ, {STRESS.to_metric(cap):g})"
    return np.asarray(np.minimum(initial + friction * stress, cap)), how
