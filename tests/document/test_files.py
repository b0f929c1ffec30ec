import zipfile

import FreeCAD
import pytest
from support.document_walls import SAND, STEM_VOLUME, WALL
from support.freecad_gui import run_in_console

from freecad_retwall import document as api
from freecad_retwall.analysis.verify import verify
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.examples import EXAMPLES, example
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.wall_file import model_from_mapping

AWKWARD = '=1+1 <b>&"ü"</b>\n\t__import__("pathlib").Path("ran").touch()  '


def saved(document, folder):
    path = folder / "Muro è.FCStd"
    document.saveAs(str(path))
    FreeCAD.closeDocument(document.Name)
    return path


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_comes_back_from_a_document_with_valid_solids(document, tmp_path, name):
    obj = api.make_wall(document, example(name))
    assert obj.Shape.Solids
    assert all(part.Shape.isValid() for part in obj.Group)
    assert api.read_document(saved(document, tmp_path)) == [example(name)]


def test_users_text_is_saved_as_text_and_never_run(document, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    inputs = WALL | {"title": AWKWARD, "backfill": [SAND | {"name": AWKWARD}]}
    api.make_wall(document, **inputs)
    assert api.read_document(saved(document, tmp_path)) == [model_from_mapping(inputs)]
    assert not (tmp_path / "ran").exists()


def test_proxies_save_no_state(document, tmp_path):
    api.make_wall(document, **WALL)
    with zipfile.ZipFile(saved(document, tmp_path)) as archive:
        lines = archive.read("Document.xml").decode().splitlines()
    proxies = [line for line in lines if "<Python " in line]
    null = 'value="bnVsbA=="'
    assert proxies
    assert all(null in line for line in proxies)


def test_what_an_older_file_lacks_is_added_with_its_default(document, tmp_path):
    wall = api.make_wall(document, **WALL)
    later = ("Assumptions", "Backfill1Cohesion", "BaseFrictionAngle", "HasWater", "Anchor", "Path")
    for name in wall.PropertiesList:
        if name.startswith(later):
            wall.removeProperty(name)
    assert api.read_document(saved(document, tmp_path)) == [model_from_mapping(WALL)]


def test_a_choice_from_a_later_release_is_refused_not_replaced(document, tmp_path):
    wall = api.make_wall(document, **WALL)
    wall.CodeName = ["NTC2030"]
    with pytest.raises(InputError, match=r"code\.name.*NTC2030"):
        api.read_document(saved(document, tmp_path))


def test_a_newer_format_is_refused_and_never_rewritten(document, tmp_path):
    wall = api.make_wall(document, **WALL)
    wall.removeProperty("StemHeight")
    wall.Format = 99
    path = saved(document, tmp_path)
    content = path.read_bytes()
    with pytest.raises(InputError, match="newer RetWall"):
        api.read_document(path)
    assert path.read_bytes() == content
    reopened = FreeCAD.openDocument(str(path))
    wall = api.structures_in(reopened)[0]
    wall.touch()
    reopened.recompute()
    for call in (api.verify, api.model_of, lambda obj: api.set_model(obj, length=5.0)):
        with pytest.raises(InputError, match="newer RetWall"):
            call(wall)
    assert (wall.Format, hasattr(wall, "StemHeight"), api.status_of(wall)) == (99, False, "invalid")


@pytest.mark.parametrize("fault", ["missing", "text", "cut short", "no wall"])
def test_a_file_that_holds_no_model_gets_a_message(document, tmp_path, fault):
    path = saved(document, tmp_path)
    if fault == "missing":
        path.unlink()
    elif fault != "no wall":
        path.write_bytes(b"[stem]" if fault == "text" else path.read_bytes()[:200])
    with pytest.raises(InputError, match="FCStd"):
        api.read_document(path)


def test_a_written_file_reopens_and_recomputes_in_a_fresh_process(tmp_path):
    model = model_from_mapping(WALL)
    open_before = set(FreeCAD.listDocuments())
    api.write_document(verify(model), tmp_path / "wall.FCStd")
    assert set(FreeCAD.listDocuments()) == open_before
    assert [path.name for path in tmp_path.iterdir()] == ["wall.FCStd"]
    report = run_in_console(
        """
        document = App.openDocument(str(folder / "wall.FCStd"))
        wall = document.getObject("Wall")
        report["status"] = wall.Status
        from freecad_retwall.document import result_of
        report["fingerprint"] = result_of(wall).fingerprint
        wall.Length = "20 m"
        document.recompute()
        report["edited"] = wall.Status, document.getObject("Stem").Shape.Volume / 1e9
        """,
        tmp_path,
    )
    assert (report["status"], report["fingerprint"]) == ("passes", fingerprint(model))
    assert report["edited"] == ["out of date", pytest.approx(2 * STEM_VOLUME)]


@pytest.mark.slow
def test_a_draft_wire_a_bim_container_and_freecads_ifc_exporter(tmp_path):
    report = run_in_console(
        f"""
        import Arch, Draft, ifcopenshell
        from freecad_retwall.document import make_wall, link_path, model_of
        try:
            from importers import exportIFC
        except ImportError:
            import exportIFC

        document = App.newDocument()
        wall = make_wall(document, **{WALL!r})
        level = Arch.makeBuildingPart([wall])
        document.recompute()
        level.Placement = App.Placement(App.Vector(0, 0, 3000), App.Rotation())
        document.recompute()
        report["z"] = model_of(wall).position.z
        exportIFC.export([wall], str(folder / "level.ifc"))
        ifc = ifcopenshell.open(str(folder / "level.ifc"))
        report["walls"] = [bool(product.Representation) for product in ifc.by_type("IfcWall")]

        wire = Draft.make_wire([App.Vector(0, 0, 0), App.Vector(0, 12000, 0)])
        link_path(wall, wire)
        wire.End = App.Vector(0, 18000, 0)
        document.recompute()
        report["length"] = wall.Shape.BoundBox.YLength
        """,
        tmp_path,
    )
    assert (report["z"], report["walls"]) == (3, [True])
    assert report["length"] == pytest.approx(18000)
