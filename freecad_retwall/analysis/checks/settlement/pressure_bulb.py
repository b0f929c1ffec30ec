"""Lines of equal added stress under the base, traced along rays from the resultant."""

import math

import numpy as np

from freecad_retwall.analysis.checks.foundation_details import Isobar, PressureBulb
from freecad_retwall.analysis.checks.settlement.ground_load import GroundLoad
from freecad_retwall.analysis.core.deferred import Deferred
from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.mechanics.arrays import Array

_SHARES = (0.8, 0.6, 0.4, 0.2, 0.1)
# Rays crowd toward the surface, and their points about the base's edges (at 1), where lines bend.
_ANGLES = math.pi / 2 * (1 + np.sin(np.linspace(-1.35, 1.35, 41)))[:, None]
_RADII = np.concatenate([1 - np.geomspace(0.95, 0.01, 14), 1 + np.geomspace(0.01, 30.0, 32)])


def pressure_bulb(load: GroundLoad, poisson: float | None) -> PressureBulb | None:
    """For the heaviest case. There is none where the base adds no pressure."""
    load = load.only(int(load.mean_pressure.argmax()))
    pressure = float(load.mean_pressure[0])
    if pressure <= 0:
        return None
    weights = np.maximum(load.cells[0], 0.0).reshape(len(load.x_edges) - 1, -1)
    x = float(np.average((load.x_edges[1:] + load.x_edges[:-1]) / 2, weights=weights.sum(axis=1)))
    across = Deferred(lambda: _isobars(load, poisson, x, lengthwise=False))
    along = Deferred(lambda: _isobars(load, poisson, x, lengthwise=True))
    return PressureBulb(load.names[0], pressure, across, () if load.y_edges is None else along, x)


def _isobars(
    load: GroundLoad, poisson: float | None, x: float, lengthwise: bool
) -> tuple[Isobar, ...]:
    width, y = float(load.x_edges[-1]), load.centre[1]
    before, after = (y, y) if lengthwise else (x, width - x)
    down = min((before + after) / 2, width, 2 * y or math.inf)
    offsets = -np.where(math.pi / 2 > _ANGLES, before, after) * _RADII * np.cos(_ANGLES)
    depths = down * _RADII * np.sin(_ANGLES)
    if lengthwise:
        stress = load.from_base(x, y + offsets, depths, poisson)[0]
    else:
        stress, offsets = load.from_base(x + offsets, y, depths, poisson)[0], x + offsets
    isobars = []
    for share in _SHARES:
        level = share * float(load.mean_pressure[0])
        crossings = (_crossing(level, *ray) for ray in zip(stress, offsets, depths, strict=True))
        if len(line := tuple(filter(None, crossings))) > 2:
            isobars.append(Isobar(share, level, line))
    return tuple(isobars)


def _crossing(level: float, stress: Array, offsets: Array, depths: Array) -> Point | None:
    """The outermost point of one ray at which the stress falls through the level."""
    inside = np.flatnonzero(stress >= level)
    if not len(inside) or inside[-1] == len(stress) - 1:
        return None
    pair = [inside[-1] + 1, inside[-1]]
    across, depth = (float(np.interp(level, stress[pair], of[pair])) for of in (offsets, depths))
    return across, -depth
