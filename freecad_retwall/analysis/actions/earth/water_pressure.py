"""Still and shaken water on a wall's faces, and uplift under its base.

All of it comes from one source, and takes the thrust's factor.
"""

import math

import numpy as np

from freecad_retwall.analysis.actions.conditions import Conditions
from freecad_retwall.analysis.actions.earth.thrust_face import Face
from freecad_retwall.analysis.core.force_rows import FacePressure, ForceRows
from freecad_retwall.mechanics.bands import Bands
from freecad_retwall.model.language import say
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT
from freecad_retwall.model.wall import Wall

# Westergaard's 7/12 γw H² at 0.6 H down (EN 1998-5 E.7), as a trapezium: its ends over γw H.
_WESTERGAARD = (0.4 * 7 / 12, 1.6 * 7 / 12)


def water_pressures(conditions: Conditions, face: Face) -> tuple[FacePressure, ...]:
    wall, combinations, earthquake = conditions.wall, conditions.combinations, conditions.earthquake
    if wall.water is None:
        return ()
    factor, behind, front = combinations.thrust, wall.water.behind, wall.water.front_level
    pressures = []
    if wet := [portion for portion in face if portion.bottom[1] < behind]:
        top, bottom, x_origin, gradient = np.array(
            [(min(p.top[1], behind), p.bottom[1], p.x_origin, p.x_gradient) for p in wet]
        ).T
        heads = Bands(top, bottom, behind - top, behind - bottom, -gradient, x_origin, gradient)
        pressures.append(FacePressure("water_behind", (heads.scaled(WATER_UNIT_WEIGHT),), factor))
        if earthquake:
            shaken = _westergaard(behind, wall.underside(wall.width), wet[-1].bottom[0])
            kh = combinations.kh * combinations.pervious
            pressures.append(FacePressure("hydrodynamic_behind", (shaken,), factor, scale=kh))
    if front > 0:
        still = _band(front, 0.0, 0.0, -WATER_UNIT_WEIGHT * front, 0.0)
        pressures.append(FacePressure("water_front", (still,), factor))
    if earthquake and front > conditions.front_level:
        shaken = _westergaard(front, conditions.front_level, 0.0)
        kh = combinations.kh * earthquake.free_water_ratio
        pressures.append(FacePressure("hydrodynamic_front", (shaken,), factor, scale=kh))
    return tuple(pressures)


def _band(top: float, bottom: float, at_top: float, at_bottom: float, x: float) -> Bands:
    upper, lower, first, last = np.array([[top], [bottom], [at_top], [at_bottom]])
    return Bands(upper, lower, first, last, x_origin=x)


def _westergaard(surface: float, bed: float, x: float) -> Bands:
    at_top, at_bottom = (share * WATER_UNIT_WEIGHT * (surface - bed) for share in _WESTERGAARD)
    return _band(surface, bed, at_top, at_bottom, x)


def uplift_pressures(wall: Wall) -> tuple[float, float]:
    """Characteristic, at the toe's edge and at the heel's end."""
    if wall.water is None:
        return 0.0, 0.0
    toe, heel = wall.water.front_level, wall.water.behind - wall.underside(wall.width)
    return WATER_UNIT_WEIGHT * max(toe, 0.0), WATER_UNIT_WEIGHT * max(heel, 0.0)


def uplift_forces(conditions: Conditions) -> tuple[ForceRows, ...]:
    wall, factor = conditions.wall, conditions.combinations.thrust
    toe, heel = uplift_pressures(wall)
    if not toe + heel:
        return ()
    x = wall.width * (toe + 2 * heel) / (3 * (toe + heel))
    up = (toe + heel) / 2 * wall.width * factor
    back = up * math.tan(math.radians(wall.base.inclination))
    return (
        ForceRows("uplift", say("Uplift"), "U", "water", x, wall.underside(x), back, up, factor),
    )
