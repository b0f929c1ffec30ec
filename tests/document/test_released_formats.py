"""Files of a released format open as they did, and those of a newer one are left alone."""

import json
import re
import shutil
import zipfile
from pathlib import Path

import FreeCAD
import pytest

from freecad_retwall import document as api
from freecad_retwall.analysis.verify import verify
from freecad_retwall.cli.main import main
from freecad_retwall.codes.registry import design_code
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.factor_file import read_factor_file
from freecad_retwall.model.mapping import fingerprint, walk
from freecad_retwall.model.wall_file import FORMAT, read_wall_file

FOLDER = Path(__file__).parents[1] / "fixtures" / "format-1"
RECORDS = json.loads((FOLDER / "record.json").read_text(encoding="utf-8"))["files"]
each_model = pytest.mark.parametrize("name", RECORDS)


@each_model
def test_a_wall_file_keeps_its_meaning_with_every_default(name):
    model = read_wall_file(FOLDER / f"{name}.toml")
    inputs = json.loads(json.dumps({path: value for path, _, value in walk(model)}))
    recorded = RECORDS[name]["inputs"]
    assert {path: inputs.get(path) for path in recorded} == recorded
    assert fingerprint(model) == RECORDS[name]["fingerprint"]


@each_model
def test_a_wall_file_gives_the_results_recorded_at_its_release(name):
    result, recorded = verify(read_wall_file(FOLDER / f"{name}.toml")), RECORDS[name]
    shares = {key: check.utilisation for key, check in result.checks.items()}
    kept = {key: shares.get(key) for key in recorded["utilisations"]}
    assert kept == pytest.approx(recorded["utilisations"], rel=1e-3)
    assert result.ok == recorded["ok"]


@each_model
def test_a_document_recomputes_to_valid_solids_and_its_wall_files_model(name, tmp_path):
    document = FreeCAD.openDocument(str(shutil.copy(FOLDER / f"{name}.FCStd", tmp_path)))
    try:
        for obj in document.Objects:
            obj.touch()
        document.recompute()
        (structure,) = api.structures_in(document)
        assert fingerprint(api.model_of(structure)) == RECORDS[name]["fingerprint"]
        assert [obj.Name for obj in document.Objects if "Invalid" in obj.State] == []
        assert structure.Shape.Solids
        assert all(solid.isValid() for solid in structure.Shape.Solids)
    finally:
        FreeCAD.closeDocument(document.Name)


@each_model
def test_a_verdict_that_release_1_0_saved_is_out_of_date(name, tmp_path):
    document = FreeCAD.openDocument(str(shutil.copy(FOLDER / f"{name}.FCStd", tmp_path)))
    try:
        (structure,) = api.structures_in(document)
        assert " 1.0.0 " in structure.Verdicts[0]
        assert api.status_of(structure) == "out of date"
    finally:
        FreeCAD.closeDocument(document.Name)


@each_model
def test_a_kept_document_is_small_and_names_no_folder(name):
    path = FOLDER / f"{name}.FCStd"
    with zipfile.ZipFile(path) as archive:
        text = b"".join(archive.read(member) for member in archive.namelist())
    assert not re.search(rb'"(/\w+/|[A-Z]:[\\/])', text)
    assert path.stat().st_size < 200_000


def test_a_factor_file_keeps_its_factors():
    sets = {
        entry.name: entry for entry in design_code(read_factor_file(FOLDER / "factors.toml")).sets
    }
    own = sets["A2+M2+R1"]
    assert (own.cohesion, own.sliding, own.friction) == (1.4, 1.1, 1.25)


def from_the_future(name, folder):
    text = (FOLDER / name).read_text(encoding="utf-8")
    newer = text.replace("format = 1", f"format = {FORMAT + 1}\ngeogrid = {{ layers = 4 }}")
    (folder / name).write_text(newer, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize(
    ("name", "read"), [("path.toml", read_wall_file), ("factors.toml", read_factor_file)]
)
def test_a_newer_file_is_refused_for_its_format_and_not_for_its_new_keys(name, read, tmp_path):
    with pytest.raises(InputError, match="newer RetWall"):
        read(from_the_future(name, tmp_path))


@pytest.mark.parametrize(
    "command", ["check", "build -o .", "size -o abutment.toml", "site -o abutment.toml"]
)
def test_no_command_rewrites_a_newer_file(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    path = from_the_future("abutment.toml", tmp_path)
    content = path.read_bytes()
    assert main([*command.split(), str(path)]) == 2
    assert "newer RetWall" in capsys.readouterr().err
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], content)


def test_a_released_document_takes_national_values_and_keeps_them(tmp_path):
    path = str(shutil.copy(FOLDER / "abutment.FCStd", tmp_path))
    document = FreeCAD.openDocument(path)
    try:
        (structure,) = api.structures_in(document)
        assert api.model_of(structure).code.values is None
        api.set_model(structure, code={"values": {"concrete_factor": 1.4, "cover_tolerance": 5}})
        document.save()
        FreeCAD.closeDocument(document.Name)
        document = FreeCAD.openDocument(path)
        (structure,) = api.structures_in(document)
        own = api.model_of(structure).code.values.amounts()
        assert (structure.Format, own) == (2, {"concrete_factor": 1.4, "cover_tolerance": 0.005})
        api.set_model(structure, code={"values": None})
        assert fingerprint(api.model_of(structure)) == RECORDS["abutment"]["fingerprint"]
    finally:
        FreeCAD.closeDocument(document.Name)
