"""The pressure under a rigid strip that takes no tension."""

import numpy as np

from freecad_retwall.mechanics.arrays import Array

# A resultant outside the base has no equilibrium. It is drawn, and given to the slabs, as if it
# stood this share of the width inside the edge; the checks see the true eccentricity.
_LEAST_EDGE_DISTANCE = 1e-3


def contact_pressure(
    normal: Array, eccentricity: Array, width: float, uniform: bool
) -> tuple[Array, Array, Array]:
    """The pressure in kPa at the more loaded edge and at the contact's far end, and its length.

    By statics, for a normal force in kN/m: linear, or uniform over B − 2|e|.
    """
    to_edge = np.maximum(width / 2 - np.abs(eccentricity), _LEAST_EDGE_DISTANCE * width)
    length = 2 * to_edge if uniform else np.minimum(3 * to_edge, width)
    mean = np.maximum(normal, 0.0) / length
    spread = 0.0 if uniform else np.minimum(6 * np.abs(eccentricity) / width, 1.0)
    return mean * (1 + spread), mean * (1 - spread), length
