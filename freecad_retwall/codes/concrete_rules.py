"""What each family of codes asks of concrete and steel. Stresses are in kPa, lengths in metres."""

from collections.abc import Mapping
from dataclasses import dataclass

from freecad_retwall.codes import concrete_cover
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.mechanics.bond import Bond
from freecad_retwall.mechanics.concrete_bending import (
    mean_tensile_strength,
    minimum_steel_ratio,
    secant_modulus,
)
from freecad_retwall.mechanics.concrete_shear import CONCRETE_FACTOR, cracked_share
from freecad_retwall.model.wall import Wall

STEEL_FACTOR = 1.15
MASONRY_SAFETY = 5.0  # on the characteristic strength, for allowable stresses
ECCENTRICITY_LIMIT = 1 / 3  # of a plain section's thickness: half of it stays compressed
FACE_STEEL = 0.001  # of the section, on a face that is never stretched
HORIZONTAL_STEEL = 0.0005  # of the section, on each face
DISTRIBUTION_SHARE = 0.2  # of the main bars
MOST_STEEL = 0.04  # of the section, both faces together
# Shares of fck and fyk in service, by situation.
CONCRETE_SERVICE = {"characteristic": 0.6, "quasi-permanent": 0.45}
STEEL_SERVICE = 0.8

_EUROCODE = "EN 1992-1-1"
_ALLOWABLE = "DM 14/02/1992"
_ALLOWABLE_STEEL = {215: 115.0, 315: 155.0, 375: 215.0, 430: 255.0}  # by fyk, FeB22k to FeB44k
# Under NTC 2018, NTC 2008, the Eurocodes and allowable stresses. None: as the Eurocode.
_CLAUSES: dict[str, tuple[str | None, str | None, str, str | None]] = {
    "bending": ("4.1.2.3.4", "4.1.2.1.2", "6.1", "3.1.3, 3.1.6"),
    "shear": ("4.1.2.3.5.1", "4.1.2.1.3.1", "6.2.2", "3.1.4"),
    "links": ("4.1.2.3.5.2", "4.1.2.1.3.2", "6.2.3", "3.1.4"),
    "punching": (None, None, "6.4", "3.1.4"),
    "stress": ("4.1.2.2.5", "4.1.2.2.5", "7.2", "3.1.3, 3.1.6"),
    "cracking": ("4.1.2.2.4", "4.1.2.2.4", "7.3", None),
    "steel": ("4.1.6.1.1", "4.1.6.1.1", "9.2.1.1, 9.6.2", None),
    "distribution": (None, None, "9.3.1.1, 9.6.3", None),
    "spacing": (None, None, "8.2, 9.3.1.1", None),
    "bends": (None, None, "8.3, 8.4, 8.7", None),
    "cover": ("C4.1.6.1.3", "C4.1.6.1.3", "4.4.1", None),
    "pile_steel": (None, None, "9.5.3, 9.8.5", None),
    "plain": ("4.1.11.1", "4.1.11.1", "12.6", "3.1.3, 3.1.4"),
}
_MASONRY = ("NTC 2018 4.5.6", "NTC 2008 4.5.6", "EN 1996-1-1 6.1, 6.2", "DM 20/11/1987")
_TITLES = ("NTC 2018", "NTC 2008", _EUROCODE, _ALLOWABLE)
_COLUMNS = {"NTC2018": 0, "NTC2008": 1, "EC7": 2, "DM1996": 3, "global": 3}


@dataclass(frozen=True)
class Allowable:
    concrete: float
    steel: float
    shear: float  # τc0, with no links
    linked_shear: float  # τc1


@dataclass(frozen=True, kw_only=True)
class ConcreteRules:
    family: str
    fck: float
    fcd: float
    long_term: float  # αcc
    fctm: float
    ecm: float
    fyk: float
    fyd: float
    plain_fcd: float
    plain_fctd: float
    strut: float  # ν fcd, between links
    cracking_tension: float  # a mean tension above this leaves the concrete no shear resistance
    slenderness: float  # λlim √ν, below which second-order moments may be left out
    allowable: Allowable | None  # given where the actions are unfactored
    bond: Bond
    steel_ratio: float  # the least, over b d, on a stretched face
    crack_limits: Mapping[str, float]  # by situation
    durability_cover: float
    cover: float
    least_underside_cover: float
    underside_cover: float
    key_cover: float
    aggregate: float

    def clause(self, subject: str) -> str:
        column = _COLUMNS[self.family]
        if subject == "masonry":
            return _MASONRY[column]
        own, european = _CLAUSES[subject][column], _CLAUSES[subject][2]
        return f"{_TITLES[column]} {own}" if own else f"{_EUROCODE} {european}"


def concrete_rules(wall: Wall, code: DesignCode) -> ConcreteRules:
    family = code.family
    concrete, reinforcement = wall.concrete, wall.reinforcement
    eurocode = family == "EC7"
    fck, fyk = 1000 * concrete.cylinder_strength, 1000 * reinforcement.strength
    long_term = concrete.long_term_factor or (1.0 if eurocode else 0.85)
    fcd, fyd = long_term * fck / CONCRETE_FACTOR, fyk / STEEL_FACTOR
    fctm = mean_tensile_strength(fck)
    fctd = 0.7 * fctm / CONCRETE_FACTOR
    allowable = _allowable(wall) if family in ("DM1996", "global") else None
    if allowable:
        # The bend and the bond carry the same bar, whichever way it was proportioned.
        bond = Bond(
            fyd, min(2.25 * fctd, 3 * allowable.shear * fyd / allowable.steel), fcd, 20, 0.15
        )
    else:
        bond = Bond(fyd, 2.25 * fctd, fcd, *((10, 0.1) if eurocode else (20, 0.15)))

    durability = concrete_cover.durability_cover(concrete, eurocode)
    largest = max((*reinforcement.diameters, *(bars.diameter for bars in reinforcement.group)))
    cover = concrete.cover or max(durability, 40.0, largest + concrete_cover.TOLERANCE)
    on_blinding = wall.drainage.blinding_thickness > 0
    ground = max(concrete_cover.ON_BLINDING if on_blinding else concrete_cover.ON_SOIL, durability)
    limits = {} if allowable else concrete_cover.crack_limits(concrete, eurocode)
    return ConcreteRules(
        family=family,
        fck=fck,
        fcd=fcd,
        long_term=long_term,
        fctm=fctm,
        ecm=secant_modulus(fck),
        fyk=fyk,
        fyd=fyd,
        plain_fcd=min(fcd, 0.8 * fck / CONCRETE_FACTOR) if eurocode else fcd,
        plain_fctd=(0.8 if eurocode else 0.85) * fctd,
        strut=(cracked_share(fck) if eurocode else 0.5) * fcd,
        cracking_tension=float("inf") if eurocode else fctd / 2,
        slenderness=25.0 if family == "NTC2018" else 20 * 0.7 * 1.1 * 0.7,
        allowable=allowable,
        bond=bond,
        steel_ratio=max(minimum_steel_ratio(fck, fyk), 0.0015 if allowable else 0.0),
        crack_limits={situation: limit / 1000 for situation, limit in limits.items()},
        durability_cover=durability / 1000,
        cover=cover / 1000,
        least_underside_cover=ground / 1000,
        underside_cover=(concrete.footing_cover or max(ground, cover)) / 1000,
        key_cover=max(concrete_cover.ON_SOIL, cover) / 1000,
        aggregate=concrete.aggregate_size / 1000,
    )


def _allowable(wall: Wall) -> Allowable:
    """DM 14/02/1992 3.1. A steel between two grades is in proportion to the weaker."""
    excess = wall.concrete.cube_strength - 15
    fyk = wall.reinforcement.strength
    grade = max((own for own in _ALLOWABLE_STEEL if own <= fyk), default=min(_ALLOWABLE_STEEL))
    steel = min(_ALLOWABLE_STEEL[grade] * fyk / grade, max(_ALLOWABLE_STEEL.values()))
    return Allowable(
        concrete=1000 * (wall.concrete.allowable_stress or 6 + excess / 4),
        steel=1000 * (wall.reinforcement.allowable_stress or steel),
        shear=1000 * (0.4 + excess / 75),
        linked_shear=1000 * (1.4 + excess / 35),
    )
