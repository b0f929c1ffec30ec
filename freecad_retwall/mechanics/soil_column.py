"""The weight of the strata above many points, at a cost that hardly grows with their number."""

from collections.abc import Sequence

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Indices


class Columns:
    """Lines that never cross, from the top down, each adding a unit weight to all below it.

    Between two neighbouring x every line is straight, so sums over the lines above a point are
    polynomials in its place there, and are tabled.
    """

    def __init__(self, x: Array, levels: Array, weights: Sequence[float]) -> None:
        """`levels` are lines × x."""
        count = len(weights)
        self._x, self._places = x, np.arange(len(x), dtype=float)
        self._steps = [2**power for power in reversed(range(count.bit_length()))]
        self._size = 2 * self._steps[0]
        level, rise = levels.T, np.diff(levels, append=levels[:, -1:]).T
        terms = np.array([1 + 0 * level, level, rise, level**2, 2 * level * rise, rise**2])
        # Entry n of a column is its nth line, or the sum over its first n.
        table = np.zeros((8, len(x), self._size))
        table[0] = -np.inf
        table[:2, :, 1 : count + 1] = level, rise
        table[2:, :, 1 : count + 1] = np.cumsum(terms * weights, axis=2)
        self._table = table.reshape(8, -1)

    def above(self, x: Array, z: Array, moment: bool) -> tuple[Indices, Array, Array]:
        """The count of lines above each point, the stress there in kPa, and Σ γ h² if asked."""
        share = np.interp(x, self._x, self._places)
        column = share.astype(np.intp)
        share -= column
        entry = column * self._size
        level, rise, *sums = self._table
        for step in self._steps:
            trial = entry + step
            entry += step * (level.take(trial) + rise.take(trial) * share > z)
        first = sums[1].take(entry) + sums[2].take(entry) * share
        stress = first - sums[0].take(entry) * z
        count = entry & (self._size - 1)
        if not moment:
            return count, stress, np.zeros(x.shape)
        second = sums[3].take(entry) + (sums[4].take(entry) + sums[5].take(entry) * share) * share
        return count, stress, second - (first + stress) * z
