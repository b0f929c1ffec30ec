"""The resultant on a wall's underside, and the contact pressure that balances it."""

import math
from dataclasses import dataclass, fields, replace

import numpy as np

from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.mechanics.arrays import Array, Indices
from freecad_retwall.mechanics.contact_pressure import contact_pressure
from freecad_retwall.structures.assembly import RetainingAssembly


@dataclass(frozen=True)
class BaseActions:
    """Along and normal to the underside, one value for each combination."""

    width: float
    normal: Array  # net of uplift
    uplift: Array
    shear: Array  # toward the toe
    moment: Array  # about the centre
    eccentricity: Array  # toward the toe; the whole width where nothing presses on the base
    effective_width: Array  # 0 where the resultant is outside the base
    pressure_toe: Array
    pressure_heel: Array
    contact_ratio: Array
    # The contact as shares of the width from the toe, and the pressures at its two ends.
    contact_start: Array
    contact_end: Array
    start_pressure: Array
    end_pressure: Array

    @property
    def contact_length(self) -> Array:
        """In m, along the underside."""
        return self.contact_ratio * self.width

    def of_rows(self, rows: Indices) -> "BaseActions":
        """With each row replaced by the one that `rows` names."""
        return replace(
            self, **{entry.name: getattr(self, entry.name)[rows] for entry in fields(self)[1:]}
        )


def base_actions(
    assembly: RetainingAssembly, forces: tuple[ForceRows, ...], count: int
) -> BaseActions:
    """The sum of the forces, in kN/m and kNm/m, and the contact pressure in kPa."""
    wall = assembly.model
    force_x, force_z, moment, uplift = np.zeros((4, count))
    for force in forces:
        if not force.sliding_only:
            force_x += force.force_x
            force_z += force.force_z
            moment += force.moment
        if force.name == "uplift":
            uplift += np.hypot(force.force_x, force.force_z)
    angle, middle = math.radians(wall.base.inclination), assembly.width / 2
    width = assembly.width / math.cos(angle)
    normal = -force_x * math.sin(angle) - force_z * math.cos(angle)
    shear = -force_x * math.cos(angle) + force_z * math.sin(angle)
    moment -= middle * force_z - assembly.underside(middle) * force_x
    pressed = normal > 1e-9
    eccentricity = np.where(pressed, moment / np.where(pressed, normal, 1.0), width)
    effective = np.maximum(width - 2 * np.abs(eccentricity), 0.0)
    uniform = wall.assumptions.contact == "uniform"
    peak, least, length = contact_pressure(normal, eccentricity, width, uniform)
    share, to_toe = length / width, eccentricity >= 0
    far_edge = np.where(share > 1 - 1e-9, least, 0.0)
    return BaseActions(
        width=width,
        normal=normal,
        uplift=uplift,
        shear=shear,
        moment=moment,
        eccentricity=eccentricity,
        effective_width=effective,
        pressure_toe=np.where(to_toe, peak, far_edge),
        pressure_heel=np.where(to_toe, far_edge, peak),
        contact_ratio=np.where(effective > 0, share, 0.0),
        contact_start=np.where(to_toe, 0.0, 1 - share),
        contact_end=np.where(to_toe, share, 1.0),
        start_pressure=np.where(to_toe, peak, least),
        end_pressure=np.where(to_toe, least, peak),
    )
