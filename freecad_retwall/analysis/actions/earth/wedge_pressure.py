"""Earth pressure by trial wedge: the growth, with depth, of the greatest thrust."""

from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.earth.fill_strata import FillStates
from freecad_retwall.analysis.actions.earth.thrust_face import GroundBehind, Portion
from freecad_retwall.mechanics.arrays import Array, Indices
from freecad_retwall.mechanics.bands import pressures_from_thrusts, without_overshoot
from freecad_retwall.mechanics.trial_wedge import (
    RUNAWAY,
    Wedges,
    WedgeSurface,
    Weights,
    critical_wedges,
)
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import ANGLE


@dataclass(frozen=True)
class Pressures:
    """On slices of the face, along the thrust, per metre of height. Negative in tension.

    Each is (2, states, slices): at the slices' tops and at their bottoms.
    """

    static: Array
    from_loads: Array  # part of the static
    seismic: Array  # the whole in an earthquake; the static where there is none
    inclination: Array  # (states, slices), below the horizontal
    exit_x: Array  # (states,), where the deepest wedge meets the ground
    warnings: tuple[str, ...] = ()


def wedge_pressures(
    fill: FillStates, portion: Portion, ground: GroundBehind, levels: Array
) -> Pressures:
    """A slice takes its own stratum's strength along the whole slip plane, and the true weights."""
    nodes = np.stack([levels[:-1], (levels[:-1] + levels[1:]) / 2, levels[1:]], axis=1)
    strata = fill.stratum_at(nodes[:, 1])
    inclination = fill.wall_friction[:, strata] + portion.lean
    static, seismic = wedges_at(
        fill, portion, ground, nodes.ravel(), strata.repeat(3), inclination.repeat(3, axis=1)
    )
    thrusts = np.stack([static.thrust, static.from_loads, seismic.thrust])
    fitted = pressures_from_thrusts(thrusts.reshape(3, -1, *nodes.shape), -np.diff(levels))
    pressures = np.stack(fitted, axis=1)
    # Without cohesion a negative end can only come from the fit.
    totals = pressures[::2]
    limited = np.stack(without_overshoot(totals[:, 0], totals[:, 1]), axis=1)
    totals = np.where(fill.cohesion[:, strata] > 0, totals, limited)
    return Pressures(totals[0], pressures[1], totals[1], inclination, seismic.exit_x[:, -1])


def wedges_at(
    fill: FillStates,
    portion: Portion,
    ground: GroundBehind,
    levels: Array,
    strata: Indices,
    inclination: Array,
) -> tuple[Wedges, Wedges]:
    """For each state: without its earthquake, and with it."""
    check_inclination(fill, inclination, strata)
    if fill.interfaces and np.ptp(ground.z) > 0:
        ground = ground.refined(portion.at_ground[1] - portion.bottom[1])
    count, shaken = len(fill.kh), np.flatnonzero(fill.kh)
    states = np.append(np.arange(count), shaken)
    shares = fill.load_shares[states]
    wedges = critical_wedges(
        (portion.x_origin + portion.x_gradient * levels, levels),
        WedgeSurface(ground.x, ground.z, shares @ ground.pressures, shares @ ground.line_loads),
        Weights(np.array(fill.interfaces), fill.effective[states], fill.inertial[states]),
        (fill.tan_friction[states][:, strata], fill.cohesion[states][:, strata]),
        inclination[states],
        np.append(np.zeros(count), fill.kh[shaken]),
        np.append(np.zeros(count), fill.kv[shaken]),
    )
    runaway = wedges.thrust[count:] >= RUNAWAY
    if runaway.any() and not fill.conditions.samples:
        state, depth = np.argwhere(runaway)[0]
        raise no_equilibrium(fill, int(shaken[state]), int(strata[depth]))
    in_earthquake = np.arange(count)
    in_earthquake[shaken] = count + np.arange(len(shaken))
    static, seismic = (
        Wedges(wedges.thrust[rows], wedges.from_loads[rows], wedges.exit_x[rows])
        for rows in (np.arange(count), in_earthquake)
    )
    return static, seismic


def tilts(fill: FillStates) -> Array:
    """θ of each state and stratum: the angle of the apparent gravity from the vertical."""
    sideways, down = fill.kh[:, None] * fill.inertial, (1 + fill.kv[:, None]) * fill.effective
    return np.asarray(np.arctan2(sideways, down))


def check_inclination(fill: FillStates, inclination: Array, strata: Indices) -> None:
    """Refuse a thrust that leans so far that no wedge can balance it."""
    if not fill.conditions.samples and (inclination + tilts(fill)[:, strata] > 1.5).any():
        problem = say(
            "the back face is too flat for a wedge to bear on it. Make it steeper, lower the wall "
            'friction, or set earth_pressure = "rankine".'
        )
        raise InputError("stem.back_batter", problem)


def no_equilibrium(fill: FillStates, state: int, stratum: int) -> InputError:
    """The refusal of a fill that cannot stand by itself in one state of the ground."""
    earthquake = fill.conditions.earthquake
    return InputError(
        earthquake.field if earthquake else "seismic",
        say(
            "no wedge of {layer} can resist kh = {kh:.3f} in {combination}: the ground slides by "
            "itself. The apparent gravity tilts by {tilt:.1f}, against a design friction angle of "
            "{friction:.1f}. Use a stronger or drained fill, or check the earthquake.",
            layer=fill.strata[stratum].path,
            kh=float(fill.kh[state]),
            combination=fill.conditions.combinations.name(int(fill.rows[state])),
            tilt=ANGLE(float(np.degrees(tilts(fill)[state, stratum]))),
            friction=ANGLE(float(np.degrees(fill.friction[state, stratum]))),
        ),
    )
