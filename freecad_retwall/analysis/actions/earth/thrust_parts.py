"""One thrust as its named parts: the soil's, the loads' and the earthquake's, each at its point."""

from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.earth.face_slices import FaceSlices
from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.actions.earth.tension_cracks import Acting
from freecad_retwall.mechanics.arrays import Array, Numbers, ratio
from freecad_retwall.mechanics.bands import Bands

# A pressure's values at the top and at the foot of the face, for a mean of 1.
_SHAPES = {"third": (0.0, 2.0), "mid-height": (1.0, 1.0), "two-thirds": (2.0, 0.0)}


def named_parts(
    fill: FillStates, slices: FaceSlices, static: Acting, loads: list[Bands], seismic: Acting
) -> dict[str, list[Bands]]:
    """Net of what rests on a leaning plane, which is among the weights but for its inertia."""
    point, whole = _seismic_point(fill), static.pushing
    soil = whole + scaled(loads, -1.0)
    if fill.conditions.wall.assumptions.thrust_point == "fixed":
        soil, loads = _shaped(slices, "third", soil), _shaped(slices, "mid-height", loads)
        point = "third" if point == "static" else point
    parts = {"thrust_soil": soil}
    if any(load.on_fill for load in fill.loads):
        parts["thrust_surcharge"] = loads
    if not fill.kh.any():
        return parts
    increment = seismic.pushing + scaled(whole, -1.0)
    if point != "static":
        increment = _shaped(slices, point, increment)
    elif not fill.cohesion.any():  # a static thrust that is low, or nil, gives it no point
        like = [bands for bands in whole if np.any(bands.pushes)]
        spread = _spread(scaled(like, ratio(1.0, push_of(like))), increment)
        # The shaken wedge may reach a load, high up, that the static one does not.
        is_higher = _turning(increment) > _turning(spread) + 1e-6
        increment = scaled(increment, is_higher * 1.0) + scaled(spread, ~is_higher * 1.0)
    increment += seismic.resting + scaled(static.resting, -1.0)
    return parts | {"thrust_seismic": scaled(increment, (fill.kh > 0)[:, None] * 1.0)}


def scaled(parts: list[Bands], factor: Numbers) -> list[Bands]:
    """Each by one factor for each state and face."""
    return [bands.scaled(factor) for bands in parts]


def push_of(parts: list[Bands]) -> Array:
    """The whole horizontal force, in kN/m, for each state and face."""
    return np.asarray(sum(bands.forces.sum(axis=-1) for bands in parts))


def _turning(parts: list[Bands]) -> Array:
    return np.asarray(sum(bands.sums()[2] for bands in parts))


def _shaped(slices: FaceSlices, shape: str, parts: list[Bands]) -> list[Bands]:
    first, last = _SHAPES[shape]
    top, height = slices.top[:, :1], slices.top[:, :1] - slices.bottom[:, -1:]
    unit = (first + (last - first) * (top - slices.ends) / height) / height
    return _spread([slices.bands(unit[:, None])], parts)


def _spread(unit: list[Bands], parts: list[Bands]) -> list[Bands]:
    """Both components of the parts' force, laid out as a diagram of unit force is."""
    push, down = np.sum([bands.sums()[:2] for bands in parts], axis=0)[..., None]
    return [replace(bands, pushes=push, tangent=down) for bands in unit]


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
