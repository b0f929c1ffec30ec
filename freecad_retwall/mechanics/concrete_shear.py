"""Shear and punching of reinforced concrete, EN 1992-1-1 6.2 and 6.4, in m, kN and kPa."""

import math

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import NUMBER, PERCENTAGE, SMALL_LENGTH, STRESS

LEVER = 0.9  # z over d

CRUSHING = 0.5  # the most V / (b d) with no links, over ν fcd, (6.5)


def strength_alone(
    work: Working, depth: Numbers, ratio: Numbers, fck: float, crdc: float, how: str = ""
) -> Array:
    """max(v_c, v_min) of (6.2a) and (6.3N), with no axial force. `how` gives the steel's ratio."""
    shallow, largest, most_steel, least = 0.2, 2, 0.02, 0.035
    size, mpa = np.minimum(1 + np.sqrt(shallow / depth), largest), STRESS.to_metric(fck)
    formula = f"min(1 + √({SMALL_LENGTH.to_metric(shallow):g} / d), {largest})"
    work.add("size_factor", say("Size factor"), "k", size, NUMBER, formula)
    ratio, formula = np.minimum(ratio, most_steel), f"min({how}, {most_steel})"
    work.add("steel_percent", say("Steel ratio"), "ρ", ratio, PERCENTAGE, formula)
    by_steel = STRESS.from_metric(crdc * size * np.cbrt(100 * ratio * mpa))
    formula = f"{crdc:g} k (100 ρ f_ck)^(1/3)"
    work.design("shear_strength", say("Shear strength"), "v_c", by_steel, STRESS, formula)
    floor, formula = STRESS.from_metric(least * size * np.sqrt(size * mpa)), f"{least} k^1.5 √f_ck"
    work.design("least_strength", say("Least shear strength"), "v_min", floor, STRESS, formula)
    return np.asarray(np.maximum(by_steel, floor))


def under_axial_stress(
    work: Working, alone: Array, stress: Numbers, fcd: float, k1: float
) -> tuple[Array, str]:
    """That strength in (6.2), and its formula. Compression helps only up to a limit."""
    most, label = 0.2, say("Axial stress")
    counted, formula = np.minimum(stress, most * fcd), f"min(N / (b h), {most} f_cd)"
    work.design("axial_stress", label, "σ_cp", counted, STRESS, formula)
    return np.maximum(alone + k1 * counted, 0.0), f"max(max(v_c, v_min) + {k1:g} σ_cp, 0)"


def cracked_share(work: Working, fck: float) -> float:
    """ν of (6.6N): the share of its strength that concrete cracked in shear keeps."""
    most, brittle, label = 0.6, 250e3, say("Strength factor of concrete cracked in shear")
    how = f"{most} (1 − f_ck / {STRESS.to_metric(brittle):g})"
    return work.add("cracked_share", label, "ν", most * (1 - fck / brittle), NUMBER, how)


def truss(
    links: float, width: float, lever: float, fyd: float, strength: float, flattest: float
) -> tuple[float, float, float]:
    """cot θ, VRd,s of (6.8) and VRd,max of (6.9). `links` is Asw / s, and `strength` is ν fcd.

    The struts take the slope at which both fail together, kept from 1 to `flattest`.
    """
    slope = min(math.sqrt(max(width * strength / (links * fyd) - 1, 1.0)), flattest)
    return slope, links * lever * fyd * slope, width * lever * strength * slope / (1 + slope**2)
