"""The ground that settles, cut into thin slices, each with its layer's law of compression."""

import math
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.settlement.ground_load import GroundLoad, elongation_of
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics import compression
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.foundation_layer import FoundationLayer
from freecad_retwall.model.settlement import Settlement

STRAIN_INFLUENCE_METHODS = ("schmertmann", "salgado", "lee")
DEEPEST = 200.0  # m
_NEGLIGIBLE = 0.1  # added stress over the ground's own


@dataclass(frozen=True)
class Sublayers:
    """One layer's part of the compressible depth."""

    number: int
    layer: FoundationLayer
    top: float
    bottom: float
    depths: Array  # of the slices' middles
    thicknesses: Array
    initial: Array  # effective stress, kPa

    @property
    def preconsolidation(self) -> Array:
        by_ratio = self.layer.overconsolidation_ratio * self.initial
        return np.asarray(np.maximum(by_ratio, self.layer.preconsolidation_stress or 0.0))


def compressible_depth(base: BaseRows, load: GroundLoad, options: Settlement) -> float:
    """Where the added stress has fallen to a tenth of the ground's own; two widths at least."""
    if options.depth:
        return options.depth
    depths = np.geomspace(2 * base.side, max(DEEPEST, 2.1 * base.side), 30)
    across = np.linspace(0.0, base.model.width, 3)[:, None]
    added = load.stress(across, load.centre[1], depths, None).max(axis=(0, 1))
    excess = added - _NEGLIGIBLE * base.in_service.stress(depths)
    if not np.any(excess > 0) or excess[-1] > 0:
        return float(depths[-1] if excess[-1] > 0 else depths[0])
    last = np.flatnonzero(excess > 0)[-1]
    share = excess[last] / (excess[last] - excess[last + 1])
    return float(depths[last] + share * (depths[last + 1] - depths[last]))


def slices_down_to(base: BaseRows, depth: float) -> list[Sublayers]:
    """Slices thicken with depth, from a hundredth of the width."""
    layers, scale, parts = base.model.foundation, base.side / 8, []
    for number, (low, high) in enumerate(layer_levels(layers, 0.0), 1):
        top, bottom = max(-high, 0.0), min(-low, depth)
        if bottom > top + 1e-9:
            count = max(math.ceil(math.log((bottom + scale) / (top + scale)) / 0.08), 3)
            edges = np.geomspace(top + scale, bottom + scale, count + 1) - scale
            middles = (edges[1:] + edges[:-1]) / 2
            initial = np.maximum(base.in_service.stress(middles), 0.01)
            parts.append(
                Sublayers(number, layers[number - 1], top, bottom, middles, np.diff(edges), initial)
            )
    return parts


def youngs_modulus(layer: FoundationLayer, base: BaseRows) -> float | None:
    if layer.elastic_modulus or not layer.cone_resistance:
        return layer.elastic_modulus
    return compression.cone_modulus(layer.cone_resistance, elongation_of(base))


def modulus_for(layer: FoundationLayer, base: BaseRows, method: str) -> float | None:
    if method in STRAIN_INFLUENCE_METHODS:
        return youngs_modulus(layer, base)
    if method == "oedometric":
        return layer.oedometric_modulus
    return layer.oedometric_modulus or youngs_modulus(layer, base)


def uses_indices(layer: FoundationLayer, method: str) -> bool:
    return method in ("automatic", "oedometric") and layer.compression_index is not None


def missing_stiffness(parts: list[Sublayers], base: BaseRows, method: str) -> str:
    """The path of the first parameter that the method lacks, if any."""
    for part in parts:
        layer, key = part.layer, ""
        if not uses_indices(layer, method):
            usual = "compression_index" if method == "oedometric" else "elastic_modulus"
            key = "" if modulus_for(layer, base, method) else usual
        elif layer.void_ratio is None:
            key = "void_ratio"
        elif layer.recompression_index is None and np.any(part.preconsolidation > part.initial):
            key = "recompression_index"
        if key:
            return f"foundation[{part.number}].{key}"
    return ""


def primary_strain(part: Sublayers, added: Array, base: BaseRows, method: str) -> Array:
    """Of each slice, from stresses whose last axis runs over the slices."""
    layer = part.layer
    if uses_indices(layer, method):
        volume = 1 + (layer.void_ratio or 0.0)
        return compression.oedometric_strain(
            part.initial,
            added,
            part.preconsolidation,
            (layer.compression_index or 0.0) / volume,
            (layer.recompression_index or 0.0) / volume,
        )
    return added / (modulus_for(layer, base, method) or math.nan)


def secondary_compression(part: Sublayers, years: float) -> float:
    strain = compression.secondary_strain(part.layer.secondary_compression or 0.0, years)
    return float(strain * (part.bottom - part.top))
