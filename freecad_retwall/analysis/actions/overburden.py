"""The vertical effective stress in level layers, beside a pile or an anchor's bond."""

from collections.abc import Sequence

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT, Soil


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
        whole, wet = np.maximum(top - bottom, 0.0), np.maximum(np.minimum(top, water) - bottom, 0.0)
        buoyant = max(soil.wet_unit_weight - WATER_UNIT_WEIGHT, 0.0)
        stress += soil.unit_weight * (whole - wet) + buoyant * wet
    return stress
