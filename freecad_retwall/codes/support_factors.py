"""The codes' factors for piles and ground anchors, with the user's own in their place."""

from dataclasses import dataclass, fields, replace

from freecad_retwall.codes.factor_sets import FactorSet
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.model.anchors import AnchorRow
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.piles import Piles, PileTube

# Base, shaft, tension and transverse, by the pile's type. A micropile counts as bored.
_Column = dict[str, tuple[float, float, float, float]]
_TYPES = ("driven", "bored", "cfa")


def _column(
    bases: tuple[float, float, float], shaft: float, tension: float, transverse: float
) -> _Column:
    return {
        kind: (base, shaft, tension, transverse) for kind, base in zip(_TYPES, bases, strict=True)
    }


_UNFACTORED = _column((1.0, 1.0, 1.0), 1.0, 1.0, 1.0)
_NTC = {  # tables 6.4.II and 6.4.VI
    "R1": _UNFACTORED,
    "R2": _column((1.45, 1.7, 1.6), 1.45, 1.6, 1.6),
    "R3": _column((1.15, 1.35, 1.3), 1.15, 1.25, 1.3),
}
# EN 1997-1 tables A.6 to A.8. They have no transverse factor, so it takes that for tension.
_EUROCODE = {
    "R1": _column((1.0, 1.25, 1.1), 1.0, 1.25, 1.25),
    "R2": _column((1.1, 1.1, 1.1), 1.1, 1.15, 1.15),
    "R3": _column((1.0, 1.0, 1.0), 1.0, 1.1, 1.1),
    "R4": _column((1.3, 1.6, 1.45), 1.3, 1.6, 1.6),
}
_EUROCODE_SEISMIC = {"EC7-DA1": "R4", "EC7-DA2": "R2", "EC7-DA2*": "R2", "EC7-DA3": "R3"}

# The factor on a mean resistance, from each count of soundings or tests upward.
_NTC_XI3 = {1: 1.70, 2: 1.65, 3: 1.60, 4: 1.55, 5: 1.50, 7: 1.45, 10: 1.40}  # table 6.4.IV
_EUROCODE_XI3 = {1: 1.40, 2: 1.35, 3: 1.33, 4: 1.31, 5: 1.29, 7: 1.27, 10: 1.25}  # table A.10
_ANCHOR_SOUNDINGS = {1: 1.80, 2: 1.75, 3: 1.70, 4: 1.65, 5: 1.60}  # NTC table 6.6.III
_ANCHOR_TESTS = {1: 1.5, 2: 1.4, 3: 1.3}  # NTC table 6.6.II

PILE_SAFETY = 2.5  # DM 11/03/1988 C.5.3
STEEL_SAFETY = 1.5  # on yield, under unfactored actions
TUBE_FACTOR = 1.05
TENDON_FACTOR = 1.15

_CLAUSES = {  # under NTC and under the Eurocodes
    "pile_compression": ("6.4.3.1.1", "EN 1997-1 7.6.2"),
    "pile_tension": ("6.4.3.1.1", "EN 1997-1 7.6.3"),
    "pile_lateral": ("6.4.3.1.2", "EN 1997-1 7.7"),
    "pile_tube": ("4.2.4.1.2", "EN 1993-1-1 6.2"),
    "anchor_pull_out": ("6.6.2", "EN 1997-1 8.5.1"),
    "anchor_tendon": ("6.6.2", "EN 1997-1 8.5.4"),
    "anchor_hierarchy": ("6.6.2", ""),
    "anchor_free_length": ("6.6.2, 7.11.6.4", "EN 1997-1 9.7.6, EN 1998-5 7.4.2"),
}


@dataclass(frozen=True)
class PileFactors:
    base: float
    shaft: float
    tension: float
    transverse: float
    correlation: float
    required: float
    reduces_strength: bool  # the set's factors on the soil apply around the pile too


@dataclass(frozen=True)
class AnchorFactors:
    action: float
    correlation: float
    pull_out: float
    tendon: float
    required_pull_out: float
    required_tendon: float


def is_unfactored(code: DesignCode) -> bool:
    return code.family in ("DM1996", "global")


def pile_factors(code: DesignCode, factors: FactorSet, piles: Piles) -> PileFactors:
    return _with_own(_codes_pile_factors(code, factors, piles), code, factors, piles)


def dowel_factor(code: DesignCode, factors: FactorSet, piles: Piles) -> float:
    """Divides a pile's shear across a slip circle, as NTC's factors do a transverse resistance."""
    usual = _codes_pile_factors(code, factors, piles)
    if not is_unfactored(code):
        usual = replace(usual, transverse=_NTC["R3"]["bored"][3])
    own = _with_own(usual, code, factors, piles)
    return own.transverse * own.correlation * own.required


def tube_safety(code: DesignCode, tube: PileTube | None) -> float:
    """Required besides the factor on the steel; a typed factor is the whole margin."""
    return STEEL_SAFETY if is_unfactored(code) and not (tube and tube.steel_factor) else 1.0


def _with_own(
    usual: PileFactors, code: DesignCode, factors: FactorSet, piles: Piles
) -> PileFactors:
    names = [
        entry.name for entry in code.sets if {"bearing", "global_stability"} & {*entry.purposes}
    ]
    for number, own in enumerate(piles.factors, 1):
        if own.name and own.name not in names:
            problem = say(
                "is not a set that piles use under {code}. Those are: {names}.",
                code=code.name,
                names=", ".join(names),
            )
            raise InputError(f"piles.factors[{number}].name", problem)
        if own.name in ("", factors.name):
            typed = {entry.name: getattr(own, entry.name, None) for entry in fields(usual)}
            usual = replace(usual, **{key: value for key, value in typed.items() if value})
    return usual


def _codes_pile_factors(code: DesignCode, factors: FactorSet, piles: Piles) -> PileFactors:
    """The model holds one soil profile, so it takes ξ3, the larger of the two correlations."""
    kind = "bored" if piles.type == "micro" else piles.type
    if is_unfactored(code):
        return PileFactors(*_UNFACTORED[kind], 1.0, PILE_SAFETY, False)
    if code.family == "EC7":
        column = _EUROCODE_SEISMIC[code.name]
        column = "R1" if factors.name == "A1+M1+R1" else column
        correlation = _for_count(_EUROCODE_XI3, piles.soundings)
        on_strength = code.name == "EC7-DA3" or (column == "R2" and factors.situation == "seismic")
        return PileFactors(*_EUROCODE[column][kind], correlation, 1.0, on_strength)
    column = next((name for name in ("R1", "R3") if name in factors.name), "R2")
    column = "R3" if code.family == "NTC2018" else column
    return PileFactors(*_NTC[column][kind], _for_count(_NTC_XI3, piles.soundings), 1.0, False)


def anchor_factors(code: DesignCode, anchor: AnchorRow) -> AnchorFactors:
    usual = _codes_anchor_factors(code, anchor)
    return AnchorFactors(
        anchor.load_factor or usual.action,
        anchor.correlation_factor or usual.correlation,
        anchor.pull_out_factor or usual.pull_out,
        anchor.tendon_factor or usual.tendon,
        anchor.required_pull_out or usual.required_pull_out,
        anchor.required_tendon or usual.required_tendon,
    )


def _codes_anchor_factors(code: DesignCode, anchor: AnchorRow) -> AnchorFactors:
    """EN 1997-1 gives anchors no correlation factors, so it borrows NTC's."""
    lasting = anchor.service == "permanent"
    if is_unfactored(code):
        return AnchorFactors(
            1.0, 1.0, 1.0, 1.0, 2.5 if lasting else 2.0, 1 / (0.6 if lasting else 0.75)
        )
    if anchor.pull_out_tests:
        correlation = _for_count(_ANCHOR_TESTS, anchor.pull_out_tests)
    else:
        correlation = _for_count(_ANCHOR_SOUNDINGS, anchor.soundings)
    eurocode = code.family == "EC7"
    action = max(1.35 if eurocode else 1.3, *(entry.permanent_unfavourable for entry in code.sets))
    pull_out = 1.2 if lasting and not eurocode else 1.1
    return AnchorFactors(action, correlation, pull_out, TENDON_FACTOR, 1.0, 1.0)


def seismic_lengthening(code: DesignCode, amax: float) -> float:
    """An anchor's free length in an earthquake over its static one."""
    return 1.0 if is_unfactored(code) else 1 + 1.5 * amax


def support_clause(code: DesignCode, check: str) -> str:
    if code.family == "DM1996":
        return "DM 11/03/1988 C.5" if check.startswith("pile") else "DM 11/03/1988 M"
    if code.family == "global":
        return code.clause("")
    italian, european = _CLAUSES[check]
    return european if code.family == "EC7" else f"NTC {code.family[3:]} {italian}"


def _for_count(table: dict[int, float], count: int) -> float:
    return table[max(least for least in table if least <= count)]
