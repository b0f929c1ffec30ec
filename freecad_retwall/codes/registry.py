"""The design codes: their factor sets, clauses and rules, as data."""

from dataclasses import replace
from functools import lru_cache

from freecad_retwall.codes import eurocode_sets, italian_sets
from freecad_retwall.codes.factor_sets import (
    FLOTATION,
    GLOBAL,
    SERVICE_SETS,
    WALL,
    FactorSet,
    seismic,
    static,
)
from freecad_retwall.codes.footing_clauses import FOOTING_CLAUSES
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.model.design_code import CodeChoice
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import to_mapping
from freecad_retwall.model.validation import normalised

_CONCRETE_VALUES = {
    "concrete_factor": 1.5,  # γc
    "steel_factor": 1.15,  # γs
    "long_term_factor": 0.85,  # αcc
    "shear_coefficient": 0.18,  # CRd,c γc
    "axial_shear_coefficient": 0.15,  # k1
    "characteristic_concrete_stress": 0.6,  # of fck
    "quasi_permanent_concrete_stress": 0.45,
    "characteristic_steel_stress": 0.8,  # of fyk
    "cover_tolerance": 0.01,  # Δcdev
}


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
    concrete="ntc-2008",
    values=_CONCRETE_VALUES,
    sets=italian_sets.NTC2008_APPROACH_2,
    clauses=_ntc_clauses("NTC 2008"),
    pad_factors=italian_sets.NTC_PAD,
)


def _eurocode(approach: str, sets: tuple[FactorSet, ...]) -> DesignCode:
    return DesignCode(
        name=f"EC7-{approach}",
        title=f"EN 1997-1 {approach}, EN 1998-5",
        family="EC7",
        concrete="eurocode-2",
        values=_CONCRETE_VALUES | {"long_term_factor": 1.0},
        factors_on_effects="DA2" in approach,
        warnings=(
            say("The Eurocodes' recommended values are used. A national annex is yours to set."),
        ),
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
        concrete="ntc-2018",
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
        unplanned_excavation=False,
        reduces_wall_friction=False,
    ),
    DesignCode(
        name="DM1996",
        title="DM 16/01/1996, DM 11/03/1988",
        family="DM1996",
        concrete="allowable-stress",
        values=_CONCRETE_VALUES,
        sets=italian_sets.DM1996,
        clauses={"": "DM 11/03/1988 D.4", "seismic": "DM 16/01/1996 D"},
        pad_factors=italian_sets.DM1996_PAD,
        applies_own_rules=False,
        unplanned_excavation=False,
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
        concrete="allowable-stress",
        values=_CONCRETE_VALUES,
        sets=_GLOBAL_SETS,
        clauses=dict.fromkeys(("", "seismic"), say("Global safety factor")),
        applies_own_rules=False,
        unplanned_excavation=False,
        passive_share=1.0,
        seismic_point="mid-height",
    ),
)


@lru_cache(maxsize=64)
def design_code(choice: CodeChoice, isolated: bool = False, anchored: bool = False) -> DesignCode:
    """The chosen code with the user's own factors; `isolated` for a footing with no wall."""
    code = next(code for code in _CODES if code.name == choice.name)
    first_approach = code.name == "NTC2008" and (choice.approach == "1" or anchored)
    warnings = code.warnings
    if choice.factors:
        warnings = (say("Some of the code's factors have been replaced by your own."),)
    if first_approach and choice.approach != "1":  # 6.5.3.1.1
        warnings += (say("NTC 2008 allows only approach 1 for an anchored wall, so that is used."),)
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
    clauses = {**code.clauses, **(FOOTING_CLAUSES.get(code.family, {}) if isolated else {})}
    return replace(code, sets=tuple(by_name.values()), clauses=clauses, warnings=warnings)
