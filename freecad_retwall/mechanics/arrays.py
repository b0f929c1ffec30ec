"""The array types of the mechanics. Arguments broadcast against each other."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]
Numbers = Array | float


def ratio(numerator: Numbers, denominator: Numbers, otherwise: Numbers = 0.0) -> Array:
    """A quotient that is `otherwise` where the denominator vanishes."""
    usable = np.abs(denominator) > 1e-12
    return np.where(usable, numerator / np.where(usable, denominator, 1.0), otherwise)


def unique_rows(table: Array) -> tuple[Indices, Indices]:
    """The first of each different row, in order, and each row's place among those."""
    seen: dict[bytes, int] = {}
    places = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in table + 0.0])
    return np.unique(places, return_index=True)[1], places
