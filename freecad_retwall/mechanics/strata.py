"""The layers under a base, and the ground's own stress in them. Depths are from the underside."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.soil import WATER_UNIT_WEIGHT


@dataclass(frozen=True)
class Weight:
    """A layer's depths in m, and its total unit weights in kN/m³."""

    top: float
    bottom: float
    above_water: Numbers
    saturated: Numbers


class _Profile:
    """A stress that grows in a straight line from each depth to the next."""

    def __init__(self, weights: tuple[Weight, ...], water_depth: float, buoyancy: float) -> None:
        self.tops: list[float] = []
        self.gradients: list[Numbers] = []
        for layer in weights:
            if water_depth > layer.top:
                self.tops.append(layer.top)
                self.gradients.append(layer.above_water)
            if water_depth < layer.bottom:
                self.tops.append(max(water_depth, layer.top))
                self.gradients.append(np.maximum(layer.saturated - buoyancy, 0.0))
        self.at_tops: list[Numbers] = [0.0]
        for (top, bottom), gradient in zip(pairwise(self.tops), self.gradients, strict=False):
            self.at_tops.append(self.at_tops[-1] + gradient * (bottom - top))

    @cached_property
    def _table(self) -> Array:
        return np.array([self.tops, self.at_tops, self.gradients])

    def at(self, depth: Numbers) -> Array:
        """Either the depth or the unit weights may be arrays, but not both."""
        if isinstance(depth, np.ndarray):
            top, stress, gradient = self._table[:, self._table[0].searchsorted(depth, "right") - 1]
        else:
            band = bisect_right(self.tops, depth) - 1
            top, stress, gradient = self.tops[band], self.at_tops[band], self.gradients[band]
        return np.asarray(stress + gradient * (depth - top))


@dataclass(frozen=True)
class Overburden:
    """The vertical stress in level layers, with still water."""

    weights: tuple[Weight, ...]  # the last has no bottom
    at_base: Numbers = 0.0  # effective stress beside the underside
    water_depth: float = math.inf  # 0 where the water is at or above the underside

    @cached_property
    def _effective(self) -> _Profile:
        return _Profile(self.weights, self.water_depth, WATER_UNIT_WEIGHT)

    @cached_property
    def _total(self) -> _Profile:
        return _Profile(self.weights, self.water_depth, 0.0)

    def added(self, depth: Numbers, effective: bool = True) -> Array:
        """The stress in kPa that the ground between the underside and a depth adds."""
        return (self._effective if effective else self._total).at(depth)

    def stress(self, depth: Numbers) -> Array:
        """The whole effective stress σ′v at a depth, in kPa."""
        return self.at_base + self.added(depth)

    def integral(self, top: float, bottom: float) -> Array:
        """∫ σ′v dz between two depths, in kN/m. It is exact, the stress being piecewise linear."""
        tops = self._effective.tops
        depths = [top, *tops[bisect_right(tops, top) : bisect_left(tops, bottom)], bottom]
        total = np.asarray(0.0)
        for upper, lower in pairwise(depths):
            total = total + (lower - upper) * self.stress((upper + lower) / 2)
        return total
