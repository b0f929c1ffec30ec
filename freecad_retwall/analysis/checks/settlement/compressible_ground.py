"""The ground that settles, cut into thin slices, each with its layer's law of compression."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.settlement.ground_load import GroundLoad, elongation_of
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics import compression
from freecad_retwall.mechanics.arrays import Array, Numbers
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
    youngs_modulus: float | None  # kPa
    felt: Numbers = 0.0  # share of the base's elastic stress that counts past a strain diagram

    @property
    def preconsolidation(self) -> Array:
        """σ′p of each slice in kPa: the greater of the typed stress and OCR times the initial."""
        by_ratio = self.layer.overconsolidation_ratio * self.initial
        return np.asarray(np.maximum(by_ratio, self.layer.preconsolidation_stress or 0.0))

    def uses_indices(self, method: str) -> bool:
        """Whether it settles by Cc and Cr, and not by a modulus."""
        return method in ("automatic", "oedometric") and self.layer.compression_index is not None

    def modulus(self, method: str) -> float | None:
        """The one that a method takes, in kPa, if the layer has it."""
        if method in STRAIN_INFLUENCE_METHODS:
            return self.youngs_modulus
        constrained = self.layer.oedometric_modulus
        return constrained if method == "oedometric" else constrained or self.youngs_modulus

    def strain(self, added: Array, method: str) -> Array:
        """The primary strain of each slice, from stresses whose last axis runs over the slices."""
        if not self.uses_indices(method):
            return added / (self.modulus(method) or math.nan)
        indices = (self.layer.compression_index, self.layer.recompression_index)
        ratios = [(index or 0.0) / (1 + (self.layer.void_ratio or 0.0)) for index in indices]
        return compression.oedometric_strain(self.initial, added, self.preconsolidation, *ratios)

    def creep(self, years: float) -> float:
        """Its secondary compression after so many years, in m."""
        strain = compression.secondary_strain(self.layer.secondary_compression or 0.0, years)
        return float(strain * self.thicknesses.sum())


def compressible_depth(base: BaseRows, load: GroundLoad, options: Settlement) -> float:
    """Where the added stress has fallen to a tenth of the ground's own; two widths at least."""
    if options.depth:
        return options.depth
    depths = np.geomspace(2 * base.side, max(DEEPEST, 2.1 * base.side), 30)
    across = np.linspace(0.0, base.assembly.width, 3)[:, None]
    added = load.stress(across, load.centre[1], depths, None).max(axis=(0, 1))
    excess = added - _NEGLIGIBLE * base.in_service.stress(depths)
    if not np.any(excess > 0) or excess[-1] > 0:
        return float(depths[-1] if excess[-1] > 0 else depths[0])
    last = np.flatnonzero(excess > 0)[-1]
    share = excess[last] / (excess[last] - excess[last + 1])
    return float(depths[last] + share * (depths[last + 1] - depths[last]))


def with_soft_ground(base: BaseRows, load: GroundLoad, depth: float) -> list[Sublayers]:
    """The slices down to a depth, and those below it in ground that is notably softer.

    A tenth of the ground's own stress is negligible only in ground as stiff as that above. A lower
    slice counts from the strain that it would give there, and wholly from twice that strain.
    """
    upper = slices_down_to(base, depth)
    if len(base.model.foundation) == 1 or missing_stiffness(upper, "automatic"):
        return upper

    def added(part: Sublayers) -> Array:
        return np.asarray(load.stress(*load.centre, part.depths, None).max(axis=0))

    settled = sum(part.strain(added(part), "automatic") @ part.thicknesses for part in upper)
    compliance = settled / max(sum(added(part) @ part.thicknesses for part in upper), 1e-9)

    def share(part: Sublayers) -> Array:
        stress = added(part)
        usual = np.maximum(compliance * np.maximum(stress, _NEGLIGIBLE * part.initial), 1e-12)
        return np.asarray(np.clip(part.strain(stress, "automatic") / usual - 1, 0.0, 1.0))

    parts = {part.number: replace(part, felt=share(part)) for part in upper}
    for part in slices_down_to(base, DEEPEST, depth):
        if not missing_stiffness([part], "automatic") and (shares := share(part)).any():
            parts[part.number] = _continued(parts.get(part.number), part, shares)
    return list(parts.values())


def _continued(above: Sublayers | None, part: Sublayers, shares: Array) -> Sublayers:
    """A layer's slices above the depth, if any, and these shares of those below it."""
    kept = shares > 0
    bottom = float((part.depths + part.thicknesses / 2)[kept][-1])
    whole = {"depths": part.depths, "thicknesses": part.thicknesses * shares}
    whole |= {"initial": part.initial, "felt": np.ones(len(kept))}
    slices: dict[str, Any] = {
        name: np.append(getattr(above, name, ()), values[kept]) for name, values in whole.items()
    }
    return replace(above or part, bottom=bottom, **slices)


def slices_down_to(base: BaseRows, depth: float, start: float = 0.0) -> list[Sublayers]:
    """Slices thicken with depth, from a hundredth of the width."""
    layers, scale, parts = base.model.foundation, base.side / 8, []
    for number, (low, high) in enumerate(layer_levels(layers, 0.0), 1):
        top, bottom = max(-high, start), min(-low, depth)
        if bottom > top + 1e-9:
            count = max(math.ceil(math.log((bottom + scale) / (top + scale)) / 0.08), 3)
            edges = np.geomspace(top + scale, bottom + scale, count + 1) - scale
            middles = (edges[1:] + edges[:-1]) / 2
            initial = np.maximum(base.in_service.stress(middles), 0.01)
            layer, slices = layers[number - 1], (middles, np.diff(edges), initial)
            modulus = youngs_modulus(layer, base)
            parts.append(Sublayers(number, layer, top, bottom, *slices, modulus))
    return parts


def youngs_modulus(layer: FoundationLayer, base: BaseRows) -> float | None:
    """E in kPa: as typed, or else Schmertmann's from the cone resistance."""
    if layer.elastic_modulus or not layer.cone_resistance:
        return layer.elastic_modulus
    return compression.cone_modulus(layer.cone_resistance, elongation_of(base))


def missing_stiffness(parts: Sequence[Sublayers], method: str) -> str:
    """The first parameter that the method lacks, named for a reader; empty if it lacks none."""
    for part in parts:
        layer, key = part.layer, ""
        if not part.uses_indices(method):
            usual = "compression_index" if method == "oedometric" else "elastic_modulus"
            key = "" if part.modulus(method) else usual
        elif layer.void_ratio is None:
            key = "void_ratio"
        elif layer.recompression_index is None and np.any(part.preconsolidation > part.initial):
            key = "recompression_index"
        if key:
            return layer_input(f"foundation[{part.number}].{key}")
    return ""
