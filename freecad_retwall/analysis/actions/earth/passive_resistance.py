"""The soil's resistance in front of the base and the key, which counts against sliding only."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.conditions import Conditions
from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.core.force_rows import FacePressure
from freecad_retwall.codes.factor_sets import design_friction
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics import pressure_coefficients as coefficients
from freecad_retwall.mechanics.arrays import Array, Numbers, ratio
from freecad_retwall.mechanics.bands import Bands
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT, Soil


def sliding_pressures(fill: FillStates) -> tuple[FacePressure, ...]:
    """The share of the passive resistance that counts, and the thrust behind a key."""
    conditions = fill.conditions
    wall, combinations = conditions.wall, conditions.combinations
    if wall.assumptions.passive == "none" or conditions.assembly.piles:
        return ()
    bands = passive_bands(conditions, wall.assumptions.passive)
    if bands is None:
        return ()
    share = min(wall.assumptions.passive_share, conditions.code.passive_share)
    counted = combinations.of("sliding")
    passive = FacePressure(
        "passive", (bands,), share / combinations.factor("passive"), scale=counted * 1.0
    )
    if not conditions.assembly.key:
        return (passive,)
    behind = FacePressure("thrust_key", (_behind_key(fill),), combinations.thrust)
    # A key cannot weaken the wall: at worst its thrust cancels the resistance that it adds.
    gained = passive.sums(np.zeros(1))[0, 0] - passive.sums()[0]
    return passive, replace(behind, scale=np.minimum(ratio(gained, behind.sums()[0]), 1.0))


def passive_bands(conditions: Conditions, method: str) -> Bands | None:
    """The whole resistance with design strengths, negative because it pushes toward the fill."""
    bottom = key[0][1] if (key := conditions.assembly.key) else 0.0
    stress: Numbers = np.zeros(len(conditions.combinations))
    columns = []
    for soil, path, low, high, wet in _front_strata(conditions, bottom):
        total = conditions.unit_weight(soil, path, wet)
        effective = np.maximum(total - _buoyancy(conditions) * wet, 0.1)
        coefficient, holding, tangent = _coefficients(
            conditions, soil, path, method, total / effective
        )
        below = stress + effective * (high - low)
        columns.append(
            (high, low, coefficient * stress + holding, coefficient * below + holding, tangent)
        )
        stress = below
    if not columns:
        return None
    tops, bottoms, at_top, at_bottom, tangents = (
        np.stack(part, axis=-1) for part in zip(*columns, strict=True)
    )
    return Bands(tops, bottoms, -at_top, -at_bottom, tangents)


def _buoyancy(conditions: Conditions) -> float:
    """Water that seeps under the base rises in front, and lightens the soil further."""
    water = conditions.wall.water
    fall = max(water.behind - water.front_level, 0.0) if water else 0.0
    return WATER_UNIT_WEIGHT * (1 + fall / conditions.assembly.width)


def _front_strata(
    conditions: Conditions, bottom: float
) -> Iterator[tuple[Soil, str, float, float, bool]]:
    wall = conditions.wall
    inherited = wall.embedment.friction_angle is None and wall.embedment.unit_weight is None
    front = wall.embedment.soil(wall.foundation[0])
    layers = [(front, "foundation[1]" if inherited else "embedment", 0.0, conditions.front_level)]
    for number, (layer, (low, high)) in enumerate(
        zip(wall.foundation, layer_levels(wall.foundation, 0.0), strict=True), 1
    ):
        layers.append((layer, f"foundation[{number}]", max(low, bottom), min(high, 0.0)))
    table = wall.water.front_level if wall.water else -math.inf
    for soil, path, low, high in layers:
        for lower, upper, wet in ((max(low, table), high, False), (low, min(high, table), True)):
            if upper > lower + 1e-9:
                yield soil, path, lower, upper, wet


def _coefficients(
    conditions: Conditions, soil: Soil, path: str, method: str, mass_ratio: Numbers
) -> tuple[Array, Array, Array]:
    """Horizontal Kp, the pressure that cohesion adds, and the tangent of the wall friction."""
    wall, combinations = conditions.wall, conditions.combinations
    tan_friction, cohesion = conditions.design_strength(soil, path)
    friction, slope = np.arctan(tan_friction), -math.radians(wall.embedment.slope)
    typed = design_friction(combinations.factor, wall.embedment.wall_friction)
    # EN 1998-5 7.3.2.3 allows no wall friction on the passive side in an earthquake.
    wall_friction = (
        np.minimum(np.arctan(typed), friction) * ~combinations.seismic * (method != "rankine")
    )
    if (
        method == "coulomb"
        and wall.embedment.wall_friction > (soil.friction_angle or 90) / 3 + 1e-9
    ):
        problem = say(
            "is more than a third of the friction angle, where Coulomb's plane overstates the "
            'resistance. Lower it, or set passive = "annex-c".'
        )
        raise InputError("embedment.wall_friction", problem)
    if method == "annex-c":
        static = coefficients.passive_curved(friction, wall_friction, slope)
    else:
        static = coefficients.passive_planar(friction, wall_friction, slope) * np.cos(wall_friction)
    if method == "rankine":  # on falling ground Rankine's own shear on the face cannot be relied on
        static = np.minimum(static, coefficients.passive_rankine(friction, slope) * math.cos(slope))
    down = 1 + combinations.kv
    tilt = np.arctan2(combinations.kh * mass_ratio, down)
    shaken = down * coefficients.passive_planar(friction, 0.0, slope, tilt)
    coefficient = np.where(combinations.seismic, np.minimum(shaken, static), static)
    smooth = np.minimum(coefficient, coefficients.passive_planar(friction))
    return coefficient, 2 * cohesion * np.sqrt(smooth), np.tan(wall_friction)


def _behind_key(fill: FillStates) -> Bands:
    """The foundation soil's active pressure under the fill, and the net water pressure."""
    conditions = fill.conditions
    wall, boundary, combinations = conditions.wall, conditions.boundary, conditions.combinations
    top, bottom, soil = boundary.heel_end[1], conditions.assembly.key[0][1], wall.foundation[0]
    bottom, surface = min(bottom, top), boundary.ground_level(boundary.width)
    stress = fill.overburden(fill.effective, surface, np.array([top]))[:, 0]
    reach = surface - bottom
    loads = [
        sum(f for _, f in load.between(boundary.width, boundary.width + reach))
        for load in conditions.loads
    ]
    stress = (stress + fill.load_shares @ np.array(loads) / reach)[fill.places]
    tan_friction, cohesion = conditions.design_strength(soil, "foundation[1]")
    friction, down = np.arctan(tan_friction), 1 + combinations.kv
    rise = max(boundary.ground_level(boundary.width + reach) - surface, 0.0)
    tilt = np.minimum(np.arctan2(combinations.kh, down), friction)
    slope = np.minimum(math.atan2(rise, reach), friction - tilt)
    coefficient = down * coefficients.active(friction, 0.0, slope, 0.0, tilt)
    relief = 2 * cohesion * np.sqrt(coefficients.active(friction))
    water = wall.water
    head = max(water.behind - max(water.front_level, bottom), 0.0) if water else 0.0
    at_top, at_bottom = (
        np.maximum(coefficient * (stress + soil.unit_weight * depth) - relief, 0.0)[:, None]
        + WATER_UNIT_WEIGHT * head
        for depth in (0.0, top - bottom)
    )
    return Bands(np.array([top]), np.array([bottom]), at_top, at_bottom, x_origin=boundary.width)
