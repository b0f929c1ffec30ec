"""The least safety factor about each centre near a critical circle's, for the drawing."""

import math

import numpy as np

from freecad_retwall.analysis.checks.slopes.slip_circle import SafetyMap
from freecad_retwall.analysis.checks.slopes.slip_problem import Critical
from freecad_retwall.mechanics.slip_region import arcs_of

MAP_CENTRES = 15  # each way


def safety_map(critical: Critical) -> SafetyMap:
    """Each centre is tried with radii around the one that suits it."""
    problem, circle, region = critical.problem, critical.circle, critical.problem.region
    half = 0.25 * min(circle.radius[0], 1.5 * (circle.right - circle.left)[0])
    steps = np.linspace(-1.0, 1.0, MAP_CENTRES)
    # Centres below the top of the arc give no circle, so the map sits mostly above.
    headroom = circle.z[0] - circle.level_at(circle.right)[0]
    lift = max(np.ceil((1 - headroom / half) * (MAP_CENTRES // 2)), 0) / (MAP_CENTRES // 2)
    across, up = circle.x[0] + half * steps, circle.z[0] + half * (steps + lift)
    x, z = (axis.reshape(-1, 1) for axis in np.meshgrid(across, up))
    along = np.linspace(circle.left[0], circle.right[0], 7)
    points = np.concatenate(
        (np.column_stack((along, circle.level_at(along))), region.enclosed, region.tips)
    )
    through = np.hypot(x - points[:, 0], z - points[:, 1])
    sides = region.tangents
    grazing = np.abs((z - sides[:, 1]) * sides[:, 2] - (x - sides[:, 0]) * sides[:, 3])
    radii = np.concatenate((through, grazing, through[:, [3]] * [0.9, 1.1, 1.25]), axis=1)
    if region.floor is not None:
        radii = np.concatenate((radii, np.abs(z - region.floor)), axis=1)
    count = radii.shape[1]
    arcs, source = arcs_of(region, x.repeat(count), z.repeat(count), radii.ravel() - 1e-6)
    allowed = problem.admits(arcs)
    arcs, centre = arcs.pick(allowed), source[allowed] // count
    rows = np.full((1, len(arcs)), critical.row)
    scores = problem.scores(arcs, rows, problem.options.slices)[0]
    least = np.full(MAP_CENTRES**2, np.inf)
    np.fmin.at(least, centre, scores * critical.case.factors.required_global_stability)
    grid = np.where(least < 100, least, np.nan).reshape(MAP_CENTRES, -1)[:, :: int(problem.sense)]
    return SafetyMap(
        x=tuple(sorted((problem.sense * across).tolist())),
        z=tuple(up.tolist()),
        factors=tuple(tuple(None if math.isnan(f) else f for f in row) for row in grid.tolist()),
    )
