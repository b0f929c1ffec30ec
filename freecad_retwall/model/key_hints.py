"""What an unknown key may be: a symbol, a misspelt key, or one of another table."""

import difflib
from collections.abc import Iterator

from freecad_retwall.model.fields import Field, Table, fields_of
from freecad_retwall.model.kinds import KINDS
from freecad_retwall.model.language import LANGUAGES, joined, say, translate
from freecad_retwall.model.validation import normalised

# Those that have one meaning, and so may also head a pasted column.
SYMBOLS = {
    "unit_weight": ("γ", "gamma"),
    "saturated_unit_weight": ("γsat", "gammasat"),
    "friction_angle": ("φ", "phi", "fi"),
    "wall_friction": ("δ", "delta"),
    "cohesion": ("c",),
    "undrained_strength": ("cu", "su"),
}
_OTHER_NAMES = {
    "unit_weight": "density weight",
    "dry_unit_weight": "γd gammad gammadry",
    "friction_angle": "ø phicv phipeak",
    "undrained_strength": "undrainedcohesion",
    "adhesion": "ca",
    "elastic_modulus": "e es young youngsmodulus",
    "oedometric_modulus": "eoed ed",
    "poisson_ratio": "ν nu",
    "overconsolidation_ratio": "ocr",
    "compression_index": "cc",
    "recompression_index": "cr cs",
    "consolidation_coefficient": "cv",
    "void_ratio": "e0",
    "cone_resistance": "qc",
    "relative_density": "dr",
    "rock_quality": "rqd",
    "allowable_pressure": "qa qall qadm",
    "strength": "fc",
    "yield_strength": "fy",
    "amax": "pga",
    "height": "h",
    "thickness": "h t",
    "width": "b",
    "length": "l",
    "depth": "d df",
    "rise": "β beta slope",
    "surcharge": "q",
    "pressure": "q",
    "vertical": "v n",
    "horizontal": "h",
    "moment": "m",
    "stem": "wall",
    "backfill": "soil soils layer layers fill",
    "foundation": "soil soils layer layers subsoil",
    "water": "groundwater watertable",
    "code": "standard",
}
_NEAR = 0.7  # the share of two spellings that must agree
_FILE_KEYS = ("kind", "format")  # of the file itself, and so in no table


def unknown_key(key: str, table: type[Table], root: type[Table]) -> str:
    """Why `table` refuses a key, with any likely mend. `root` is the table of the whole file."""
    word, keys = normalised(key[:100]), {normalised(f.key): f.key for f in fields_of(table)}
    tables, sentences = dict(_tables(root)), [say("is not a known key.")]
    homes = [heading for heading, other in tables.items() if _has(other, word)]
    if meant := _meant(word, table):
        sentences.append(say("Write {keys}.", keys=" / ".join(meant)))
    elif near := difflib.get_close_matches(word, keys, n=1, cutoff=_NEAR):
        sentences.append(say("The nearest is {key}.", key=keys[near[0]]))
    elif not homes:
        homes = [heading for heading, other in tables.items() if heading and _meant(word, other)]
        meant_there = dict.fromkeys(key for home in homes for key in _meant(word, tables[home]))
        if meant_there:
            sentences.append(say("Write {keys}.", keys=" / ".join(meant_there)))
    if "" in homes or (word in _FILE_KEYS and table is not root):
        sentences.append(say("It may belong at the top of the file, above the first table."))
    if headings := [home for home in homes if home]:
        sentences.append(say("It is a key of {tables}.", tables=", ".join(headings)))
    here = [heading for heading, other in tables.items() if other is table]
    for kind, other_root in KINDS.items() if root in KINDS.values() else ():
        if any(heading in here and _has(other, word) for heading, other in _tables(other_root)):
            sentences.append(say('It is known here with kind = "{kind}".', kind=kind))
    return joined(sentences, " ")


def _has(table: type[Table], word: str) -> bool:
    return any(normalised(field.key) == word for field in fields_of(table))


def _meant(word: str, table: type[Table]) -> list[str]:
    """The keys that have this symbol, other name, or label in any language."""
    words = {word, word.removesuffix("k")} - {""}  # k marks a characteristic value
    return [field.key for field in fields_of(table) if words & {*map(normalised, _names(field))}]


def _names(field: Field) -> Iterator[str]:
    yield from SYMBOLS.get(field.key, ())
    yield from _OTHER_NAMES.get(field.key, "").split()
    yield from (translate(field.label, language) for language in LANGUAGES)


def _tables(
    table: type[Table], path: str = "", heading: str = ""
) -> Iterator[tuple[str, type[Table]]]:
    """This table and all within it, each with its heading in the file."""
    yield heading, table
    for field in fields_of(table):
        if field.table:
            name = path + field.key
            inner = f"[[{name}]]" if field.kind == "rows" else f"[{name}]"
            yield from _tables(field.table, f"{name}.", inner)
