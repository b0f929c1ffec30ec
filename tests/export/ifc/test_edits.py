"""An edited IFC is refused by name, and one that was only saved again is not."""

import json
import warnings
import zipfile
from functools import cache
from random import Random

import ifcopenshell
import pytest
from ifcopenshell.util.schema import Migrator
from support import ifc_edits
from support.exported_models import AWKWARD_TEXT, relabelled, verified
from support.ifc_edits import EDITS, RELEASED, edited, released, resaved
from support.ifc_files import reopened

from freecad_retwall.analysis.verify import verify
from freecad_retwall.cli.main import main
from freecad_retwall.export.ifc import unsealed
from freecad_retwall.export.ifc.reading import EditedFileError, read_ifc
from freecad_retwall.export.ifc.writing import write_ifc_of_many
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.mapping import with_value
from freecad_retwall.model.notices import RetWallWarning
from freecad_retwall.model.project import Georeference
from freecad_retwall.model.wall_file import read_wall_file

pytestmark = pytest.mark.filterwarnings("ignore:.*an earlier RetWall chose the bars")
slowly = pytest.mark.slow
both_releases = pytest.mark.parametrize("release", ["today", pytest.param("1.0", marks=slowly)])


@cache
def failing_result():
    place = Georeference(crs="EPSG:25833", easting=291500.0, northing=4640200.0)
    return relabelled("failing", {"georeference": place, "project.notes": AWKWARD_TEXT})


@cache
def failing(release):
    return released("failing") if release == "1.0" else reopened(failing_result()).to_string()


@pytest.fixture
def other_bars(monkeypatch):
    """As a release that chooses other bars for the same inputs."""

    def with_thick_bars(model, quick):
        return verify(with_value(model, "reinforcement.diameters", (25.0,)), quick=quick)

    monkeypatch.setattr(unsealed, "verify", with_thick_bars)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "wall.ifc").write_bytes(text.encode(encoding))
        return tmp_path / "wall.ifc"

    return save


@both_releases
@pytest.mark.parametrize(
    "name", [n if n in ("input", "solid") else pytest.param(n, marks=slowly) for n in EDITS]
)
def test_an_edit_is_named(name, release, saved, other_bars):
    edit, message = EDITS[name]
    with pytest.raises(EditedFileError, match=message):
        read_ifc(saved(edited(failing(release), edit)))


@slowly
@pytest.mark.parametrize("seal", ["RetWall_Seal", "None"])
def test_one_bar_moved_is_named_by_the_seal_or_by_todays_bars(seal, saved):
    text = failing("today").replace("RetWall_Seal", seal)
    with pytest.raises(EditedFileError, match=r"Solid: Mark 2, Ø\d+\n"):
        read_ifc(saved(edited(text, ifc_edits.move_one_bar)))


@both_releases
def test_saving_again_and_adding_to_it_are_no_edit(release, saved):
    models = read_ifc(saved(failing(release)))
    coordinated = edited(failing(release), ifc_edits.coordinate)
    assert read_ifc(saved(resaved(coordinated, Random(1), ".11e"))) == models


@slowly
@pytest.mark.parametrize("release", ["today", "1.0"])
def test_an_edit_is_still_named_alone_in_a_file_saved_again_to_six_decimals(release, saved):
    text = resaved(edited(failing(release), ifc_edits.raise_stem), Random(2))
    with pytest.raises(EditedFileError, match=r"differs:\n- Solid: Stem\n[^-]"):
        read_ifc(saved(text))


@slowly
def test_new_global_ids_and_named_profiles_are_no_edit_and_hide_none(saved):
    def renew(file):
        for thing in file.by_type("IfcRoot"):
            thing.GlobalId = ifcopenshell.guid.new()
        for profile in file.by_type("IfcProfileDef"):
            profile.ProfileName = "Section"

    text = edited(failing("today"), renew)
    assert read_ifc(saved(text)) == [failing_result().model]
    with pytest.raises(EditedFileError, match="Solid: Stem"):
        read_ifc(saved(edited(text, ifc_edits.raise_stem)))
    with pytest.raises(EditedFileError, match="Missing: Mark 2"):
        read_ifc(saved(edited(text, EDITS["mark removed"][0])))


@slowly
def test_moving_to_a_later_schema_is_no_edit(saved):
    result, later, migrator = verified("gravity"), ifcopenshell.file(schema="IFC4X3"), Migrator()
    for entity in (earlier := reopened(result)):
        migrator.migrate(entity, later)
    assert (earlier.schema, read_ifc(saved(later.to_string()))) == ("IFC4", [result.model])


@slowly
def test_a_bar_made_thinner_in_its_type_is_named(saved):
    def thin(file):
        ifc_edits.bar(file).IsTypedBy[0].RelatingType.NominalDiameter = 0.006

    with pytest.raises(EditedFileError, match="Solid: Mark 2"):
        read_ifc(saved(edited(failing("today"), thin)))


def test_several_models_keep_their_order_and_none_may_go(saved):
    names = ("gravity", "pad-footing", "excavation")
    write_ifc_of_many([(verified(name), name) for name in names], path := saved(""))
    text = path.read_text(encoding="utf-8")
    assert read_ifc(saved(resaved(text, Random(3)))) == [verified(name).model for name in names]
    with pytest.raises(EditedFileError, match="Missing: the inputs of Gravity wall"):
        read_ifc(saved(text.replace("'RetWall_Source'", "'Other'", 1)))
    with pytest.raises(EditedFileError, match="Missing: Gravity wall"):
        read_ifc(saved(edited(text, lambda file: ifc_edits.remove(file, ifc_edits.assembly(file)))))


@pytest.mark.parametrize(
    "name",
    ["footing", "slope", *(pytest.param(n, marks=slowly) for n in ("piles-and-anchors", "path"))],
)
def test_an_export_of_release_1_0_opens_whole(name):
    assert read_ifc(RELEASED / f"{name}.ifczip") == [read_wall_file(RELEASED / f"{name}.toml")]


@slowly
def test_bars_that_release_1_0_chose_otherwise_are_told_of(other_bars):
    with pytest.warns(RetWallWarning, match="an earlier RetWall chose the bars"):
        read_ifc(RELEASED / "failing.ifczip")


def test_a_script_and_the_command_go_on_from_the_stored_inputs_and_say_so(saved, capsys):
    result = verified("gravity")
    path = saved(edited(reopened(result).to_string(), ifc_edits.raise_stem))
    with pytest.warns(RetWallWarning, match=r"(?s)Solid: Stem.*stored inputs are used"):
        assert read_ifc(path, stored_inputs=True) == [result.model]
    for command in (["check"], ["check", "--json"], ["build", "-o", str(path.parent / "out")]):
        assert main([*command, str(path)]) == 2
        output, errors = capsys.readouterr()
        assert (output, "Solid: Stem" in errors, "--stored-inputs" in errors) == ("", True, True)
    assert main(["check", str(path), "--stored-inputs"]) == 0
    output, errors = capsys.readouterr()
    assert ("stored inputs" in output, "Solid: Stem" in errors) == (True, True)
    assert main(["check", str(path), "--stored-inputs", "--json"]) == 0
    assert "Solid: Stem" in json.loads(capsys.readouterr().out)["warnings"][0]


def test_a_byte_order_mark_and_an_archive_are_read(saved, tmp_path):
    result = verified("gravity")
    text = reopened(result).to_string()
    with warnings.catch_warnings():
        warnings.simplefilter("error", RetWallWarning)
        for encoding in ("utf-8-sig", "utf-16"):
            assert read_ifc(saved(text, encoding), stored_inputs=True) == [result.model]
    path = tmp_path / "wall.ifcZIP"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("models/Wall.IFC", text)
    assert main(["check", str(path)]) == 0
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("other.ifc", text)
    with pytest.raises(InputError, match="must hold one IFC file"):
        read_ifc(path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="not a whole IFC file"):
        read_ifc(path)
