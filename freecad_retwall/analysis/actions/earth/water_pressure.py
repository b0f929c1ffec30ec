"""Still and shaken water on a wall's faces, and uplift under its base."""

import math

import numpy as np

from freecad_retwall.analysis.actions.conditions import Conditions
from freecad_retwall.analysis.actions.thrust_face import Face
from freecad_retwall.analysis.core.force_rows import FacePressure, ForceRows
from freecad_retwall.geometry.outlines.polygons import clip, moments
from freecad_retwall.mechanics.arrays import ratio
from freecad_retwall.mechanics.bands import Bands
from freecad_retwall.model.language import say
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT
from freecad_retwall.structures.assembly import FoundedAssembly

# Westergaard's 7/12 γw H² at 0.6 H down (EN 1998-5 E.7), as a trapezium: its ends over γw H.
_WESTERGAARD = (0.4 * 7 / 12, 1.6 * 7 / 12)


def water_pressures(conditions: Conditions, faces: tuple[Face, ...]) -> tuple[FacePressure, ...]:
    """Hydrostatic, and in an earthquake Westergaard's (EN 1998-5 E.7 and E.8)."""
    wall, combinations, earthquake = conditions.wall, conditions.combinations, conditions.earthquake
    if wall.water is None:
        return ()
    factor, behind, front = combinations.water, wall.water.behind, wall.water.front_level
    pressures = []
    foot = faces[0][-1].bottom
    if behind > foot[1]:
        most = max(map(len, faces))
        lines = [
            [(p.top[1], p.bottom[1], p.x_origin, p.x_gradient, p.in_soil) for p in face]
            for face in faces
        ]
        padded = [
            own + [(foot[1], foot[1], foot[0], 0.0, False)] * (most - len(own)) for own in lines
        ]
        top, bottom, x_origin, gradient, in_soil = np.array(padded).transpose(2, 0, 1)
        top, bottom = np.minimum(top, behind), np.minimum(bottom, behind)
        tangent = gradient * (in_soil - 1)  # the water over a plane in the soil is in its weight
        heads = Bands(top, bottom, behind - top, behind - bottom, tangent, x_origin, gradient)
        places = (combinations.plane * (len(faces) > 1),)
        still = (heads.scaled(WATER_UNIT_WEIGHT),)
        pressures.append(FacePressure("water_behind", still, factor, places))
        if earthquake:
            shaken = _westergaard(behind, conditions.boundary.heel_end[1], foot[0])
            kh = combinations.kh * combinations.pervious
            pressures.append(FacePressure("hydrodynamic_behind", (shaken,), factor, scale=kh))
    if front > 0:
        still = (_band(front, 0.0, 0.0, -WATER_UNIT_WEIGHT * front, 0.0),)
        pressures.append(FacePressure("water_front", still, factor))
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


def uplift_pressures(assembly: FoundedAssembly) -> tuple[float, float]:
    """Characteristic, in kPa, at the toe's edge and at the heel's end."""
    if (water := assembly.model.water) is None:
        return 0.0, 0.0
    toe, heel = water.front_level, water.behind - assembly.underside(assembly.width)
    return WATER_UNIT_WEIGHT * max(toe, 0.0), WATER_UNIT_WEIGHT * max(heel, 0.0)


def uplift_forces(conditions: Conditions) -> tuple[ForceRows, ...]:
    """The resultant of a pressure that is linear from toe to heel, if there is one."""
    assembly, factor = conditions.assembly, conditions.combinations.water
    toe, heel = uplift_pressures(assembly)
    if not toe + heel:
        return ()
    x = assembly.width * (toe + 2 * heel) / (3 * (toe + heel))
    up = (toe + heel) / 2 * assembly.width * factor
    back = up * math.tan(math.radians(conditions.wall.base.inclination))
    z = assembly.underside(x)
    return (ForceRows("uplift", say("Uplift"), "U", "water", x, z, back, up, factor),)


def key_buoyancy(conditions: Conditions) -> tuple[ForceRows, ...]:
    """The weight of the water that a key displaces, below the higher of the two levels."""
    water, key, factor = (
        conditions.wall.water,
        conditions.assembly.key,
        conditions.combinations.water,
    )
    if (
        not water
        or not key
        or not (wet := clip(key, 1, -math.inf, max(water.behind, water.front_level)))
    ):
        return ()
    size, about_x, about_z = moments(wet)
    place, up = (ratio(about_x, size), ratio(about_z, size)), WATER_UNIT_WEIGHT * size * factor
    return (
        ForceRows("uplift_key", say("Uplift on the key"), "Uk", "water", *place, 0.0, up, factor),
    )
