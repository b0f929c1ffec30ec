"""The design codes: their factor sets, clauses and rules, as data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from freecad_retwall.codes import eurocode_sets, italian_sets
from freecad_retwall.codes.factor_sets import (
    FLOTATION,
    GLOBAL,
    SERVICE_SETS,
    WALL,
    FactorSet,
    Group,
    seismic,
    static,
)
from freecad_retwall.model.design_code import CodeChoice
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.loads import CombinationFactors
from freecad_retwall.model.mapping import to_mapping
from freecad_retwall.model.validation import normalised

Psi = tuple[float, float, float]

# NTC table 2.5.I, which agrees with EN 1990 table A1.1. Road traffic is NTC table 5.1.VI's tandem,
# with the 0.2 that heavy traffic keeps in an earthquake.
_PSI: Mapping[str, Psi] = {
    "dwellings": (0.7, 0.5, 0.3),
    "offices": (0.7, 0.5, 0.3),
    "crowds": (0.7, 0.7, 0.6),
    "shops": (0.7, 0.7, 0.6),
    "storage": (1.0, 0.9, 0.8),
    "light-vehicles": (0.7, 0.7, 0.6),
    "heavy-vehicles": (0.7, 0.5, 0.3),
    "maintenance": (0.0, 0.0, 0.0),
    "wind": (0.6, 0.2, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "mountain-snow": (0.7, 0.5, 0.2),
    "road-traffic": (0.75, 0.75, 0.2),
}


@dataclass(frozen=True, kw_only=True)
class DesignCode:
    name: str
    title: str
    family: str  # NTC2018, NTC2008, EC7, DM1996 or global
    sets: tuple[FactorSet, ...]
    # By purpose; "" is for the rest, and "seismic" for any purpose that has no seismic clause.
    clauses: Mapping[str, str] = field(hash=False)
    pad_factors: Mapping[str, Group] = field(default_factory=dict, hash=False)
    applies_own_rules: bool = True  # ψ by category, and unplanned excavation
    reduces_wall_friction: bool = True  # tan δ takes the factor of tan φ′
    seismic_wall_friction: float = 1.0  # the most δ / φ′ in an earthquake
    passive_share: float = 0.5  # the most that may be counted
    seismic_point: str = "static"  # of the increment of thrust, on a wall that is free to move
    unfactored_geometry: bool = False  # eccentricity and inclination from unfactored actions

    def clause(self, purpose: str, seismic: bool = False) -> str:
        if seismic:
            return self.clauses.get(f"seismic {purpose}", self.clauses["seismic"])
        return self.clauses.get(purpose, self.clauses[""])

    def psi(self, load: CombinationFactors) -> Psi:
        from_code = _PSI[load.category] if load.category and self.applies_own_rules else (1.0,) * 3
        typed = (load.psi0, load.psi1, load.psi2)
        first, second, third = (
            b if a is None else a for a, b in zip(typed, from_code, strict=True)
        )
        return first, second, third


def _ntc_clauses(code: str) -> dict[str, str]:
    return {
        "": f"{code} 6.5.3.1.1",
        "flotation": f"{code} 6.2.{'4' if code == 'NTC 2018' else '3'}.2",
        "global_stability": f"{code} 6.5.3.1.1, 6.8.2",
        "service": f"{code} 6.5.3.2",
        "seismic": f"{code} 7.11.6.2",
        "seismic global_stability": f"{code} 7.11.6.2.2, 7.11.4",
    }


_NTC2008 = DesignCode(
    name="NTC2008",
    title="NTC 2008 (DM 14/01/2008)",
    family="NTC2008",
    sets=italian_sets.NTC2008_APPROACH_2,
    clauses=_ntc_clauses("NTC 2008"),
    pad_factors=italian_sets.NTC_PAD,
)


def _eurocode(approach: str, sets: tuple[FactorSet, ...]) -> DesignCode:
    return DesignCode(
        name=f"EC7-{approach}",
        title=f"EN 1997-1 {approach}, EN 1998-5",
        family="EC7",
        sets=sets,
        clauses={
            "": "EN 1997-1 9.7.3",
            "overturning": "EN 1997-1 2.4.7.2, 9.7.3",
            "sliding": "EN 1997-1 6.5.3",
            "bearing": "EN 1997-1 6.5.2",
            "eccentricity": "EN 1997-1 6.5.4",
            "flotation": "EN 1997-1 2.4.7.4",
            "global_stability": "EN 1997-1 9.7.2, 11.5.1",
            "service": "EN 1997-1 9.8",
            "seismic": "EN 1998-5 7.3.2, 7.4.1",
            "seismic global_stability": "EN 1998-5 4.1.3.3",
        },
        seismic_wall_friction=2 / 3,
        passive_share=1.0,
        seismic_point="mid-height",
        unfactored_geometry=approach.endswith("*"),
    )


_GLOBAL_SETS = (
    static(
        "static",
        WALL + GLOBAL + FLOTATION,
        required_overturning=1.5,
        required_sliding=1.5,
        required_bearing=3.0,
        required_global_stability=1.3,
        required_flotation=1.25,
    ),
    seismic(
        "seismic",
        WALL + GLOBAL,
        required_overturning=1.1,
        required_sliding=1.1,
        required_bearing=2.0,
        required_global_stability=1.1,
    ),
)

_CODES = (
    replace(
        _NTC2008,
        name="NTC2018",
        title="NTC 2018 (DM 17/01/2018)",
        family="NTC2018",
        sets=italian_sets.NTC2018,
        clauses=_ntc_clauses("NTC 2018"),
    ),
    _NTC2008,
    replace(
        _NTC2008,
        name="NTC2008-M2",
        title="NTC 2008 (DM 14/01/2008), M2",
        sets=italian_sets.NTC2008_M2,
        applies_own_rules=False,
        reduces_wall_friction=False,
    ),
    DesignCode(
        name="DM1996",
        title="DM 16/01/1996, DM 11/03/1988",
        family="DM1996",
        sets=italian_sets.DM1996,
        clauses={"": "DM 11/03/1988 D.4", "seismic": "DM 16/01/1996 D"},
        pad_factors=italian_sets.DM1996_PAD,
        applies_own_rules=False,
        seismic_point="two-thirds",
    ),
    _eurocode("DA1", eurocode_sets.APPROACH_1),
    _eurocode("DA2", eurocode_sets.APPROACH_2),
    _eurocode("DA2*", eurocode_sets.APPROACH_2),
    _eurocode("DA3", eurocode_sets.APPROACH_3),
    DesignCode(
        name="global",
        title=say("Global safety factors"),
        family="global",
        sets=_GLOBAL_SETS,
        clauses=dict.fromkeys(("", "seismic"), say("Global safety factor")),
        applies_own_rules=False,
        passive_share=1.0,
        seismic_point="mid-height",
    ),
)


@lru_cache(maxsize=64)
def design_code(choice: CodeChoice, isolated: bool = False) -> DesignCode:
    """The chosen code with the user's own factors; `isolated` for a footing with no wall."""
    code = next(code for code in _CODES if code.name == choice.name)
    first_approach = code.name == "NTC2008" and choice.approach == "1"
    sets = italian_sets.NTC2008_APPROACH_1 if first_approach else code.sets
    by_name = {
        normalised(entry.name): replace(
            entry, **code.pad_factors.get(entry.name, {}) if isolated else {}
        )
        for entry in sets + SERVICE_SETS
    }
    for number, own in enumerate(choice.factors, 1):
        changes = to_mapping(own)
        name = normalised(changes.pop("name"))
        if name not in by_name:
            problem = say(
                "{code} has no set named {name!r}. Its sets are {known}.",
                code=code.name,
                name=own.name,
                known=", ".join(entry.name for entry in by_name.values()),
            )
            raise InputError(f"code.factors[{number}].name", problem)
        by_name[name] = replace(by_name[name], **changes)
    return replace(code, sets=tuple(by_name.values()))
