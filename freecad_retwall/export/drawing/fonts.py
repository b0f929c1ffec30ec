"""The installed fonts that a text is painted in, and the texts that cannot be painted rightly."""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
from matplotlib.font_manager import FontProperties, findSystemFonts, fontManager, get_font

from freecad_retwall.export.drawing.lettering import FONTS
from freecad_retwall.export.drawing.primitives import Sheet, Text, figures_of
from freecad_retwall.model.fields import Table
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import walk

_FALLBACK = "DejaVu Sans"  # comes with matplotlib
_BOX = "□"
_SHAPES_TEXT = matplotlib.__version_info__ >= (3, 11)
_UNREADABLE = (OSError, RuntimeError, ValueError)  # from a damaged font, or one of bitmaps


class Setting(NamedTuple):
    """How one line is painted."""

    text: str  # with a box for each letter that no font has
    families: tuple[str, ...]  # for each letter, the first that has it
    is_usual: bool = True  # no further font was needed
    as_outlines: bool = False


@lru_cache(maxsize=4096)
def setting_of(text: str, bold: bool) -> Setting:
    """In the usual fonts, and in further ones for the letters that those lack."""
    text, families = unicodedata.normalize("NFC", text), _usual_families()
    lacking = set(text) - _usual_letters(bold)
    if not lacking:
        return Setting(text, families)
    further, missing = _further_families(frozenset(lacking), bold)
    text = "".join(_BOX if letter in missing else letter for letter in text)
    as_outlines = any(_is_postscript(_file_of(family, bold)) for family in further)
    return Setting(text, families + further, False, as_outlines)


@lru_cache(maxsize=256)
def font_of(families: tuple[str, ...], bold: bool, size: float = 100) -> Any:
    """As matplotlib's renderers take it. `size` is in points."""
    return FontProperties(family=list(families), size=size, weight="bold" if bold else "normal")


def misprints(model: Table, sheets: Sequence[Sheet]) -> Iterator[str]:
    """A sentence for each input whose text the sheets' PDF shows wrongly."""
    items = (item for sheet in sheets for at in figures_of(sheet) for item in at.figure.items)
    texts = {(item.text, item.bold) for item in items if isinstance(item, Text)}
    problems: dict[str, str] = {}
    for text, bold in texts:
        painted = setting_of(text, bold).text
        for letter in set(unicodedata.normalize("NFC", text)):
            if problem := _problem_with(letter, letter in painted):
                problems[letter] = problem
    for path, field, value in walk(model) if problems else ():
        letters = unicodedata.normalize("NFC", value or "") if field.kind == "text" else ""
        if problem := next(filter(None, map(problems.get, letters)), ""):
            yield say("{field}: {problem}", field=path, problem=problem)


def _problem_with(letter: str, has_font: bool) -> str:
    if not has_font:
        return say(
            "the PDF shows boxes, as no installed font has these letters. Install one that has."
        )
    if _SHAPES_TEXT:
        return ""
    if unicodedata.bidirectional(letter) in ("R", "AL"):
        return say(
            "the PDF shows this right-to-left text backwards. Install matplotlib 3.11 or later, "
            "or use another script."
        )
    # Such as the vowel signs of India and South-East Asia, and the joined letters of Mongolian.
    is_sign = unicodedata.category(letter).startswith("M") and "\u0900" <= letter < "\ufe00"
    if is_sign or "\u1800" <= letter < "\u18b0":
        return say(
            "the PDF does not join or place these letters rightly. Install matplotlib 3.11 or "
            "later, or use another script."
        )
    return ""


@cache
def _usual_families() -> tuple[str, ...]:
    installed = {font.name for font in fontManager.ttflist}
    return (*[name for name in FONTS if name in installed][:1], _FALLBACK)


@cache
def _usual_letters(bold: bool) -> frozenset[str]:
    fonts = [get_font(_file_of(family, bold)) for family in _usual_families()]
    return frozenset(chr(code) for font in fonts for code in font.get_charmap())


@lru_cache(maxsize=256)
def _further_families(letters: frozenset[str], bold: bool) -> tuple[tuple[str, ...], set[str]]:
    """The families to add, and the letters that are still lacking."""
    ranked = sorted(
        (-len(held), _is_postscript(path), "Sans" not in family, family)
        for family, path in _installed().items()
        if (held := _held(letters, path))
    )
    families, missing = [], set(letters)
    for *_, family in ranked:
        if missing and (held := _held(frozenset(missing), _file_of(family, bold))):
            families.append(family)
            missing -= held
    return tuple(families), missing


@cache
def _installed() -> dict[str, str]:
    """A file of each family. matplotlib's own list lacks what was installed since its first run."""
    for path in set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}:
        with suppress(*_UNREADABLE):
            fontManager.addfont(path)
    # The upright, regular face comes last, and so is kept.
    fonts = sorted(fontManager.ttflist, key=lambda f: (f.style == "normal", f.weight == 400))
    # Last Resort has a placeholder for every letter.
    return {f.name: f.fname for f in fonts if "LastResort" not in f.name.replace(" ", "")}


def _file_of(family: str, bold: bool) -> Any:
    return fontManager.findfont(font_of((family,), bold))


def _held(letters: frozenset[str], path: Any) -> set[str]:
    try:
        font = get_font(path)
    except _UNREADABLE:
        return set()
    return {letter for letter in letters if font.get_char_index(ord(letter))}


def _is_postscript(path: Any) -> bool:
    """matplotlib would embed such a font as TrueType, which a strict reader refuses."""
    with Path(path).open("rb") as stream:
        return b"OTTO" in stream.read(512)
