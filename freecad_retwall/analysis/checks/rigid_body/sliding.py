"""The resistance to sliding, on the underside or through the soil just below it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.analysis.core.rows import strength_of
from freecad_retwall.codes.factor_sets import design_strength
from freecad_retwall.mechanics.arrays import Array, Mask, Numbers
from freecad_retwall.structures.assembly import SlidingPlane

UNDRAINED_CAP = 0.4  # of the normal force, where water or air can reach the base: EN 1997-1 6.5.3


@dataclass(frozen=True, kw_only=True)
class Sliding:
    """Design values on one plane, in every row."""

    plane: SlidingPlane
    shear: Array  # toward the toe
    normal: Array
    typed: tuple[Numbers, Numbers, Numbers]  # the characteristic angle, and both adhesions
    friction: Array  # a tangent
    adhesion: Array
    extent: Array  # the length or the area that adheres
    undrained: Mask
    factor: Array
    passive: Numbers

    @cached_property
    def on_base(self) -> Array:
        """The resistance of the plane itself: EN 1997-1 6.5.3."""
        pressing = np.maximum(self.normal, 0.0)
        strength = pressing * self.friction + self.adhesion * self.extent * (pressing > 0)
        strength = strength / self.factor
        return np.where(self.undrained, np.minimum(strength, UNDRAINED_CAP * pressing), strength)


def sliding_on(
    base: BaseRows, extent: Array, forces: Sequence[ForceRows] = ()
) -> Iterator[Sliding]:
    """Each of the assembly's planes. `forces` count against sliding alone, as the passive does."""
    loads, rows, contact = base.loads, base.combinations, base.model.base
    for plane in base.assembly.planes:
        soil = base.model.foundation[plane.layer - 1]
        typed = strength_of(soil, f"foundation[{plane.layer}]", base.sampled)
        typed = typed if plane.in_soil else _on_concrete(base, typed)
        turn = math.radians(contact.inclination - plane.inclination)
        shear = loads.shear * math.cos(turn) + loads.normal * math.sin(turn)
        normal = loads.normal * math.cos(turn) - loads.shear * math.sin(turn)
        cosine, sine = (part(math.radians(plane.inclination)) for part in (math.cos, math.sin))
        passive: Numbers = 0.0
        for force in forces:
            along = force.force_x * cosine - force.force_z * sine
            normal = normal - force.force_x * sine - force.force_z * cosine
            if force.kind == "passive":
                passive = passive + along
            else:
                shear = shear - along
        friction, adhesion = design_strength(rows.factor, *typed, rows.is_undrained(soil))
        yield Sliding(
            plane=plane,
            shear=shear,
            normal=normal,
            typed=typed,
            friction=friction,
            adhesion=adhesion,
            extent=extent * math.cos(turn),
            undrained=rows.is_undrained(soil),
            factor=rows.factor("sliding"),
            passive=passive,
        )


def _on_concrete(
    base: BaseRows, of_soil: tuple[Numbers, Numbers, Numbers]
) -> tuple[Numbers, Numbers, Numbers]:
    """What is typed for the contact, or else two thirds of φ′, no adhesion, and the whole of cu."""

    def typed(key: str, usual: Numbers) -> Numbers:
        given = getattr(base.model.base, key)
        return usual if given is None else base.sampled(f"base.{key}", given)

    angle = typed("friction_angle", 2 / 3 * of_soil[0])
    return angle, typed("adhesion", 0.0), typed("undrained_adhesion", of_soil[2])
