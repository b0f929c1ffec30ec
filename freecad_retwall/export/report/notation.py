"""Symbols and numbers as the report prints them."""

import re
from collections.abc import Iterator
from typing import Literal

from freecad_retwall.model.language import say
from freecad_retwall.units.formatting import fixed
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import YEARS

Script = Literal["", "sub", "sup"]
PURPOSES = {
    "overturning": say("overturning"),
    "sliding": say("sliding"),
    "bearing": say("bearing"),
    "structure": say("structure"),
    "global_stability": say("global stability"),
    "flotation": say("flotation"),
    "service": say("service"),
}
_SCRIPT = re.compile(
    r"(?<=[^\s_])_(?P<sub>[^\W_²³⁴]+(?:,[^\W_²³⁴]+)*)"
    r"|\^(?:\((?P<group>[^()]*)\)|(?P<sup>[-−]?[^\W_]+(?:\.\d+)?))"
)
_AUTHORS = (
    "bishop boussinesq coulomb fellenius hansen johnson-snethen kumbhojkar lee meyerhof "
    "paolucci-pecker rankine salgado sano schmertmann spencer terzaghi vesic westergaard"
)
_NAMES = {name: name.title() for name in _AUTHORS.split()} | {
    "cfa": "CFA",
    "ec7": "EC7",
    "fhwa": "FHWA",
    "froehlich": "Fröhlich",
    "oneill-ghazzaly": "O’Neill-Ghazzaly",
}
# XML, and so DOCX, cannot hold these.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def scripts(text: str) -> Iterator[tuple[str, Script]]:
    """Split `σ_v,max` and `x^2` into runs of plain, lowered and raised text."""
    position = 0
    for match in _SCRIPT.finditer(text):
        yield text[position : match.start()], ""
        if match["sub"]:
            yield match["sub"], "sub"
        else:
            yield match["group"] or match["sup"] or "", "sup"
        position = match.end()
    yield text[position:], ""


def choice_text(word: str) -> str:
    """The wall file's word for a choice, unless that is an author's name or an acronym."""
    return _NAMES.get(word) or say(word)


def factor_text(factor: float) -> str:
    """A partial factor, with two decimals unless it needs three."""
    return fixed(factor, 3).removesuffix("0")


def printable(text: str) -> str:
    """With a replacement mark for each character that XML cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)


def with_unit(label: str, quantity: Quantity) -> str:
    """A heading, with the unit that is being shown in brackets."""
    unit = unit_text(quantity)
    return say("{label} [{unit}]", label=label, unit=unit) if unit else label


def unit_text(quantity: Quantity) -> str:
    """The unit that is being shown; the one that is a word can be translated."""
    return say("years") if quantity.unit == YEARS.metric else quantity.unit.symbol
