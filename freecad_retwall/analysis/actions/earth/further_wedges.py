"""Wedges that the main one cannot see. Where one pushes harder, its excess is added."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from freecad_retwall.analysis.actions.applied_loads import AppliedLoad
from freecad_retwall.analysis.actions.conditions import Conditions, is_local
from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.actions.earth.thrust_face import (
    GroundBehind,
    Portion,
    ground_behind,
    slice_levels,
)
from freecad_retwall.mechanics.arrays import Array, Indices
from freecad_retwall.mechanics.bands import Bands
from freecad_retwall.mechanics.sliced_wedge import Cracks, sliced_thrusts
from freecad_retwall.mechanics.trial_wedge import WedgeSurface, Weights
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

_MOST_FEET = 16
_MOST_CREDIT = 1.5  # times the vertical plane's thrust
# In heights of the face, beside every break in the ground.
_EXITS = np.append(np.geomspace(0.05, 3, 80), np.geomspace(3.5, 30, 10))
_CRACK_SHARES = (0.0, 0.35, 0.6, 0.8, 1.0)
_EXITS_OF_SAMPLES = np.geomspace(0.2, 3, 10)


def through_the_layers(fill: FillStates, slices: Bands, shaken: bool) -> Array:
    """The thrusts of planes through all the strata, and of those that end at a crack.

    The main wedge gives each stratum's strength to the whole plane, and has no crack. It so
    misses a load that only a weaker layer above can reach, or that stands in front of a crack.
    """
    z, feet = np.append(slices.top[0], slices.bottom), _feet(fill, slices)
    gradient, origin = np.asarray(slices.x_gradient), np.asarray(slices.x_origin)
    x = np.append(origin[0] + gradient[0] * z[0], origin + gradient * z[1:])
    # The slices' inclinations are averaged as a triangle of pressure would weigh them.
    squares = (z[0] - z) ** 2
    inclination = np.arctan(np.cumsum(np.diff(squares) * slices.tangent, axis=1) / squares[1:])
    return _thrusts(fill, (x, z), feet, inclination[:, feet - 1], fill.conditions.loads, shaken)


def has_load_in_front(conditions: Conditions, plane: float) -> bool:
    """Whether a local load lies on the fill between the wall and the vertical plane at this x."""
    return any(is_local(load, conditions.boundary, plane) for load in conditions.loads)


def from_loads_in_front(
    fill: FillStates, slices: Bands, found: Sequence[Bands], shaken: bool
) -> Bands:
    """What those loads add to `found`, on planes that lean forward from the vertical one's foot.

    Such a load is no mere weight: it drives a wedge of its own.
    """
    plane, loads = float(np.max(slices.x_origin)), fill.conditions.loads
    behind = tuple(
        replace(
            load,
            strips=tuple((max(near, plane), far, q) for near, far, q in load.strips if far > plane),
            lines=tuple(line for line in load.lines if line[0] >= plane),
        )
        for load in loads
    )
    loaded, bare = (
        _on_leaning_planes(fill, slices, plane, some, shaken) for some in (loads, behind)
    )
    # Only the loads' own effect is added, since without them the vertical plane stands. But where
    # cohesion leaves that plane next to nothing, the leaning wedge counts in full.
    vertical = _down_to_feet(fill, slices, found)
    excess = loaded - np.maximum(np.minimum(bare, _MOST_CREDIT * vertical), vertical)
    return replace(_as_pressures(fill, slices, np.maximum.accumulate(excess, axis=1)), tangent=0.0)


def _on_leaning_planes(
    fill: FillStates, slices: Bands, plane: float, loads: tuple[AppliedLoad, ...], shaken: bool
) -> Array:
    boundary = fill.conditions.boundary
    (back, foot), edge = boundary.back_face[0], boundary.back_edge
    lowest = fill.stratum_at(np.array([foot + 1e-6]))[0]
    friction, wall_friction = fill.friction[:, lowest, None], fill.wall_friction[:, lowest, None]
    typed = math.radians(fill.strata[lowest].layer.friction_angle or 0.0)
    rankine_width = (boundary.top - foot) * math.tan(math.pi / 4 - typed / 2)
    reach = min(plane - edge, max(rankine_width, back - edge))
    # Soil slides on soil, except that a short heel leaves the plane close to the concrete.
    in_soil = min(2 * (plane - back) / rankine_width, 1.0)
    on_plane = wall_friction + in_soil * (friction - wall_friction)
    feet = _feet(fill, slices)
    greatest = np.zeros((len(fill.kh), len(feet)))
    for share in (1 / 3, 2 / 3, 1.0):
        top = (plane - share * reach, boundary.ground_level(plane - share * reach))
        leaning = Portion((plane, foot), top, top)
        levels = [level for level in (*slices.bottom, foot) if level < top[1] - 1e-6]
        z = np.unique([*levels, *slice_levels(leaning, fill.interfaces, math.inf)])[::-1]
        x = leaning.x_origin + leaning.x_gradient * np.maximum(z, foot)
        own_feet = np.maximum(np.searchsorted(-z, -slices.bottom[feet - 1]), 1)
        inclination = np.minimum(on_plane + leaning.lean, 1.4) + np.zeros(len(feet))
        thrusts = _thrusts(fill, (x, z), own_feet, inclination, loads, shaken)[0]
        greatest = np.maximum(greatest, thrusts * (slices.bottom[feet - 1] < top[1]))
    return greatest


def excess_over(fill: FillStates, slices: Bands, thrusts: Array, found: Sequence[Bands]) -> Bands:
    """The pressures that raise the thrust of `found`, down to each foot, to `thrusts`."""
    return _as_pressures(fill, slices, thrusts - _down_to_feet(fill, slices, found))


def _down_to_feet(fill: FillStates, slices: Bands, found: Sequence[Bands]) -> Array:
    return np.cumsum(sum(bands.forces for bands in found), axis=1)[:, _feet(fill, slices) - 1]


def _as_pressures(fill: FillStates, slices: Bands, excess: Array) -> Bands:
    """Even between one foot and the next."""
    feet = _feet(fill, slices)
    levels = np.append(slices.top[0], slices.bottom[feet - 1])
    pressures = np.diff(np.where(excess > 1e-6, excess, 0.0), prepend=0.0) / -np.diff(levels)
    on_slices = pressures[:, np.searchsorted(feet, np.arange(len(slices.top)), side="right")]
    return replace(slices, at_top=on_slices, at_bottom=on_slices)


def _feet(fill: FillStates, slices: Bands) -> Indices:
    """The slices, counted from 1, at whose bottoms the further wedges start."""
    conditions = fill.conditions
    few = conditions.samples and not has_load_in_front(conditions, conditions.boundary.width)
    feet = np.ceil(np.linspace(0, len(slices.top), (2 if few else _MOST_FEET) + 1)[1:])
    return np.asarray(np.unique(feet), dtype=np.intp)


def _thrusts(
    fill: FillStates,
    face: tuple[Array, Array],
    feet: Indices,
    inclination: Array,
    loads: tuple[AppliedLoad, ...],
    shaken: bool,
) -> Array:
    conditions, (x, z) = fill.conditions, face
    exits = x[-1] + (z[0] - z[-1]) * (_EXITS_OF_SAMPLES if conditions.samples else _EXITS)
    ground = ground_behind(conditions.boundary, x[0], loads).with_corners(exits)
    pressure = fill.load_shares @ ground.pressures
    thrusts = sliced_thrusts(
        face,
        feet,
        WedgeSurface(ground.x, ground.z, pressure, fill.load_shares @ ground.line_loads),
        Weights(np.array(fill.interfaces), fill.effective, fill.inertial),
        (fill.tan_friction, fill.cohesion),
        inclination,
        (fill.kh * shaken, fill.kv * shaken),
        _cracks(fill, ground, pressure),
    )
    return np.maximum.accumulate(thrusts, axis=-1)


def _cracks(fill: FillStates, ground: GroundBehind, pressure: Array) -> Cracks:
    """Shares of the depth to which Rankine's pressure is negative, at each corner."""
    corners, wall = np.arange(len(ground.x)), fill.conditions.wall
    if not fill.cohesion.any():
        return Cracks(corners, np.zeros_like(pressure), None)
    closing = 2 * fill.cohesion * np.tan(np.pi / 4 + fill.friction / 2)
    depth, is_open, stress = np.zeros_like(pressure), np.ones_like(pressure), pressure
    top = fill.conditions.boundary.top
    levels = np.minimum([top, *fill.interfaces, -1e3], top)
    for index, (upper, lower) in enumerate(pairwise(levels)):
        weight = fill.effective[:, index, None]
        further = np.clip((closing[:, index, None] - stress) / weight, 0.0, upper - lower)
        depth, stress = depth + is_open * further, stress + weight * (upper - lower)
        is_open = is_open * (further >= upper - lower)
    table = wall.water.behind if wall.water else -math.inf
    return Cracks(
        np.tile(corners, len(_CRACK_SHARES)),
        np.hstack([depth * share for share in _CRACK_SHARES]),
        table if wall.assumptions.tension_crack == "water-filled" else None,
        WATER_UNIT_WEIGHT,
    )
