"""The bearing formulas, their factors and the ways of failing, as a checker reads them."""

from collections.abc import Mapping

from freecad_retwall.mechanics.bearing_factors import Formula
from freecad_retwall.mechanics.layered_bearing import Mode
from freecad_retwall.model.language import say

METHOD_NAMES: Mapping[str, str] = {
    "ec7": say("EN 1997-1 annex D"),
    "vesic": "Vesic (1973)",
    "hansen": "Brinch Hansen (1970)",
    "modified-hansen": say("Modified Brinch Hansen"),
    "meyerhof": "Meyerhof (1951)",
    "terzaghi": "Terzaghi (1943)",
    "froehlich": say("Froehlich's critical load"),
    "rock": say("Stagg and Zienkiewicz (rock)"),
}
MODE_FORMULAS = {
    "uniform": "q_f",
    "averaged": "min(q_f, q_max)",
    "two-clays": "min(q_f, q_max)",
    "squeezing": "4 c + q_0",
    "punching": "max(q_f − w, 0) + p S (1 − θ_0 / 90°)² / A′",
    "spreading": "q_p + ξ max(q_0 + (q_f − w − q_0) a − q_p, 0)",
}
ON_LOWER = ("punching", "spreading")  # the modes whose formula is solved on a lower layer

# By symbol. r is the ratio of the sides, t the shear ratio, θ the load's inclination, α the
# base's and β the ground's.
_ANNEX_D = {
    "N_q": "exp(π tan φ) × tan²(45° + φ/2)",
    "N_c": "(N_q − 1) / tan φ",
    "N_γ": "2 (N_q − 1) tan φ",
    "s_q": "1 + r sin φ",
    "s_c": "(s_q N_q − 1) / (N_q − 1)",
    "s_γ": "1 − 0.3 r",
    "i_q": "(1 − t)^m",
    "i_c": "max(i_q − (1 − i_q) / (N_q − 1), 0)",
    "i_γ": "i_q (1 − t)",
    "b_q": "(1 − (π α / 180°) tan φ)²",
    "b_c": "max(b_q − (1 − b_q) / (N_q − 1), 0)",
    "b_γ": "b_q",
    "g_q": "(1 − tan β)²",
    "g_c": "max(g_q − (1 − g_q) / (N_q − 1), 0)",
    "g_γ": "g_q",
}
_VESIC = _ANNEX_D | {
    "N_γ": "2 (N_q + 1) tan φ",
    "s_q": "1 + r tan φ",
    "s_c": "1 + r N_q / N_c",
    "s_γ": "1 − 0.4 r",
    "d_q": "1 + 2 k tan φ (1 − sin φ)²",
    "d_c": "1 + 0.4 k",
    "b_c": "1 − α / 147.3°",
    "g_c": "1 − β / 147.3°",
}
_HANSEN = _VESIC | {
    "N_γ": "1.5 (N_q − 1) tan φ",
    "s_q": "1 + r i_q tan φ",
    "s_γ": "1 − 0.4 r i_γ",
    "i_q": "(1 − 0.5 t)^n",
    "i_γ": "(1 − (0.7 − α / 450°) t)^n",
    "b_q": "exp(−2 (π α / 180°) tan φ)",
    "b_γ": "exp(−2.7 (π α / 180°) tan φ)",
    "g_q": "(1 − 0.5 tan β)^5",
}
_TERZAGHI_SHAPE = {"s_c": "1 + 0.3 r", "s_γ": "1 − 0.2 r"}
_MEYERHOF_WEIGHT = "(exp(π tan φ) × tan²(45° + φ/2) − 1) tan(1.4 φ)"
# Formulas with their own N_q borrow annex D's factors, which use the annex's N_q.
_BORROWED = {
    f"{group}_c": f"max({group}_q − (1 − {group}_q) / (exp(π tan φ) × tan²(45° + φ/2) − 1), 0)"
    for group in "ibg"
}
_FRICTIONAL = {
    "ec7": _ANNEX_D,
    "vesic": _VESIC,
    "hansen": _HANSEN,
    "modified-hansen": _HANSEN | {"N_γ": _ANNEX_D["N_γ"], "s_q": _ANNEX_D["s_q"]},
    "meyerhof": _ANNEX_D
    | {
        "N_γ": "(N_q − 1) tan(1.4 φ)",
        "s_c": "1 + 0.2 r tan²(45° + φ/2)",
        "s_q": "1 + 0.1 r tan²(45° + φ/2) × min(φ / 10°, 1)",
        "s_γ": "s_q",
        "d_c": "1 + 0.2 δ tan(45° + φ/2)",
        "d_q": "1 + 0.1 δ tan(45° + φ/2) × min(φ / 10°, 1)",
        "d_γ": "d_q",
        "i_q": "(1 − θ / 90°)²",
        "i_c": "i_q",
        "i_γ": "max(1 − θ / φ, 0)²",
    },
    "terzaghi": _ANNEX_D
    | _BORROWED
    | _TERZAGHI_SHAPE
    | {"N_q": "exp(π (1.5 − φ / 180°) tan φ) / (2 cos²(45° + φ/2))", "N_γ": ""},
    "froehlich": _ANNEX_D
    | _BORROWED
    | {"N_q": "1 + π / (1 / tan φ − π (90° − φ) / 180°)", "N_γ": ""},
    "rock": _ANNEX_D
    | _BORROWED
    | _TERZAGHI_SHAPE
    | {"N_q": "tan^6(45° + φ/2)", "N_c": "5 tan^4(45° + φ/2)", "N_γ": "N_q + 1"},
}

_UNDRAINED = {
    "N_c": "π + 2",
    "N_γ": "−2 sin β",
    "s_c": "1 + 0.2 r",
    "i_c": "(1 + √(1 − t)) / 2",
    "b_c": "1 − α / 147.3°",
    "g_c": "1 − β / 147.3°",
}
_INCREMENTS = {"s_c": "0.2 r", "d_c": "0.4 k", "b_c": "α / 147.3°", "g_c": "β / 147.3°"}
_HANSEN_UNDRAINED = _INCREMENTS | {"s_c": "0.2 (1 − i_c) r", "i_c": "(1 − √(1 − t)) / 2"}
_FRICTIONLESS: Mapping[str, dict[str, str]] = {
    "ec7": {},
    "vesic": _INCREMENTS | {"i_c": "m t / (π + 2)"},
    "hansen": _HANSEN_UNDRAINED,
    "modified-hansen": _HANSEN_UNDRAINED,
    "meyerhof": {"d_c": "1 + 0.2 δ", "i_q": "(1 − θ / 90°)²", "i_c": "i_q"},
    "terzaghi": {"N_c": "1.5 π + 1", "s_c": "1 + 0.3 r"},
    "froehlich": {"N_c": "π"},
    "rock": {"N_c": "", "s_c": "1 + 0.3 r"},
}


def factor_formulas(formula: Formula, frictionless: bool) -> dict[str, str]:
    """The text of each factor by its symbol; empty for one that is tabled or a constant."""
    if frictionless and formula.name == "vesic" and not formula.vesic_additive:
        return _UNDRAINED | {"d_c": "1 + 0.4 k", "i_c": "1 − m t / (π + 2)"}
    if frictionless:
        return _UNDRAINED | _FRICTIONLESS[formula.name]
    if formula.name == "terzaghi" and formula.terzaghi_weight_factor == "meyerhof":
        return _FRICTIONAL["terzaghi"] | {"N_γ": _MEYERHOF_WEIGHT}
    return dict(_FRICTIONAL[formula.name])


def mode_name(mode: Mode) -> str:
    """A way of failing in words, with the layer that it is about."""
    return {
        "uniform": say("Layer {number} alone", number=mode.layer),
        "averaged": say("Averaged c and φ"),
        "two-clays": say("Two clays, down to layer {number}", number=mode.layer),
        "squeezing": say("Squeezing of layer {number}", number=mode.layer),
        "punching": say("Punching into layer {number}", number=mode.layer),
        "spreading": say("Load spread onto layer {number}", number=mode.layer),
    }[mode.kind]
