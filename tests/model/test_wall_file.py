import re

import pytest
from support.plain_walls import PLAIN, SAND, plain_wall

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.examples import EXAMPLES, example, example_path
from freecad_retwall.model.mapping import fingerprint, with_value
from freecad_retwall.model.wall_file import model_from_text, model_to_text, read_wall_file

CLEAN = (
    example_path("abutment").read_text("utf-8").replace("Bridge abutment", "Spalla di Forlì, 45°")
)
NUMBER = re.compile(r"= (\d+\.\d+)$", re.M)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_model_comes_back_from_its_own_file(name):
    assert model_from_text(model_to_text(example(name))) == example(name)


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        re.sub(r"^[\[\w.\]]+", lambda key: key[0].upper(), CLEAN, flags=re.M).encode(),
        CLEAN.replace("NTC2018", "ntc 2018").replace("road-traffic", "Road Traffic").encode(),
        NUMBER.sub(r'= "\1"', CLEAN).encode(),
        NUMBER.sub(lambda found: found[0].replace(".", ","), CLEAN).encode(),
        CLEAN.replace(" = ", "\xa0=\xa0").encode(),
    ],
    ids=range(11),
)
@pytest.mark.filterwarnings("ignore:.*read as Windows-1252")
def test_a_file_as_people_save_it_gives_the_clean_files_model(saved, tmp_path):
    (tmp_path / "wall.toml").write_bytes(saved)
    assert read_wall_file(tmp_path / "wall.toml") == model_from_text(CLEAN)


def test_a_stray_byte_is_named_with_its_line(tmp_path):
    (tmp_path / "wall.toml").write_bytes(b"#\n# caff\xe8\n" + CLEAN.encode())
    with pytest.raises(InputError, match="Line 2 is not in UTF-8"):
        read_wall_file(tmp_path / "wall.toml")


def test_an_ambiguous_comma_is_named_with_its_line():
    line = CLEAN.split("\n").index("vertical = 140.0") + 1
    with pytest.raises(InputError, match=rf"(?i)line {line}\b.*1\.400 or 1400"):
        model_from_text(CLEAN.replace("140.0", "1,400"))


@pytest.mark.parametrize(
    ("tables", "field", "hint"),
    [
        ({"stem": {"height": 5, "top_thickness": -0.3}}, "stem.top_thickness", "from 0.1 to 15 m"),
        ({"stem": {"heigth": 5}}, "stem.heigth", "nearest is height"),
        ({"stem": {"height": 6000, "top_thickness": 0.3}}, "stem.height", "typed in mm"),
        ({"stem": PLAIN["stem"] | {"front_batter": -1}}, "stem.front_batter", "from 0"),
        ({"stem": {"height": float("nan"), "top_thickness": 1}}, "stem.height", "finite"),
        ({"stem": {"height": True, "top_thickness": 1}}, "stem.height", "a number"),
        ({"stem": None}, "stem", "missing"),
        ({"backfill": [SAND | {"unit_weight": 1800}]}, "backfill[1].unit_weight", "kg/m³"),
        ({"backfill": [SAND | {"friction_angle": 0.52}]}, "backfill[1].friction_angle", "radians"),
        ({"backfill": [SAND, SAND]}, "backfill[1].thickness", "missing"),
        ({"backfill": [SAND | {"wall_friction": 35}]}, "backfill[1].wall_friction", "exceed"),
        ({"ground": [{"length": 2, "rise": -5.5}]}, "ground[1].rise", "cuts the wall"),
        ({"ground": [{"length": 1}] * 501}, "ground", "limit is 500"),
        ({"water": {"behind": 7}}, "water.behind", "above the wall's top"),
        ({"embedment": {"depth": 6}}, "embedment.depth", "less than"),
        ({"seismic": {"kh": 0.1, "amax": 0.2}}, "seismic.amax", "exactly one way"),
        ({"format": 3}, "format", "newer RetWall"),
    ],
)
def test_bad_input_is_refused_by_name(tables, field, hint):
    with pytest.raises(InputError, match=re.escape(hint)) as refusal:
        plain_wall(**tables)
    assert refusal.value.field == field


def test_any_title_survives_the_file():
    wall = plain_wall(title='a "b" \\P %%d\n=1+1 <b>{x} \u202e 🧱')
    assert model_from_text(model_to_text(wall)).title == wall.title


def test_the_fingerprint_follows_the_inputs_and_not_round_off():
    wall = plain_wall()
    assert fingerprint(with_value(wall, "stem.height", 5 + 1e-13)) == fingerprint(wall)
    assert fingerprint(with_value(wall, "backfill[1].cohesion", 0.001)) != fingerprint(wall)
