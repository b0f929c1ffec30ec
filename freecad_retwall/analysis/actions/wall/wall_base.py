"""A wall's loading as rows of loads on its base."""

from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseLoads, BaseRows, fill_stress
from freecad_retwall.analysis.actions.wall.base_actions import BaseActions
from freecad_retwall.analysis.actions.wall.loading import Loading


def wall_base(loading: Loading) -> BaseRows:
    """The loads on the base, with the ground in front and behind."""
    wall, boundary, actions = loading.wall, loading.boundary, loading.base
    loads, for_geometry = _loads(actions), loading.base_for_geometry
    # The ground behind counts at its lowest within the reach of a failure, taken as two widths.
    reach = 3 * boundary.width
    corners = [level for x, level in boundary.ground if boundary.width < x < reach]
    behind = min(boundary.ground_level(boundary.width), boundary.ground_level(reach), *corners)
    return BaseRows(
        assembly=loading.assembly,
        earthquake=loading.earthquake,
        combinations=loading.combinations,
        loads=loads,
        geometry=loads if for_geometry is actions else _loads(for_geometry),
        peak_pressure=lambda: np.maximum(actions.pressure_toe, actions.pressure_heel),
        width=actions.width,
        length=None,
        depths=(loading.front_level, behind),
        back_overburden=fill_stress(boundary, behind, loading.sampled),
        ground_kh=loading.combinations.kh,
        shear_is_shared=wall.assumptions.passive != "none",
        sampled=loading.sampled,
    )


def with_soil_on_toe(loading: Loading) -> Loading | None:
    """The same loading with the weight of that soil, where the wall has some and leaves it out."""
    wall = loading.wall
    if wall.assumptions.soil_on_toe or not loading.boundary.in_front_below(loading.front_level):
        return None
    counted = replace(wall, assumptions=replace(wall.assumptions, soil_on_toe=True))
    assembly = replace(loading.assembly, model=counted)
    return replace(loading, assembly=assembly, same_thrust_as=loading)


def _loads(actions: BaseActions) -> BaseLoads:
    return BaseLoads(actions.normal, actions.uplift, actions.shear, actions.moment)
