"""The vertical effective stress in level layers, beside a pile or an anchor's bond."""

from collections.abc import Sequence

import numpy as np

from freecad_retwall.analysis.actions.base_rows import column_stress
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.soil import Soil


def effective_stress(
    soils: Sequence[Soil],
    spans: Sequence[tuple[float, float]],
    surface: Numbers,
    water: float,
    z: Array,
) -> Array:
    """At the levels z. Each soil lies between the bottom and top of its span, under the surface."""
    stress = np.zeros_like(z)
    for soil, (low, high) in zip(soils, spans, strict=True):
        bottom, top = np.maximum(z, low), np.minimum(surface, high)
        stress += column_stress(
            soil.unit_weight, soil.wet_unit_weight, top - bottom, water - bottom
        )
    return stress
