"""The earth's pressure on one face in every combination: static, seismic and from cracks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from freecad_retwall.analysis.actions.earth.coefficient_pressure import coefficient_pressures
from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.actions.earth.further_wedges import (
    excess_over,
    from_loads_in_front,
    has_load_in_front,
    through_the_layers,
)
from freecad_retwall.analysis.actions.earth.thrust_face import Face, ground_behind, slice_levels
from freecad_retwall.analysis.actions.earth.wedge_pressure import Pressures, wedge_pressures
from freecad_retwall.analysis.core.force_rows import FacePressure
from freecad_retwall.mechanics.arrays import Array, Numbers, ratio
from freecad_retwall.mechanics.bands import Bands, crack_heads
from freecad_retwall.model.language import say
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT

_SLICES = 16  # of the face, where the pressure is not linear in a stratum
_SLICES_OF_SAMPLES = 3  # the thrust stays exact, and its moment is Simpson's rule on 7 points
# A pressure's values at the top and at the foot of the face, for a mean of 1.
_SHAPES = {"third": (0.0, 2.0), "mid-height": (1.0, 1.0), "two-thirds": (2.0, 0.0)}


@dataclass(frozen=True)
class EarthThrust:
    """The pressures on one face, by what causes them."""

    face: Face
    pressures: tuple[FacePressure, ...]
    exit_x: Array  # in each combination, where the wedge meets the ground
    warnings: tuple[str, ...]


def earth_thrust(fill: FillStates, face: Face, method: str) -> EarthThrust:
    """The soil's, the loads' and the earthquake's parts, and the water in any crack."""
    conditions = fill.conditions
    assumptions, water = conditions.wall.assumptions, conditions.wall.water
    slices, along = _on_slices(fill, face, method)
    cosine = np.cos(along.inclination)

    def horizontal(pressures: Array) -> Bands:
        return replace(slices, at_top=pressures[0] * cosine, at_bottom=pressures[1] * cosine)

    def size(*parts: Bands) -> Array:
        return np.asarray((sum(bands.forces for bands in parts) / cosine).sum(axis=-1))

    def shaped(shape: str, total: Array) -> list[Bands]:
        first, last = _SHAPES[shape]
        top, height = face[0].top[1], face[0].top[1] - face[-1].bottom[1]
        depths = (top - np.stack([slices.top, slices.bottom])[:, None]) / height
        return [horizontal((first + (last - first) * depths) * total[:, None] / height)]

    cohesive, warnings = bool(fill.cohesion.any()), along.warnings
    static, seismic, loads = (
        [horizontal(p)] for p in (along.static, along.seismic, along.from_loads)
    )
    in_crack = []
    if cohesive:
        if assumptions.tension_crack == "water-filled":
            heads = crack_heads(static[0], water.behind if water else -math.inf)
            in_crack = [heads.scaled(WATER_UNIT_WEIGHT)]
        static, seismic = [static[0].without_tension()], [seismic[0].without_tension()]
        # Where cohesion holds the soil up, the loads' share is no more than what is left.
        loads = _scaled(loads, np.minimum(ratio(size(*static), size(*loads), 1.0), 1.0))
    on_fill = [load.on_fill for load in conditions.loads]
    if method == "wedge" and _needs_further_wedges(fill, face):
        dry, wet = through_the_layers(fill, slices, False)
        static.append(excess_over(fill, slices, dry, static))
        loads += _scaled(static[-1:], fill.load_shares[:, on_fill].any(axis=1) * 1.0)
        if in_crack:
            in_crack.append(replace(excess_over(fill, slices, wet, static + in_crack), tangent=0.0))
        dry = through_the_layers(fill, slices, True)[0] if fill.kh.any() else dry
        seismic.append(excess_over(fill, slices, dry, seismic))
    if has_load_in_front(conditions, face[0].top[0]):
        static.append(from_loads_in_front(fill, slices, static, False))
        loads.append(static[-1])
        shaken = fill.kh.any()
        seismic.append(from_loads_in_front(fill, slices, seismic, True) if shaken else static[-1])
    whole, of_loads, point = size(*static), size(*loads), _seismic_point(fill)
    increment, soil = size(*seismic) - whole, static + _scaled(loads, -1.0)
    if assumptions.thrust_point == "fixed":
        soil, loads = shaped("third", whole - of_loads), shaped("mid-height", of_loads)
        point = "third" if point == "static" else point
    parts = {"thrust_soil": soil}
    if any(on_fill):
        parts["thrust_surcharge"] = loads
    if fill.kh.any() and point != "static":
        parts["thrust_seismic"] = shaped(point, increment)
    elif fill.kh.any() and cohesive:  # a static thrust that is low, or nil, gives it no point
        parts["thrust_seismic"] = seismic + _scaled(static, -1.0)
    elif fill.kh.any():
        parts["thrust_seismic"] = _scaled(static, ratio(increment, whole))
    if in_crack:
        parts["water_crack"] = in_crack
    elif cohesive and (whole <= 0).any():
        warnings += (say("The fill's cohesion and a dry crack leave the wall with no thrust."),)
    factor = conditions.combinations.thrust
    # Of several loads, the surcharge's thrust shows the largest factor.
    load_factors = conditions.combinations.loads[:, np.flatnonzero(on_fill)]
    shown = {"thrust_surcharge": load_factors.max(axis=1, initial=0.0)}
    pressures = tuple(
        FacePressure(name, tuple(bands), factor, fill.places, own_factor=shown.get(name))
        for name, bands in parts.items()
    )
    return EarthThrust(face, pressures, along.exit_x[fill.places], warnings)


def _scaled(parts: list[Bands], factor: Numbers) -> list[Bands]:
    return [bands.scaled(factor) for bands in parts]


def _needs_further_wedges(fill: FillStates, face: Face) -> bool:
    """The main wedge is exact for one soil with no cohesion, and on still, even ground."""
    if not (fill.cohesion.any() or np.ptp(fill.tan_friction, axis=1).any()):
        return False
    ground = ground_behind(fill.conditions.boundary, face[0].top[0], fill.conditions.loads)
    return bool(fill.kh.any()) or len(ground.x) > 1


def _seismic_point(fill: FillStates) -> str:
    conditions = fill.conditions
    chosen, earthquake = conditions.wall.assumptions.seismic_point, conditions.earthquake
    if chosen != "code":
        return chosen
    usual = conditions.code.seismic_point
    rigid = conditions.wall.assumptions.earth_pressure == "at-rest"
    return (
        "mid-height"
        if usual == "static" and (rigid or (earthquake and earthquake.restrained))
        else usual
    )


def _on_slices(fill: FillStates, face: Face, method: str) -> tuple[Bands, Pressures]:
    """The slices of the whole face, as empty bands, and the pressures on them."""
    conditions = fill.conditions
    height = face[0].top[1] - face[-1].bottom[1]
    has_local_load = has_load_in_front(conditions, face[0].top[0])
    count = _SLICES_OF_SAMPLES + has_local_load if conditions.samples else _SLICES
    outlines, parts = [], []
    for portion in face:
        ground = ground_behind(conditions.boundary, portion.at_ground[0], conditions.loads)
        linear = len(ground.x) == 1 and not (
            fill.interfaces and (fill.kh.any() or fill.cohesion.any())
        )
        linear = linear and not has_local_load
        levels = slice_levels(portion, fill.interfaces, height if linear else height / count)
        if method == "wedge":
            parts.append(wedge_pressures(fill, portion, ground, levels))
        else:
            parts.append(coefficient_pressures(fill, portion, levels, method))
        line = np.full((len(levels) - 1, 2), (portion.x_origin, portion.x_gradient))
        outlines.append(np.vstack([levels[:-1], levels[1:], line.T]))
    top, bottom, x_origin, x_gradient = np.concatenate(outlines, axis=1)
    static, from_loads, seismic, inclination = (
        np.concatenate([getattr(part, key) for part in parts], axis=-1)
        for key in ("static", "from_loads", "seismic", "inclination")
    )
    warnings = tuple(dict.fromkeys(warning for part in parts for warning in part.warnings))
    nothing = np.zeros_like(top)
    return (
        Bands(top, bottom, nothing, nothing, np.tan(inclination), x_origin, x_gradient),
        Pressures(static, from_loads, seismic, inclination, parts[-1].exit_x, warnings),
    )
