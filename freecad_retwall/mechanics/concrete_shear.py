"""Shear and punching of reinforced concrete, EN 1992-1-1 6.2 and 6.4, in m, kN and kPa."""

import math
from typing import NamedTuple

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers

LEVER = 0.9  # z over d


class ShearStrength(NamedTuple):
    """VRd,c over b d, and the terms that make it."""

    size: Array  # k
    steel_ratio: Array  # as far as it counts
    by_steel: Array  # (6.2a), without axial force
    least: Array  # vmin
    axial_stress: Array  # σcp: compression helps up to 0.2 fcd, and tension counts in full
    strength: Array


def size_factor(depth: Numbers) -> Array:
    """k of (6.2a), by which a shallow section is stronger."""
    return np.asarray(np.minimum(1 + np.sqrt(0.2 / depth), 2.0))


def least_strength(depth: Numbers, fck: float) -> Array:
    """vmin, (6.3N)."""
    size = size_factor(depth)
    return np.asarray(35 * size * np.sqrt(size * fck / 1000))


def shear_strength(
    depth: Numbers, ratio: Numbers, stress: Numbers, fck: float, fcd: float, crdc: float, k1: float
) -> ShearStrength:
    """With no links, (6.2a) and (6.2b), from the steel's ratio and the mean compression."""
    size, least = size_factor(depth), least_strength(depth, fck)
    counted, axial = np.minimum(ratio, 0.02), np.minimum(stress, 0.2 * fcd)
    by_steel = 1000 * crdc * size * np.cbrt(100 * counted * fck / 1000)
    strength = np.maximum(np.maximum(by_steel, least) + k1 * axial, 0.0)
    crushing = 0.5 * cracked_share(fck) * fcd
    return ShearStrength(size, counted, by_steel, least, axial, np.minimum(strength, crushing))


def cracked_share(fck: float) -> float:
    """ν of (6.6N): the share of its strength that concrete cracked in shear keeps."""
    return 0.6 * (1 - fck / 250e3)


def link_resistance(links: Numbers, lever: Numbers, fyd: float, cotangent: Numbers) -> Array:
    """VRd,s of upright links, (6.8). `links` is Asw / s."""
    return np.asarray(links * lever * fyd * cotangent)


def strut_resistance(width: Numbers, lever: Numbers, strength: float, cotangent: Numbers) -> Array:
    """VRd,max, (6.9). `strength` is ν fcd."""
    return np.asarray(width * lever * strength * cotangent / (1 + cotangent**2))


def best_cotangent(links: float, width: float, fyd: float, strength: float, most: float) -> float:
    """The struts' slope at which links and struts fail together, kept from 1 to `most`."""
    return min(math.sqrt(max(width * strength / (links * fyd) - 1, 1.0)), most)
