"""Vertical stress added under loaded areas, as a share of their pressure. Depths are positive."""

import math

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers


def boussinesq_corner(width: Numbers, length: Numbers, depth: Numbers) -> Array:
    """Δσ/q under a rectangle's corner (Newmark 1935), with the sign of width × length."""
    diagonal = np.sqrt(width**2 + length**2 + depth**2)
    near = 1 / (width**2 + depth**2) + 1 / (length**2 + depth**2)
    area = width * length
    share = np.arctan(area / (depth * diagonal)) + area * depth / diagonal * near
    return np.asarray(share / (2 * math.pi))


def westergaard_corner(width: Numbers, length: Numbers, depth: Numbers, poisson: Numbers) -> Array:
    """Δσ/q under a corner, where stiff sheets restrain the soil (Westergaard 1938)."""
    reduced = _westergaard_depth(depth, poisson)
    diagonal = np.sqrt(width**2 + length**2 + reduced**2)
    return np.asarray(np.arctan(width * length / (reduced * diagonal)) / (2 * math.pi))


def influence(
    across: tuple[Numbers, Numbers],
    along: tuple[Numbers, Numbers] | None,
    depth: Numbers,
    poisson: Numbers | None = None,
) -> Array:
    """Δσ/q by Boussinesq under any point, of a rectangle whose edges are at these offsets from it.

    With no `along` the area is an endless strip; with a Poisson's ratio the soil is Westergaard's.
    """
    if along is None:
        return _strip_edge(across[1], depth, poisson) - _strip_edge(across[0], depth, poisson)

    def corner(x: Numbers, y: Numbers) -> Array:
        if poisson is None:
            return boussinesq_corner(x, y, depth)
        return westergaard_corner(x, y, depth, poisson)

    (x1, x2), (y1, y2) = across, along
    return corner(x2, y2) - corner(x1, y2) - corner(x2, y1) + corner(x1, y1)


def _strip_edge(width: Numbers, depth: Numbers, poisson: Numbers | None) -> Array:
    if poisson is not None:
        return np.asarray(np.arctan(width / _westergaard_depth(depth, poisson)) / math.pi)
    angle = np.arctan(width / depth)
    return np.asarray((angle + np.sin(2 * angle) / 2) / math.pi)


def _westergaard_depth(depth: Numbers, poisson: Numbers) -> Array:
    return np.asarray(depth * np.sqrt((1 - 2 * poisson) / (2 - 2 * poisson)))
