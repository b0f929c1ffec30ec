import sys

import ifcopenshell
import pytest
from support import path_walls
from support.exported_models import AWKWARD_TEXT, NAMES, relabelled, verified
from support.ifc_files import reopened

from freecad_retwall.analysis.verify import verify
from freecad_retwall.export.ifc import writing
from freecad_retwall.export.ifc.reading import read_ifc
from freecad_retwall.export.ifc.writing import write_ifc, write_ifc_of_many
from freecad_retwall.model.errors import InputError, MissingPackageError, RetWallError
from freecad_retwall.model.project import Georeference


def ids_of(file, kind="IfcRoot"):
    return {entry.GlobalId: entry.Name for entry in file.by_type(kind)}


def test_every_kind_of_model_comes_back(tmp_path):
    structures = [(verified(name), name) for name in (*NAMES, "bent")]
    write_ifc_of_many(structures, tmp_path / "all.ifc", bars=False)
    assert read_ifc(tmp_path / "all.ifc") == [result.model for result, _ in structures]


def test_a_terrain_too_long_for_one_string_comes_back(tmp_path):
    ground = path_walls.terrain(lambda x, y: 3 + x / 7.1 / 10, range(-10, 30), range(-5, 25))
    wall = path_walls.wall(path=path_walls.path((0, 0), (0, 6), terrain=ground))
    write_ifc(verify(wall, quick=True), tmp_path / "wall.ifc", bars=False)
    assert read_ifc(tmp_path / "wall.ifc") == [wall]


def test_a_terrains_triangles_are_whole_numbers_and_its_points_lengths():
    ground = path_walls.terrain(lambda x, y: 3.0, (-30, 30), (-30, 30))
    wall = path_walls.wall(path=path_walls.path((0, 0), (0, 6), terrain=ground))
    file = reopened(verify(wall, quick=True), bars=False)
    lists = {entry.Name: entry.ListValues for entry in file.by_type("IfcPropertyListValue")}
    firsts = [(one.is_a(), one.wrappedValue) for one in lists["path.terrain.triangles.first"]]
    assert firsts == [("IfcInteger", corners[0]) for corners in wall.path.terrain.triangles]
    assert {one.is_a() for one in lists["path.terrain.points.x"]} == {"IfcLengthMeasure"}


def test_a_users_text_stays_text(tmp_path):
    inputs = {"title": AWKWARD_TEXT, "project.engineer": AWKWARD_TEXT, "project.name": "é" * 900}
    result = relabelled("gravity", inputs | {"project.notes": "one\ntwo\t" + AWKWARD_TEXT})
    write_ifc(result, tmp_path / "l'è.ifc")
    file = ifcopenshell.open(str(tmp_path / "l'è.ifc"))
    assert file.by_type("IfcElementAssembly")[0].Name == AWKWARD_TEXT
    assert file.header.file_name.author == (AWKWARD_TEXT,)
    assert file.by_type("IfcProject")[0].Name == "é" * 255
    assert read_ifc(tmp_path / "l'è.ifc") == [result.model]


def test_global_ids_survive_a_change_of_dimensions():
    before = reopened(verified("plain"), identity="one", bars=False)
    after = reopened(verified("failing"), identity="one", bars=False)
    assert ids_of(before, "IfcProduct") == ids_of(after, "IfcProduct")


def test_global_ids_differ_between_copies():
    one, copy = (reopened(verified("gravity"), identity=name) for name in ("one", "copy"))
    assert not ids_of(one).keys() & ids_of(copy).keys()


def test_with_no_identity_global_ids_follow_the_files_name(tmp_path):
    found = []
    for name in ("north", "north", "south"):
        write_ifc(verified("gravity"), tmp_path / f"{name}.ifc")
        found.append(ids_of(ifcopenshell.open(str(tmp_path / f"{name}.ifc"))))
    assert found[0] == found[1]
    assert not found[0].keys() & found[2].keys()


def test_names_are_in_the_projects_language_and_keys_are_not():
    file = reopened(relabelled("gravity", {"project.language": "it"}))
    assert "Magrone" in ids_of(file, "IfcElement").values()
    assert "RetWall_Check_sliding" in ids_of(file, "IfcPropertySet").values()


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], "not a whole IFC file"),
        (lambda text: "title = 'a wall file'", "not a whole IFC file"),
        (lambda text: text.replace("'IFC4'", "'IFC9'"), "not a whole IFC file"),
        (lambda text: text.replace("RetWall_Source", "Other"), "carries no RetWall inputs"),
        (lambda text: text.replace("'WallFile'", "'Other'"), "changed after the export"),
        (lambda text: text.replace("height = 3.5", "height = 4.5"), "changed after the export"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(damage, message, tmp_path):
    path = tmp_path / "wall.ifc"
    write_ifc(verified("plain"), path, bars=False)
    path.write_text(damage(path.read_text(encoding="utf-8")))
    with pytest.raises(InputError, match=message):
        read_ifc(path)


def test_a_missing_file_or_folder_is_named(tmp_path):
    with pytest.raises(InputError, match=r"Cannot read .*none\.ifc"):
        read_ifc(tmp_path / "none.ifc")
    with pytest.raises(RetWallError, match="Cannot write"):
        write_ifc(verified("gravity"), tmp_path / "none" / "wall.ifc")


def test_bad_options_are_refused(tmp_path):
    path, result = tmp_path / "wall.ifc", verified("gravity")
    elsewhere = relabelled("gravity", {"georeference": Georeference(crs="EPSG:25833")})
    with pytest.raises(InputError, match="schema"):
        write_ifc(result, path, "IFC2X3")
    with pytest.raises(InputError, match="identity"):
        write_ifc_of_many([(result, "same"), (result, "same")], path)
    with pytest.raises(InputError, match="georeference"):
        write_ifc_of_many([(result, "here"), (elsewhere, "there")], path)
    assert not path.exists()


def test_a_failed_export_leaves_the_older_file(tmp_path, monkeypatch):
    path = tmp_path / "wall.ifc"
    path.write_text("older")
    monkeypatch.setattr(writing, "add_bars", lambda writer: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_ifc(verified("gravity"), path)
    assert [entry.read_text(encoding="utf-8") for entry in tmp_path.iterdir()] == ["older"]


def test_a_missing_library_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    with pytest.raises(MissingPackageError, match="pip install ifcopenshell"):
        write_ifc(verified("gravity"), tmp_path / "wall.ifc")
