"""The cheapest straight wall by trying every section, with none of the search's code."""

import math
from dataclasses import replace
from itertools import product

from support.single_steps import base_checks

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.concrete.quantities import cost_per_metre
from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.model.concrete_parts import ShearKey, WallFooting


def metre_cost(result):
    cage = result.panels[0].section.detail(Cage)
    return cost_per_metre(result.model, cage.mass if cage else 0.0)


def least_cost(wall):
    """The wall must have both boundaries and a greatest thickness."""
    best = math.inf
    for bound, candidate in sorted(
        ((cost_per_metre(candidate), candidate) for candidate in _candidates(wall)),
        key=lambda entry: entry[0],
    ):
        if bound >= best:  # even with no steel
            break
        loading = load_wall(candidate)
        if all(check.ok for check in base_checks(loading)):
            details = check_concrete(loading, quick=True).details
            steel = sum(detail.mass for detail in details if isinstance(detail, Cage))
            if cost_per_metre(candidate, steel) < best and (result := verify(candidate)).ok:
                best = metre_cost(result)
    return best


def _steps(least, most, step):
    return [round(least + n * step, 6) for n in range(int((most - least) / step + 1.000001))]


def _candidates(wall):
    limits = wall.sizing
    thickest, fine, coarse = limits.maximum_thickness, limits.thickness_step, limits.length_step
    face = "front_batter" if wall.stem.front_batter else "back_batter"
    tops = _steps(limits.minimum_top_thickness, thickest, fine)
    for toe, heel, thickness, top, batter, key in product(
        _steps(0, limits.boundary_in_front, coarse),
        _steps(0, limits.boundary_behind, coarse),
        _steps(limits.minimum_footing_thickness, thickest, fine),
        [wall.stem.top_thickness] if limits.lock_top_thickness else tops,
        _steps(0, thickest, fine),
        [0] if limits.lock_key else [0, *_steps(0.2, limits.maximum_key_depth, coarse)],
    ):
        front, back = (batter, 0) if face == "front_batter" else (0, batter)
        if (
            toe + front < limits.boundary_in_front + 1e-6
            and top + back + heel < limits.boundary_behind + 1e-6
            and top + batter < thickest + 1e-6
            and (not key or toe + top + batter + heel >= 0.4)
        ):
            height = wall.stem_top - thickness
            yield replace(
                wall,
                stem=replace(wall.stem, height=height, top_thickness=top, **{face: batter}),
                footing=WallFooting(toe=toe, heel=heel, thickness=thickness),
                key=ShearKey(depth=key, width=0.4) if key else None,
            )
