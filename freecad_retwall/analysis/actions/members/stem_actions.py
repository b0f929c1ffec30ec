"""What each force does to the horizontal cuts through a stem and its backwall."""

import math
from collections.abc import Iterator

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.actions.wall.weights import fill_mass
from freecad_retwall.analysis.core.force_rows import MemberPart
from freecad_retwall.geometry.outlines.polygons import clip
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.language import say


def stem_parts(loading: Loading, levels: Array) -> Iterator[MemberPart]:
    wall, combinations, z = loading.wall, loading.combinations, levels[:, None]
    height = np.clip((z - wall.stem_foot) / wall.stem.height, 0, 1)
    in_backwall = (z >= wall.stem_top - 1e-9) & bool(wall.backwall)
    back = loading.section.stem_back - wall.stem.back_batter * height
    front = wall.toe + wall.stem.front_batter * height
    front = np.where(in_backwall, back - (wall.backwall.thickness if wall.backwall else 0), front)
    centre = (front + back) / 2

    def part(
        names: tuple[str, str, str], push: Numbers, down: Numbers, push_z: Numbers, down_x: Numbers
    ) -> MemberPart:
        return MemberPart(*names, down, push, push_z - push * z - (down_x - down * centre))

    for pressure in loading.stem.pressures:
        push, down, push_z, down_x = pressure.sums(levels)
        # On a vertical plane, the downward drag reaches each cut at that cut's own back edge.
        down_x = np.where(loading.stem.on_plane, down * back, down_x)
        yield part(pressure.names, push, down, push_z, down_x)
    weight, shaken = _masses_above(loading, levels, back[:, 0])
    kh, gravity = combinations.kh, 1 + combinations.kv
    yield part(("weight", say("Weight"), "W"), 0.0, weight[0] * gravity, 0.0, weight[1] * gravity)
    if loading.earthquake:
        yield part(("inertia", say("Inertia"), "I"), shaken[0] * kh, 0.0, shaken[2] * kh, 0.0)
    for force in loading.forces:
        if force.kind in ("deck", "anchor") or force.name.startswith(("top_load", "inertia_top")):
            above = ~in_backwall if force.kind == "deck" else force.z >= z - 1e-9
            push, down = -force.force_x * above, -force.force_z * above
            yield part(
                force.names, push, down, push * force.z + force.couple * above, down * force.x
            )


def _masses_above(loading: Loading, levels: Array, back: Array) -> tuple[Array, Array]:
    """W, Σ W x and Σ W z of what weighs on each cut, and of what shakes it."""
    wall, combinations, on_plane = loading.wall, loading.combinations, loading.stem.on_plane
    weight = np.zeros((3, len(levels), len(combinations)))
    for mass in loading.masses:
        if mass.name in ("stem", "backwall"):
            weight += mass.sums_beyond(1, levels) * mass.factor
    concrete = weight.copy()
    if on_plane.any() and wall.stem.back_batter:
        for index, edge in enumerate(back):
            on_batter = clip(loading.section.over_heel, 0, -math.inf, edge)
            sums = fill_mass(loading, loading.fill.strata, on_batter).sums()
            weight[:, index] += np.array(sums)[:, None] * combinations.fill * on_plane
    if not (wall.assumptions.heel_soil_inertia_on_stem and wall.heel):
        return weight, weight
    soil = fill_mass(loading, loading.fill.strata, loading.section.over_heel)
    return weight, concrete + soil.sums_beyond(1, levels) * soil.factor
