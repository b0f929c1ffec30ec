"""The pseudo-static coefficients, with each step from the site."""

from dataclasses import dataclass
from functools import lru_cache

from freecad_retwall.analysis.actions.site import periods_of, with_hazard
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes import seismic_tables as tables
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.seismic import Seismic
from freecad_retwall.units.quantities import ACCELERATION, PERIOD, YEARS


@dataclass(frozen=True, kw_only=True)
class Earthquake:
    """Accelerations in g. Each kv is a size: both of its signs are checked."""

    amax: float
    has_peak: bool  # False where the code gives only kh, so that amax is no true acceleration
    kh: float
    kv: float
    kh_overturning: float
    kv_overturning: float
    kh_slope: float
    kv_slope: float
    kh_ground: float  # khk, of the ground under a footing of its own
    free_water_ratio: float  # the kh of open water over that of the wall
    restrained: bool
    field: str  # the input that sets its size, for messages
    ag: float | None = None
    soil_factor: float | None = None  # Ss × ST
    f0: float | None = None
    tc: float | None = None  # s
    steps: tuple[Value, ...] = ()
    warnings: tuple[str, ...] = ()
    spectrum_warnings: tuple[str, ...] = ()  # for a structure that takes its inertia from it


def earthquake_of(
    seismic: Seismic | None, code: DesignCode, restrained: bool = False
) -> Earthquake | None:
    """`restrained` is what the structure implies; the user's `movement` overrules it."""
    if seismic is None:
        return None
    if seismic.movement != "automatic":
        restrained = seismic.movement == "restrained"
    try:
        return _earthquake(with_hazard(seismic), code.family, restrained)
    except InputError as error:
        raise error.within("seismic") from None


@lru_cache(maxsize=64)
def _earthquake(seismic: Seismic, family: str, restrained: bool) -> Earthquake:
    _check_way(seismic, family, restrained)
    steps, soil_factor = _site_steps(seismic, family)
    amax = seismic.ag * soil_factor if seismic.ag and soil_factor else seismic.amax
    wall, overturning, slope = _reductions(seismic, family, restrained)
    typed = seismic.kh or ((seismic.grade or 2) - 2) / 100
    kh = amax * wall if amax else typed
    peak_formula = "Ss × ST × ag" if seismic.ag else "" if amax else "kh / βm"
    amax = amax or kh / wall
    kv_share = 0.0 if family == "DM1996" else 0.5
    kv = kv_share * kh if seismic.kv is None else seismic.kv
    kh_formula = "(S − 2) / 100" if seismic.grade else "" if typed else "βm × amax"
    kv_formula = f"{kv_share:g} × kh" if seismic.kv is None else ""
    if seismic.grade:
        steps.append(Value("grade", say("Seismic grade"), "S", seismic.grade))
    peak_and_kh = [
        Value(
            "amax",
            say("Peak acceleration at the surface"),
            "amax",
            amax,
            ACCELERATION,
            peak_formula,
        ),
        Value("kh", say("Horizontal coefficient"), "kh", kh, ACCELERATION, kh_formula),
    ]
    steps += [
        Value("beta", say("Reduction for the wall"), "βm", wall),
        *(reversed(peak_and_kh) if typed else peak_and_kh),
        Value("kv", say("Vertical coefficient, up and down"), "kv", kv, ACCELERATION, kv_formula),
    ]
    if overturning != wall:
        label, formula = say("Coefficient for overturning"), "min(1.5 βm, 1) × amax"
        steps.append(
            Value("kh_overturning", label, "kh,o", overturning * amax, ACCELERATION, formula)
        )
    steps += [
        Value("beta_slope", say("Reduction for global stability"), "βs", slope),
        Value(
            "kh_slope",
            say("Coefficient for global stability"),
            "kh,s",
            slope * amax,
            ACCELERATION,
            "βs × amax",
        ),
    ]
    if kv * max(overturning, slope) / wall >= 1:
        raise InputError("kv", say("is so large that the wall would weigh nothing."))
    known_spectrum = seismic.ground and seismic.tc_star
    kh_ground = kh
    if seismic.ag and family.startswith("NTC"):  # βs of table 7.11.I
        kh_ground = tables.reductions_of_2008(seismic.ag, seismic.ground)[1] * amax
    shape = say("The design spectrum has the shape of NTC 2018, not that of EN 1998-1.")
    return Earthquake(
        kh_ground=kh_ground,
        free_water_ratio=seismic.displacement_factor if family == "EC7" else 1.0,  # EN 1998-5 E.8
        spectrum_warnings=(shape,) if family == "EC7" else (),
        amax=amax,
        has_peak=family != "DM1996",
        kh=kh,
        kv=kv,
        kh_overturning=kh * (overturning / wall),
        kv_overturning=kv * (overturning / wall),
        kh_slope=kh * (slope / wall),
        kv_slope=kv * (slope / wall),
        restrained=restrained,
        field="seismic."
        + next(key for key in ("kh", "amax", "grade", "ag") if getattr(seismic, key)),
        ag=seismic.ag,
        soil_factor=soil_factor,
        f0=seismic.f0,
        tc=tables.corner_period(seismic.ground or "", seismic.tc_star or 0)
        if known_spectrum
        else None,
        steps=tuple(steps),
        warnings=tuple(_warnings(seismic, family, restrained, kv < kv_share * kh * 0.65)),
    )


def _check_way(seismic: Seismic, family: str, restrained: bool) -> None:
    if family == "DM1996" and not (seismic.grade or seismic.kh):
        raise InputError("grade", say("is missing. DM1996 takes the seismic grade, or a typed kh."))
    if family != "DM1996" and seismic.grade:
        raise InputError("grade", say("belongs to DM1996. Give kh, amax or the site instead."))
    if family == "NTC2008" and (seismic.ag or 0) > tables.LARGEST_AG_OF_2008:
        raise InputError("ag", say("is above 0.4 g, where NTC 2008's table of β ends. Type kh."))
    if family == "EC7" and restrained and seismic.displacement_factor > 1:
        raise InputError("displacement_factor", say("must be 1 for a wall that cannot slide."))


def _site_steps(seismic: Seismic, family: str) -> tuple[list[Value], float | None]:
    if seismic.ag is None:
        return [], None
    steps = []
    if family != "EC7" or seismic.found_for:
        reference, years = periods_of(seismic)
        exceedance = tables.EXCEEDANCE[seismic.limit_state]
        formula = "" if seismic.reference_period else "max(VN × CU, 35)"
        # At either end of the grid's range the period is the limit, not the formula's.
        to_years = "" if years in (30, 2475) else "−VR / ln(1 − PVR)"
        if formula:
            steps += [
                Value("nominal_life", say("Nominal life"), "VN", seismic.nominal_life, YEARS),
                Value("use_factor", say("Use class"), "CU", tables.USE_FACTOR[seismic.use_class]),
            ]
        steps += [
            Value("reference_period", say("Reference period"), "VR", reference, YEARS, formula),
            Value("exceedance", say("Probability of exceedance"), "PVR", exceedance),
            Value("return_period", say("Return period"), "TR", years, YEARS, to_years),
        ]
    steps.append(Value("ag", say("Peak acceleration on rock"), "ag", seismic.ag, ACCELERATION))
    if seismic.f0:
        steps.append(Value("f0", say("Peak spectral amplification"), "F0", seismic.f0))
    if seismic.tc_star:
        steps.append(Value("tc_star", say("Corner period on rock"), "Tc*", seismic.tc_star, PERIOD))
    if seismic.soil_factor or not seismic.ground:
        soil = seismic.soil_factor or 1.0
    elif family == "EC7":
        soil = tables.EUROCODE_SOIL_FACTOR[seismic.ground]
    elif seismic.f0 is None and seismic.ground != "A":
        raise InputError("f0", say("is missing. The ground's amplification needs it beside ag."))
    else:
        soil = tables.stratigraphic_factor(seismic.ground, seismic.ag, seismic.f0 or 0.0)
    relief = tables.topographic_factor(seismic.topography, seismic.relative_height)
    steps += [
        Value("stratigraphic_factor", say("Amplification by the ground"), "Ss", soil),
        Value("topographic_factor", say("Amplification by the relief"), "ST", relief),
    ]
    return steps, soil * relief


def _reductions(seismic: Seismic, family: str, restrained: bool) -> tuple[float, float, float]:
    """kh / amax for the wall, for its overturning and for its global stability."""
    if family == "NTC2018":
        wall, slope = tables.reductions_of_2018(seismic.limit_state)
    elif family == "NTC2008" and seismic.kh:
        wall, slope = tables.reductions_behind(seismic.kh * (0.31 if restrained else 1))
    elif family == "NTC2008":
        # Ss is at least 0.9, so this is the most that ag can be.
        ag = seismic.ag or (seismic.amax or 0) / 0.9
        wall, slope = tables.reductions_of_2008(ag, seismic.ground)
    elif family == "EC7":
        wall, slope = 1 / seismic.displacement_factor, 0.5  # EN 1998-5 7.3.2.2 and 4.1.3.3
    else:
        wall = slope = 1.0 if family == "DM1996" else 0.5
    wall = 1.0 if restrained else wall
    return wall, min(1.5 * wall, 1.0) if family == "NTC2018" else wall, slope


def _warnings(seismic: Seismic, family: str, restrained: bool, small_kv: bool) -> list[str]:
    found = []
    if small_kv:
        found.append(say("The typed kv is less than the code's share of kh."))
    if seismic.limit_state in ("SLO", "SLD") and family.startswith("NTC"):
        found.append(say("This earthquake is a serviceability one. The code also asks for SLV."))
    if seismic.kh and restrained and family != "DM1996":
        found.append(
            say("The wall cannot slide, so the typed kh is taken to be the whole of amax.")
        )
    if family == "EC7" and seismic.ag and not seismic.soil_factor:
        found.append(
            say("S is that of EN 1998-1's type 1 spectrum. Type soil_factor for any other.")
        )
    if family == "EC7" and seismic.displacement_factor > 1:
        found.append(say("r above 1 is only for a free gravity wall that may move, in firm soil."))
    if seismic.municipality and seismic.longitude is None and seismic.found_for:
        found.append(say("The hazard is that of the town's centre. Give the site's coordinates."))
    return found
