"""What people type is read as they meant it, or they are told."""

import json
import re
import tomllib
import warnings
from datetime import date

import pytest
from support.plain_walls import PLAIN, plain_wall

from freecad_retwall.cli.main import main
from freecad_retwall.codes.italy.hazard_table import COLUMNS, read_hazard_table
from freecad_retwall.gui.inputs.notation import Notation
from freecad_retwall.gui.inputs.paths import field_at
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.factor_file import read_factor_file
from freecad_retwall.model.notices import RetWallWarning
from freecad_retwall.model.toml_text import format_toml, parse
from freecad_retwall.model.typed_text import read_number
from freecad_retwall.model.wall import Wall
from freecad_retwall.model.wall_file import model_from_text, model_to_text, read_wall_file

pytestmark = pytest.mark.filterwarnings("error::freecad_retwall.model.notices.RetWallWarning")

WALL = format_toml(PLAIN)
FACTORS = 'kind = "factors"\n[code]\nname = "NTC2018"\n'
NODES = [COLUMNS, *([node, 12 + node / 10, 46, *(1.5, 2.4, 0.3) * 9] for node in range(1, 5))]
HAZARD = "\n".join(";".join(map(str, row)) for row in NODES)


@pytest.mark.parametrize(
    "typed",
    [
        "[4,8, 5,7, 4,6]",
        "[7,5, 15,2]",
        "[4.8, 5,7]",
        "[4,8, 5]",
        '["4,8", 5,7]',
        "[-4,8 , 5]",
        "[1,200.5, 300]",
        "[\n  4,8,  # it's [wet]\n  5,7,\n]",
        "[4,8,\xa05,7]",
    ],
)
def test_a_list_that_mixes_decimal_commas_with_separators_is_refused_with_its_line(typed):
    with pytest.raises(InputError, match=r"Line 2: joints: \S+ may be one number or two"):
        parse(f"[path]\njoints = {typed}")


@pytest.mark.parametrize(
    "typed",
    ["[4, 8, 5]", "[8,10,12,14]", "[1.5,2.5, 3.5]", "[[0,0], [10,0]]", '["4,8", "5,7"]', "[]"],
)
def test_a_list_with_one_meaning_is_read_as_toml_reads_it(typed):
    source = f"joints = {typed}  # not [4,8, 5,7]\nnotes = 'x = [4,8, 5,7]'"
    assert parse(source) == tomllib.loads(source)


@pytest.mark.parametrize("typed", ["[7,5]", "[8,10,12, 14,16]"])
def test_commas_that_probably_separate_do_so_with_a_notice(typed):
    with pytest.warns(RetWallWarning, match="Line 1: joints: .* read as a separator"):
        assert parse(f"joints = {typed}") == {"joints": json.loads(typed)}


def test_mending_parses_once_and_leaves_long_texts_alone(monkeypatch):
    calls, loads = [], tomllib.loads
    monkeypatch.setattr(tomllib, "loads", lambda text: calls.append(text) or loads(text))
    note = "top = 3,5\nnext\xa0= True"
    read = parse(
        f'notes = """{note}"""\n' + "[[level]]\ntop\xa0=\xa03,5\nat = {x = 1,5, y = 2}\n" * 50
    )
    assert read == {"notes": note, "level": [{"top": "3,5", "at": {"x": "1,5", "y": 2}}] * 50}
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("read", "source"),
    [(read_wall_file, WALL), (read_factor_file, FACTORS), (read_hazard_table, HAZARD)],
    ids=["wall", "factors", "hazard"],
)
def test_a_script_is_told_each_time_that_a_code_page_is_assumed(read, source, tmp_path):
    (path := tmp_path / "typed").write_bytes(f"#\r\n# Mur w Łodzi\n{source}".encode("cp1250"))
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("default")
        for _ in range(2):
            read(path)
    assert len(heard) == 2
    assert re.search("typed .* Windows-1252.* line 2 .*'# Mur w £odzi'", str(heard[0].message))
    path.write_text(f"# Mur w Łodzi\n{source}", "utf-8")
    read(path)


def test_the_command_line_tells_of_it_too_and_its_json_stays_json(tmp_path, capsys):
    (path := tmp_path / "wall.toml").write_bytes(f'title = "Forlì"\n{WALL}'.encode("cp1252"))
    main(["check", str(path), "--json", "--language", "it"])
    printed, told = capsys.readouterr()
    assert "Avviso: wall.toml non è in UTF-8" in told
    assert json.loads(printed)["title"] == "Forlì"
    assert "read as Windows-1252" in json.loads(printed)["warnings"][0]


@pytest.mark.parametrize(
    ("title", "page"), [("Стіна Гірська", "cp1251"), ("茅山挡墙", "gbk"), ("Źródło", "cp1250")]
)
def test_what_cannot_be_windows_1252_is_to_be_saved_as_utf_8(title, page, tmp_path):
    (tmp_path / "wall.toml").write_bytes(f'title = "{title}"\n{WALL}'.encode(page))
    with pytest.raises(InputError, match=r"^Line 1 is not in UTF-8\. Save the file as UTF-8"):
        read_wall_file(tmp_path / "wall.toml")


@pytest.mark.parametrize(
    "path", [r"See D:\tunnel\north", r"C:\temp", r"E:\new\top", r"C:\Users\1,5", r"D:\bridge"]
)
def test_a_windows_path_needs_single_quotes(path):
    with pytest.raises(InputError, match="single quotes"):
        model_from_text(f'title = "{path}"\n{WALL}')
    assert model_from_text(f"title = '{path}'\n{WALL}").title == path


@pytest.mark.parametrize(
    "text",
    [
        r"\\nas\tunnel",
        r"plans\north.dxf",
        r"..\notes",
        r"d:\north",
        r"Option A:\nthe top",
        r"jobs\north\tunnel",
    ],
)
def test_what_may_be_a_path_is_read_as_toml_with_a_notice(text):
    with pytest.warns(RetWallWarning, match="Line 1: .* single quotes"):
        assert parse(f'notes = "{text}"') == tomllib.loads(f'notes = "{text}"')


def test_a_tab_that_retwall_saved_is_never_refused_and_is_now_saved_beyond_doubt():
    wall = plain_wall(title="Zone D:\tunder\nD:\\tunnel")
    assert model_from_text(model_to_text(wall)) == wall
    with pytest.warns(RetWallWarning):
        older = f'format = 1\nkind = "wall"\ntitle = {json.dumps(wall.title)}\n{WALL}'
        assert model_from_text(older) == wall


@pytest.mark.parametrize(
    "typed", ["2031", "0042", "1.10", "2026_014", "12E3", "2026-03-04", "04/03/2026", "4.3.26"]
)
def test_a_date_or_a_job_number_is_text_as_it_was_typed(typed):
    project = model_from_text(
        f"{WALL}[project]\nDrawing-Number = {typed}  # a\ndate={typed}"
    ).project
    assert (project.drawing_number, project.date) == (typed, typed)


def test_a_script_may_give_them_too_but_no_number_that_may_have_lost_a_digit():
    project = plain_wall(project={"number": 2031, "date": date(2026, 3, 4)}).project
    assert (project.number, project.date) == ("2031", "2026-03-04")
    with pytest.raises(InputError, match=r"project\.revision: must be text"):
        plain_wall(project={"revision": 1.10})


@pytest.mark.parametrize(
    ("unit", "amount", "spellings"),
    [
        ("kN/m³", 19, "19 kN/m3; 19 KN/m^3; 19kN/mc; 19 kN·m⁻³; 19000 N/m³; 1900 daN/m3"),
        ("kPa", 200, "200 kpa; 200 kN/m²; 0,2 N/mm2; 0.2 MPa; 2 daN/cmq; 2 bar; 2e5 Pa"),
        ("MPa", 30, "30 N/mm²; 30 MN/m2; 30000 kPa; 0.03 GPa"),
        ("°", 32.5, "32.5°; 32,5 deg; 32.5º; 32.5 Degrees"),
        ("m", 0.3, "300 mm; 30cm; 0.300 m; .3 metres; 0.0003 km"),
        ("mm", 35, "35 MM; 3.5 cm; 0.035 m"),
        ("mm²", 140, "140 mm2; 1.4 cm²"),
        ("kN/m", 12, "12 kn/m; 12 N/mm; 1200 daN/m"),
        ("kNm/m", 12, "12 kN·m/m; 12 kN m / m; 12000 Nm/m"),
    ],
)
def test_a_unit_in_any_usual_spelling_or_multiple_gives_the_same_amount(unit, amount, spellings):
    assert {read_number(typed, "", unit) for typed in spellings.split(";")} == {amount}


@pytest.mark.parametrize(
    ("typed", "unit", "problem"),
    [
        ("1900 kg/m3", "kN/m³", "in kN/m³, not in 'kg/m3'"),
        ("19 kN/m2", "kN/m³", "in kN/m³, not in 'kN/m2'"),
        ("12 kN", "kN/m", "in kN/m, not"),
        ("0.5 rad", "°", "in °, not"),
        ("3o", "°", "in °, not"),
        ("2 m 50", "m", "in m, not"),
        ("30 %", "", "alone"),
        ("1.250 mm", "m", "1.2500 or 1250"),
        ("1,250 m", "m", "1.250 or 1250"),
        ("1 250 mm", "m", "must be a number"),
    ],
)
def test_any_other_unit_is_refused_by_name(typed, unit, problem):
    with pytest.raises(InputError, match=f"^input: .*{problem}"):
        read_number(typed, "input", unit)


def test_units_are_the_same_in_a_file_and_in_a_box():
    source = WALL.replace("= 20.0", '= "20 kN/m3"').replace("= 0.5", '= "500 mm"')
    assert model_from_text(source) == plain_wall()
    box = Notation(".", "mm")
    assert box.read(field_at(Wall, "stem.height"), "4 metres") == 4
    assert box.read(field_at(Wall, "base.adhesion"), "0.02 N/mm2") == 20


@pytest.mark.parametrize(
    ("source", "field", "hint"),
    [
        (WALL.replace("friction_angle", "phi", 1), "backfill[1].phi", "Write friction_angle."),
        (WALL.replace("unit_weight", "gamma", 1), "backfill[1].gamma", "Write unit_weight."),
        (WALL.replace("unit_weight", "c", 1), "backfill[1].c", "Write cohesion."),
        (WALL.replace("unit_weight", "Cu", 1), "backfill[1].Cu", "Write undrained_strength."),
        (WALL.replace("unit_weight", "c_k", 1), "backfill[1].c_k", "Write cohesion."),
        (WALL.replace("height", "altezza"), "stem.altezza", "Write height."),
        (WALL.replace("[[backfill]]", "[[soil]]"), "soil", "Write backfill / foundation."),
        (WALL.replace("[footing]", ""), "stem.toe", "It is a key of [footing]"),
        (WALL + "length = 30", "base.length", "at the top of the file"),
        (WALL + 'kind = "wall"', "base.kind", "at the top of the file"),
        (WALL + "cu = 50", "base.cu", "Write undrained_strength. It is a key of [[backfill]]"),
        (WALL.replace("toe", "width"), "footing.width", 'with kind = "footing"'),
    ],
    ids=range(12),
)
def test_an_unknown_key_is_traced_to_its_symbol_or_its_table(source, field, hint):
    with pytest.raises(InputError, match=re.escape(hint)) as refusal:
        model_from_text(source)
    assert refusal.value.field == field


def test_a_key_that_is_like_no_other_gets_no_hint():
    with pytest.raises(InputError, match=r"^base\.colour: is not a known key\.$"):
        model_from_text(WALL + "colour = 1")
