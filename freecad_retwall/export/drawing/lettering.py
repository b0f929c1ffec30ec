"""How much room text takes in Arial, without loading a font. Heights are those of capitals."""

import unicodedata
from functools import lru_cache

FONTS = ("Arial", "Liberation Sans", "Helvetica")  # they share their widths
CAP_HEIGHT = 0.69  # of the font's size
ASCENT, DESCENT, LINE_PITCH = 1.15, 0.32, 1.7  # of the height of capitals
SMALL, NORMAL, LARGE, HEADING = 1.8, 2.2, 2.5, 3.5  # mm

_WIDTHS = {
    character: hundredths / 100
    for hundredths, characters in {
        23: "'′ijl’",
        28: "| !,./:;I[\\]ft·",
        34: "()-`r{}²³",
        40: '"*°τ',
        50: "εξ^Jcksvxyzγλν",
        56: "±≤≥#$0123456789?L_abdeghnopqu–δηθ",
        59: "ραβμ+<=>~×−",
        62: "FTZσΣ",
        67: "φ&ABEKPSVXYΔ",
        73: "ψCDHNRUw",
        80: "GOQØωΦ",
        84: "Mm",
        95: "%W",
    }.items()
    for character in characters
}
_WIDEST = 1.02
_BOLD = 1.1


@lru_cache(maxsize=8192)
def text_width(text: str, height: float, bold: bool = False) -> float:
    """In mm, for capitals `height` mm high. An unknown letter counts as the widest."""
    letters = (c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    ems = sum(_WIDTHS.get(letter, _WIDEST) for letter in letters)
    return ems * height / CAP_HEIGHT * (_BOLD if bold else 1.0)


def one_line(text: str) -> str:
    """Without line breaks and the control characters that XML and DXF cannot hold."""
    unprintable = ("Cc", "Cs", "Cn", "Zl", "Zp")
    return "".join(" " if unicodedata.category(c) in unprintable else c for c in text).strip()


def wrapped(text: str, width: float, height: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width`. A word that is wider is cut."""
    lines = []
    for paragraph in text.splitlines() or [""]:
        line = ""
        for word in one_line(paragraph).split():
            longer = f"{line} {word}" if line else word
            if text_width(longer, height, bold) <= width + 1e-6:
                line = longer
                continue
            if line:
                lines.append(line)
            line = ""
            for letter in word:
                if line and text_width(line + letter, height, bold) > width + 1e-6:
                    lines.append(line)
                    line = ""
                line += letter
        lines.append(line)
    return lines


def shortened(text: str, width: float, height: float, most: int, bold: bool = False) -> list[str]:
    """At most so many lines; an ellipsis shows that there was more."""
    lines = wrapped(" ".join(text.split()), width, height, bold)
    if len(lines) <= most:
        return lines
    last = " ".join(lines[most - 1 : most + 1])
    while last and text_width(last + "…", height, bold) > width:
        last = last[:-1]
    return [*lines[: most - 1], last.rstrip() + "…"]
