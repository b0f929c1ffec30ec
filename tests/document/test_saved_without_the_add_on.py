"""A FreeCAD without the add-on saves every property and no proxy."""

import re
import shutil
import zipfile
from pathlib import Path

import FreeCAD
import pytest
from support.document_walls import STEM_VOLUME, WALL
from support.freecad_gui import run_in_console, run_in_gui

from freecad_retwall import document as api
from freecad_retwall.cli.main import main
from freecad_retwall.document.orphans import adopt_from_now_on
from freecad_retwall.document.parts import parts_of
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.wall_file import read_wall_file

RELEASED = Path(__file__).parents[1] / "fixtures" / "format-1"


def without_proxies(source, target):
    """What such a FreeCAD does to a file. The slow tests have a real one do it."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            proxy = rb'module="freecad_retwall[\w.]*" class="\w+"'
            new.writestr(name, re.sub(proxy, b'json="yes"', old.read(name)))
    return target


def stripped(document, folder):
    document.saveAs(str(folder / "whole.FCStd"))
    FreeCAD.closeDocument(document.Name)
    return without_proxies(folder / "whole.FCStd", folder / "stripped.FCStd")


@pytest.mark.parametrize("name", ["abutment", "footing", "slope", "path"])
def test_a_released_document_of_each_kind_is_read(name, tmp_path):
    path = without_proxies(RELEASED / f"{name}.FCStd", tmp_path / "stripped.FCStd")
    assert api.read_document(path) == api.read_document(RELEASED / f"{name}.FCStd")


@pytest.mark.parametrize("way", ["open", "revert", "merge"])
def test_a_wall_keeps_its_verdict_and_its_solids_and_follows_an_edit(document, tmp_path, way):
    api.verify(api.make_wall(document, **WALL))
    count, path = len(document.Objects), stripped(document, tmp_path)
    opened = FreeCAD.newDocument() if way == "merge" else FreeCAD.openDocument(str(path))
    if way == "merge":
        opened.mergeProject(str(path))
    elif way == "revert":
        opened.restore()
    (wall,) = api.structures_in(opened)
    assert (api.status_of(wall), parts_of(wall)) == ("passes", wall.Group)
    wall.Length = "20 m"
    opened.recompute()
    assert opened.Stem.Shape.Volume / 1e9 == pytest.approx(2 * STEM_VOLUME)
    assert (wall.Status, len(opened.Objects)) == ("out of date", count)


def test_an_input_changed_without_the_add_on_rebuilds_and_withdraws_the_verdict(document, tmp_path):
    wall = api.make_wall(document, **WALL)
    api.verify(wall)
    wall.Proxy, wall.Length = None, "20 m"
    document.recompute()
    opened = FreeCAD.openDocument(str(stripped(document, tmp_path)))
    assert opened.Wall.Status == "out of date"
    assert opened.Stem.Shape.Volume / 1e9 == pytest.approx(2 * STEM_VOLUME)


@pytest.mark.parametrize("newer", ["format", "type"])
def test_an_object_of_a_newer_retwall_is_left_alone(document, tmp_path, newer):
    wall = api.make_wall(document, **WALL)
    if newer == "format":
        wall.Format = 99
    else:
        wall.addProperty("App::PropertyString", "TypeName", "RetWall").TypeName = "CribWall"
    path = stripped(document, tmp_path)
    with pytest.raises(InputError, match="newer RetWall"):
        api.read_document(path)
    assert not any(obj.Proxy for obj in FreeCAD.openDocument(str(path)).Objects)


def test_another_add_ons_objects_are_left_alone(document, tmp_path):
    wall = api.make_wall(document, **WALL)
    others = [document.addObject("Part::FeaturePython", "Other") for _ in range(2)]
    for other in others:
        for name in ("Verdicts", "Identity", "Format", "StemHeight", "Role", "Layer", "Digest"):
            other.addProperty(wall.getTypeIdOfProperty("Format"), name, "Theirs")
        other.Format = 1
    wall.Group = [*wall.Group, others[0]]
    opened = FreeCAD.openDocument(str(stripped(document, tmp_path)))
    adopt_from_now_on()
    assert [obj.Name for obj in opened.Objects if not obj.Proxy] == ["Other", "Other001"]


MAKE = """
from freecad_retwall import document as api
document = App.openDocument(str(folder / "path.FCStd"))
wall = api.make_cantilever_wall(document, title="Verified", position={"x": 30.0})
api.make_footing(document, position={"x": 50.0}), api.make_slope(document, position={"x": 70.0})
api.make_drawing_pages(wall), api.make_bar_schedule(wall)
document.saveAs(str(folder / "all.FCStd"))
"""
SAVE = """
document = App.openDocument(str(folder / "all.FCStd"))
report["proxies"] = [obj.Name for obj in document.Objects if getattr(obj, "Proxy", None)]
document.save()
"""
LOOK = """
features = [obj for obj in document.Objects if obj.TypeId == "Part::FeaturePython"]
report["proxies"] = sorted({type(obj.Proxy).__name__ for obj in features})
(wall,) = document.getObjectsByLabel("Verified")
derived = [obj for obj in document.Objects if obj.Name.startswith(("Sheet", "BarSchedule"))]
report["states"] = []
for height in (wall.StemHeight, "5 m"):
    wall.StemHeight = height
    document.recompute()
    report["states"].append([wall.Status, *{"OUT OF DATE" in obj.Label for obj in derived}])
"""
OPEN = 'document = App.openDocument(str(folder / "all.FCStd"))\n'
OPEN_BY_MENU = """
from PySide import QtCore, QtGui
App.ParamGet("User parameter:BaseApp/Preferences/Dialog").SetBool("DontUseNativeDialog", True)

def choose():
    dialog = QtGui.QApplication.activeModalWidget()
    dialog.findChild(QtGui.QLineEdit, "fileNameEdit").setText(str(folder / "all.FCStd"))
    dialog.accept()

QtCore.QTimer.singleShot(500, choose)
Gui.runCommand("Std_Open")
settle(300)
document = App.ActiveDocument
views = [obj.ViewObject for obj in document.Objects if obj.TypeId == "Part::FeaturePython"]
report["views"] = sorted({type(view.Proxy).__name__ for view in views})
report["shown"] = all(view.isVisible() and view.DisplayMode for view in views)
report["attached"] = all(view.Proxy.view is view for view in views)
from freecad_retwall.gui.view import showing
showing.frame(document.getObjectsByLabel("Verified")[0])
screenshot("opened.png")
"""


@pytest.mark.slow
def test_a_real_freecads_file_opens_whole_in_a_script_the_gui_and_the_command(tmp_path, capsys):
    shutil.copy(RELEASED / "path.FCStd", tmp_path)
    run_in_console(MAKE, tmp_path)
    assert run_in_gui(SAVE, tmp_path, addon=False)["proxies"] == []
    checkout = f"import sys; sys.path.append({str(Path(__file__).parents[2])!r})\n"
    imported_late = f"{OPEN}{checkout}import freecad_retwall.document\n"
    reports = [
        run_in_console(OPEN + LOOK, tmp_path),
        run_in_console(imported_late + LOOK, tmp_path, addon=False),
        run_in_gui(OPEN_BY_MENU + LOOK, tmp_path),
    ]
    for seen in reports:
        assert seen["proxies"] == ["Footing", "Slope", "StructurePart", "Wall"]
        assert seen["states"] == [["passes", False], ["out of date", True]]
    assert seen["views"] == ["PartView", "StructureView"]
    assert seen["shown"]
    assert seen["attached"]
    assert main(["check", str(tmp_path / "all.FCStd")]) < 2
    assert read_wall_file(RELEASED / "path.toml").title in capsys.readouterr().out
