"""Ground that falls in front, as the straight slopes that formulas take. Angles are in radians."""

import math
from typing import NamedTuple

import numpy as np

from freecad_retwall.mechanics.arrays import Numbers
from freecad_retwall.model.soil import Embedment

# A failure stretches to find a bank, so one counts until it is this many reaches away.
_FELT_TO = 1.5
_BANK_WEIGHT = 20.0  # kN/m³; it only places the crest of a bank that would slump


class FrontBound(NamedTuple):
    """An endless slope from the base's edge, with no more soil than the real ground has."""

    dug: Numbers = 0.0  # m below the real ground at that edge
    slope: Numbers = 0.0
    share: Numbers = 1.0  # of the real fall, less for a distant bank


def front_bounds(
    embedment: Embedment,
    cover: float,
    reach: Numbers,
    friction: Numbers,
    cohesion: Numbers,
    kh: Numbers = 0.0,
) -> tuple[FrontBound, ...]:
    """Each understates the ground, so the best resistance of any may be taken.

    The first slopes from the edge to the fall's foot. The second is dug down to that foot, or by
    the `cover` in m that there is, and slopes from there. `reach` is that of the failure on level
    ground, in m from the edge. A bank that is steep for its design φ and c in kPa comes nearer.
    """
    if not embedment.slope:
        return (FrontBound(),)
    angle, height = math.radians(embedment.slope), embedment.slope_height
    fall, gradient = height or 1e9, math.tan(angle)
    foot = embedment.berm + fall / gradient
    standing = np.arctan(np.tan(friction) + cohesion / (_BANK_WEIGHT * fall)) - np.arctan(kh)
    crest = foot - fall / np.tan(np.clip(standing, 1e-6, angle))
    share = np.clip(_FELT_TO - crest / np.maximum(reach, 1e-3), 0.0, 1.0)
    if not height:
        return (FrontBound(0.0, np.where(share < 1, np.arctan(share * gradient), angle), share),)
    dug = np.minimum(share * fall, max(cover, 0.0))
    return tuple(FrontBound(d, np.arctan((share * fall - d) / foot), share) for d in (0.0, dug))


def passive_reach(height: Numbers, friction: Numbers) -> Numbers:
    """The length in m of Rankine's passive wedge in front of a face this high."""
    return np.asarray(height * np.tan(math.pi / 4 + friction / 2))
