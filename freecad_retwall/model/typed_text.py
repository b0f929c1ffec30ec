"""Numbers, flags and bytes as people type and save them. What is ambiguous is refused."""

import codecs
import re

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_FLAGS = dict.fromkeys(("true", "yes", "vero", "sì", "si"), True)
_FLAGS |= dict.fromkeys(("false", "no", "falso"), False)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_number(typed: str, field: str, unit: str = "") -> float:
    """A number with a decimal point or comma, and optionally the field's own unit after it."""
    digits = typed.replace("\u2212", "-").strip().removesuffix(unit).strip()
    if _THOUSANDS_OR_DECIMALS.fullmatch(digits):
        problem = say(
            "the comma in {typed} may mark decimals or thousands. Write {small} or {large}.",
            typed=digits,
            small=digits.replace(",", "."),
            large=digits.replace(",", ""),
        )
        raise InputError(field, problem)
    if len(digits) > 100 or not _NUMBER.fullmatch(digits):
        raise InputError(field, say("must be a number, not {typed}.", typed=repr(typed[:60])))
    return float(digits.replace(",", "."))


def read_flag(typed: str, field: str) -> bool:
    """True or false from an English or Italian word, in any letter case."""
    try:
        return _FLAGS[typed.strip().casefold()]
    except KeyError:
        problem = say("must be true or false, not {typed}.", typed=repr(typed[:60]))
        raise InputError(field, problem) from None


def decode(content: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, else Windows-1252; every kind of line end becomes a line feed."""
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:200]:
        little = content[1:200:2].count(0) > content[0:200:2].count(0)
        encodings = ["utf-16-le" if little else "utf-16-be"]
    if not encodings:
        _refuse_mixed(content)
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            decoded = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return re.sub(r"\r+\n|\r", "\n", decoded.lstrip("\ufeff"))
    raise InputError("", say("The file is not text in UTF-8, UTF-16 or Windows-1252."))


def _refuse_mixed(content: bytes) -> None:
    """UTF-8 with a stray byte would be garbled throughout if it were read as Windows-1252."""
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if re.search(rb"\xc3[\x80-\xbf]", content):
            line = content.count(b"\n", 0, error.start) + 1
            problem = say("Line {number} is not in UTF-8, as the rest is. Retype it.", number=line)
            raise InputError("", problem) from None
