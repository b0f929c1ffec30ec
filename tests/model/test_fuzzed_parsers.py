"""Damaged text gives a model or one clear message, and never another error."""

import copy
import math
import re
import tomllib
from contextlib import suppress
from random import Random

import pytest
from support.ifc_edits import released
from support.path_walls import random_wall
from support.plain_walls import plain_wall

from freecad_retwall.analysis.verify import verify
from freecad_retwall.codes.italy.hazard_table import COLUMNS, read_hazard_table
from freecad_retwall.export.ifc.reading import read_ifc
from freecad_retwall.export.ifc.writing import write_ifc
from freecad_retwall.gui.inputs.notation import Notation, Unreadable
from freecad_retwall.gui.inputs.pasted import read_pasted
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.examples import example
from freecad_retwall.model.factor_file import read_factor_file
from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.kinds import kind_of
from freecad_retwall.model.language import translate
from freecad_retwall.model.loads import GroundSide, Surcharge
from freecad_retwall.model.mapping import to_mapping, walk
from freecad_retwall.model.soil import BackfillLayer
from freecad_retwall.model.toml_text import parse
from freecad_retwall.model.typed_text import read_number
from freecad_retwall.model.wall_file import (
    model_from_mapping,
    model_from_text,
    model_to_text,
    read_wall_file,
)

pytestmark = pytest.mark.filterwarnings("ignore::freecad_retwall.model.notices.RetWallWarning")

ROUNDS = [1, pytest.param(5, marks=pytest.mark.slow)]
MODELS = [
    *map(example, ("abutment", "piled", "anchored", "pad-footing", "excavation")),
    random_wall(1),
]
SCRAPS = [
    *"\"'[]{}=,.;#\\\t\n\r\0 -+_*/%°²½−–“”é٣\xa0\ufeff\u2028\x85\x1a",
    *('"""', "[[", "]]", "{0}", "{x}", "nan", "inf", "-inf", "1e999", "1e-999", "0x1F", "1,5"),
    *("1,250", "True", "2024-01-31", "07:30:00", "9" * 400, "[" * 600, " m", " mm", "\\u0000"),
]
ODD_VALUES = [
    *(None, True, "", " ", "{x}", "1,5", "nan", 0, -1, 1e-300, 1e300, 10**400, math.nan, math.inf),
    *([], [[]], [None], [1], [[1, 2]], [[1, 2], [1, 2]], ["a"], {}, [{}], {"": 1}, {1: 2}, b"1"),
]
FACTORS = """kind = "factors"
[code]
name = "NTC2018"
[[code.factors]]
name = "A1+M1+R3"
sliding = 1.25
"""


def damaged(text, dice):
    for _ in range(dice.randint(1, 3)):
        at, lines = dice.randrange(len(text) + 1), text.split("\n")
        match dice.randrange(6):
            case 0:
                text = text[:at] + text[at + dice.randint(1, 12) :]
            case 1:
                lines.insert(dice.randrange(len(lines)), dice.choice(lines))
                text = "\n".join(lines)
            case 2:
                del lines[dice.randrange(len(lines))]
                text = "\n".join(lines)
            case 3 if numbers := list(re.finditer(r"[\d.]+", text)):
                start, end = dice.choice(numbers).span()
                text = text[:start] + dice.choice(SCRAPS) + text[end:]
            case _:
                text = text[:at] + dice.choice(SCRAPS) + text[at:]
    return text


def saved(text, dice, path):
    content = text.encode(dice.choice(("utf-8", "utf-8", "utf-16", "cp1252")), "replace")
    path.write_bytes(
        content[: dice.randrange(len(content) + 1)] if dice.random() < 0.1 else content
    )
    return path


def read_or_refused(read, *source):
    """What was read, or None after a message that is short and can be shown in both languages."""
    try:
        return read(*source)
    except InputError as error:
        assert all(5 < len(translate(error.message, language)) < 900 for language in ("en", "it"))
        return None


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_damaged_wall_file_is_refused_or_gives_a_model_that_can_be_saved(tmp_path, rounds):
    dice, outcomes = Random(1), set()
    for text in [model_to_text(model) for model in MODELS] * 25 * rounds:
        model = read_or_refused(read_wall_file, saved(damaged(text, dice), dice, tmp_path / "w"))
        assert model is None or model_from_text(model_to_text(model)) == model
        outcomes.add(model is None)
    assert outcomes == {True, False}


# Texts and comments that hold what would be mended outside them, and what each means.
DECOYS = {
    '"a = 1,5 # \\" = [4,8, 5,7]\xa0"': 'a = 1,5 # " = [4,8, 5,7]\xa0',
    "'\" b = .5 \\'": '" b = .5 \\',
    '"""\nc=1,250\n\'\'\' "" \\"""\nd\xa0= True\n""""': 'c=1,250\n\'\'\' "" """\nd\xa0= True\n"',
    "'''\nname = 007\n\"\"\" '''''": 'name = 007\n""" \'\'',
    '""': "",
    "[1.5,2.5, # it's \"]\n 3]": [1.5, 2.5, 3],
    "[[0,0], [1,5]]": [[0, 0], [1, 5]],
    "{e = 1,f = 2,5, g = 'h = 2,5}'}": {"e": 1, "f": "2,5", "g": "h = 2,5}"},
    "12,5": "12,5",
    "-,5e3": "-,5e3",
    "5.": "5.",
    "TRUE": "TRUE",
    "1_0.5": 10.5,
}
REMARKS = ("", "", " # it's", '\xa0# """', " # a = 1,250", "# ''' = [1,5, 2]", " # \\")


def loosely_typed(dice):
    """Some lines, and what they mean."""
    chosen = {f"key{n}": dice.choice(list(DECOYS)) for n in range(dice.randint(1, 6))}
    lines = [
        dice.choice(("", " ", "\t", "\xa0")).join(("", key, "=", typed)) + dice.choice(REMARKS)
        for key, typed in chosen.items()
    ]
    return "\n".join(lines), {key: DECOYS[typed] for key, typed in chosen.items()}


@pytest.mark.parametrize("rounds", ROUNDS)
def test_mending_reads_what_was_meant_and_never_changes_sound_toml(rounds):
    dice, compared = Random(9), 0
    for _ in range(1000 * rounds):
        source, meant = loosely_typed(dice)
        assert parse(source) == meant, source
        read = read_or_refused(parse, source := damaged(source, dice))
        with suppress(tomllib.TOMLDecodeError, RecursionError):
            strict = tomllib.loads(source)
            assert read is None or "name" in strict or repr(read) == repr(strict), source
            compared += read is not None
    assert compared > 50 * rounds


def places_in(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from places_in(value)


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_value_of_any_type_under_any_key_is_refused_or_can_be_saved(rounds):
    dice = Random(2)
    clean = [to_mapping(model) | {"kind": kind_of(model)} for model in MODELS]
    for mapping in map(copy.deepcopy, clean * 30 * rounds):
        holder, key = dice.choice(list(places_in(mapping)))
        holder[key] = dice.choice(ODD_VALUES)
        model = read_or_refused(model_from_mapping, mapping)
        assert model is None or model_from_text(model_to_text(model)) == model


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_damaged_factor_file_is_refused_or_keeps_its_factors_in_range(tmp_path, rounds):
    dice = Random(3)
    for _ in range(200 * rounds):
        code = read_or_refused(
            read_factor_file, saved(damaged(FACTORS, dice), dice, tmp_path / "f")
        )
        assert code is None or all(1 <= (row.sliding or 1) <= 5 for row in code.factors)


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_damaged_hazard_table_is_refused_or_holds_possible_values(tmp_path, rounds):
    rows = [[node, 12 + node / 10, 46, *(1.5, 2.4, 0.3) * 9] for node in range(1, 7)]
    table, dice = "\n".join(",".join(map(str, row)) for row in [COLUMNS, *rows]), Random(4)
    for _ in range(200 * rounds):
        nodes = read_or_refused(
            read_hazard_table, saved(damaged(table, dice), dice, tmp_path / "h")
        )
        assert nodes is None or (nodes.shape[1] == len(COLUMNS) and (nodes > 0).all())


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_typed_number_is_refused_or_keeps_its_size(rounds):
    dice = Random(5)
    for _ in range(2000 * rounds):
        typed = "".join(dice.choices("0123456789" * 2 + ".,.,-+ e'_", k=dice.randint(1, 7)))
        number = read_or_refused(read_number, typed, "height")
        assert number is None or number == float(typed.replace(",", "."))


@pytest.mark.parametrize("rounds", ROUNDS)
def test_any_text_in_any_box_is_kept_as_unreadable_or_is_read_back_the_same(rounds):
    dice = Random(6)
    fields = [field for _, field, _ in walk(example("anchored")) if field.kind != "points"]
    for _ in range(2000 * rounds):
        field, notation = dice.choice(fields), Notation(dice.choice(".,"), dice.choice(("m", "mm")))
        value = notation.read(field, damaged(dice.choice(("2.5", "12,5 m", "1; 2", "yes")), dice))
        if isinstance(value, float):
            again = notation.read(field, notation.write(field, value))
            assert again == pytest.approx(value, abs=1e-6)
        elif isinstance(value, Unreadable):
            assert value.problem


@pytest.mark.parametrize("rounds", ROUNDS)
def test_a_damaged_pasted_table_is_refused_or_has_only_values_in_range(rounds):
    dice = Random(7)
    tables = {
        GroundSide: "Length (m)\tRise\tSurcharge [kPa]\n2,5\t0,75\t0\n10\t-1\t12,5\n",
        BackfillLayer: "name;γ;φ;c\nSand;18.5;32;0\nClay;19;25;10\n",
        Surcharge: "2.5 3 4\n10 1 12.5",
    }
    for table, text in list(tables.items()) * 300 * rounds:
        fields = {field.key: field for field in fields_of(table)}
        columns = [field for field in fields.values() if not field.rare]
        others = [field for field in fields.values() if field.rare]
        pasted = read_or_refused(read_pasted, damaged(text, dice), columns, others, Notation())
        for key, value in (cell for row in (pasted.rows if pasted else ()) for cell in row.items()):
            assert type(value) is not float or fields[key].minimum <= value <= fields[key].maximum


@pytest.mark.parametrize("rounds", ROUNDS)
def test_damaged_inputs_in_an_ifc_are_refused_and_never_give_another_wall(tmp_path, rounds):
    wall, path, dice = plain_wall(concrete={"material": "plain"}), tmp_path / "wall.ifc", Random(8)
    write_ifc(verify(wall, quick=True), path)
    lines = path.read_text(encoding="utf-8").split("\n")
    marks = ("'WallFile'", "'Fingerprint'", "'RetWall_Source'")
    carrying = [n for n, line in enumerate(lines) if any(mark in line for mark in marks)]
    assert len(carrying) >= len(marks)
    for _ in range(30 * rounds):
        at = dice.choice(carrying)
        changed = [*lines[:at], damaged(lines[at], dice), *lines[at + 1 :]]
        path.write_text("\n".join(changed), encoding="utf-8")
        assert read_or_refused(read_ifc, path) in (None, [wall])


def damaged_ifc(text, dice):
    """A few lines are garbled, dropped or made to refer to other entities."""
    lines = text.split("\n")
    for at in dice.sample(range(len(lines)), dice.randint(1, 8)):
        other = dice.choice([f"#{dice.randrange(len(lines))}", "$", "*", "()", "0.", "'a'"])
        references = [None, *re.findall(r"#\d+", lines[at])]
        old = dice.choice(references)
        lines[at] = lines[at].replace(old, other) if old else damaged(f"{lines[at]}\n", dice)
    return "\n".join(lines)


@pytest.mark.parametrize("rounds", ROUNDS)
@pytest.mark.parametrize("is_sealed", [True, False])
def test_an_ifc_damaged_anywhere_is_refused_or_gives_its_model(tmp_path, rounds, is_sealed):
    path, dice = tmp_path / "wall.ifc", Random(9)
    write_ifc(verify(example("gravity"), quick=True), path)
    text = path.read_text(encoding="utf-8") if is_sealed else released("footing")
    path.write_text(text)
    models = read_ifc(path)
    for _ in range(8 * rounds):
        path.write_text(damaged_ifc(text, dice), encoding="utf-8")
        assert read_or_refused(read_ifc, path) in (None, models)
