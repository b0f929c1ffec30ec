"""NTC's tables from a site's hazard to its pseudo-static coefficients. Accelerations in g."""

import math

from freecad_retwall.model.seismic import Seismic

USE_FACTOR = {"I": 0.7, "II": 1.0, "III": 1.5, "IV": 2.0}  # NTC table 2.4.II
EXCEEDANCE = {"SLO": 0.81, "SLD": 0.63, "SLV": 0.10, "SLC": 0.05}  # NTC table 3.2.I
RETURN_PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)  # years; the hazard grid's columns
LEAST_REFERENCE = 35.0  # years; the Circolare's table C2.4.I

# NTC table 3.2.IV: Ss = intercept - gradient × F0 × ag within two limits; Cc = factor × Tc*^power.
_GROUND = {
    "A": (1.0, 0.0, 1.0, 1.0, 1.0, 0.0),
    "B": (1.4, 0.4, 1.0, 1.2, 1.10, -0.20),
    "C": (1.7, 0.6, 1.0, 1.5, 1.05, -0.33),
    "D": (2.4, 1.5, 0.9, 1.8, 1.25, -0.50),
    "E": (2.0, 1.1, 1.0, 1.6, 1.15, -0.40),
}
CREST_FACTOR = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}  # NTC table 3.2.V
# NTC 2008 tables 7.11.II and 7.11.I: up to this ag, (βm, βs) on ground A and on ground B to E.
_REDUCTIONS_OF_2008 = (
    (0.1, (0.20, 0.20), (0.18, 0.20)),
    (0.2, (0.29, 0.27), (0.24, 0.24)),
    (math.inf, (0.31, 0.30), (0.31, 0.28)),
)


def periods_of(seismic: Seismic) -> tuple[float, float]:
    """The reference period (NTC 2.4.3) and the return period (3.2.1), in years."""
    of_use = seismic.nominal_life * USE_FACTOR[seismic.use_class]
    reference = seismic.reference_period or max(of_use, LEAST_REFERENCE)
    years = round(-reference / math.log(1 - EXCEEDANCE[seismic.limit_state]))
    return reference, float(min(max(years, RETURN_PERIODS[0]), RETURN_PERIODS[-1]))


def stratigraphic_factor(ground: str, ag: float, f0: float) -> float:
    """Ss of NTC table 3.2.IV."""
    intercept, gradient, least, most = _GROUND[ground][:4]
    return min(max(intercept - gradient * f0 * ag, least), most)


def corner_period(ground: str, tc_star: float) -> float:
    """TC = Cc × Tc*, in seconds."""
    factor, power = _GROUND[ground][4:]
    return float(factor * tc_star ** (1 + power))


def reductions_of_2008(ag: float, ground: str | None) -> tuple[float, float]:
    """βm and βs; with no ground category, the larger of each."""
    _, rock, soil = next(row for row in _REDUCTIONS_OF_2008 if ag <= row[0])
    return rock if ground in ("A", None) else soil


def reductions_behind(kh: float) -> tuple[float, float]:
    """The βm and βs of 2008 that a typed kh implies on soil that amplifies by up to 1.5."""
    return next(soil for limit, _, soil in _REDUCTIONS_OF_2008 if kh / soil[0] <= 1.5 * limit)
