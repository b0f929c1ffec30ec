"""The 3D view, in the real GUI. One run of FreeCAD serves several tests."""

import itertools
import math

import FreeCAD
import pytest
from support.document_walls import STEM_VOLUME, WALL
from support.freecad_gui import run_in_gui

from freecad_retwall.analysis.verify import verify
from freecad_retwall.document import make_wall, write_document
from freecad_retwall.model.wall_file import model_from_mapping

TOOLS = f"""
import time
import numpy
from pivy import coin
from PySide import QtCore, QtGui
from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.document import *
from freecad_retwall.gui.view import showing, watching
from freecad_retwall.gui.view.camera import Projection

WALL = {WALL!r}

for animation in ("UseAutoRotation", "UseNavigationAnimations"):
    App.ParamGet("User parameter:BaseApp/Preferences/View").SetBool(animation, False)

def until(condition):
    deadline = time.monotonic() + 120
    settle(0)
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        settle(10)

def caught_up():
    "Until every view has drawn what its properties say."
    walls = [wall for one in App.listDocuments().values() for wall in structures_in(one)]
    until(lambda: not any(wall.ViewObject.Proxy.is_due for wall in walls))
    watching.follow()

def found(wall, name):
    search = coin.SoSearchAction()
    search.setName(name)
    search.apply(wall.ViewObject.RootNode)
    return search.getPath().copy() if search.getPath() else None

def arrow_ends(wall, name):
    "From the scene graph itself: the arrow's own transform, and its shaft and head."
    arrow = found(wall, name).getTail()
    transform, shape = arrow.getChild(1), arrow.getChild(5)
    length = shape.getChild(1).height.getValue() + shape.getChild(3).height.getValue()
    tail = transform.translation.getValue()
    tip = tail + transform.rotation.getValue().multVec(coin.SbVec3f(0, length, 0))
    return tail.getValue(), tip.getValue()

def labels(wall):
    boxes = wall.ViewObject.Proxy.scene.annotations.boxes
    return [(label.symbol, label.text, box) for label, box in boxes]

def picture():
    Gui.activeView().redraw()
    Gui.updateGui()  # a redraw sets the clipping planes for a camera that has just turned
    Gui.activeView().saveImage(str(folder / "view.png"), *Gui.activeView().getSize(), "White")
    image = QtGui.QImage(str(folder / "view.png")).convertToFormat(QtGui.QImage.Format_RGBA8888)
    channels = numpy.frombuffer(bytes(image.constBits()), numpy.uint8)
    return channels.reshape(image.height(), -1, 4)[:, :, :3].astype(int)

def thrust_pixels():
    return int((picture() == (0xD3, 0x2F, 0x2F)).all(axis=2).sum())

def icon(wall):
    return wall.ViewObject.Proxy.getIcon().replace("\\\\", "/").rsplit("/", 1)[1]
"""


@pytest.fixture(scope="module")
def straight(tmp_path_factory):
    script = """
document = App.newDocument()
wall = make_wall(document, **WALL, seismic={"kh": 0.05, "kv": 0.02}, water={"behind": 1.0})
view, heard = wall.ViewObject, []
showing.listen(lambda obj: heard.append(showing.shown(obj)))
caught_up()
report["icons"] = [icon(wall)]
cases = verify(wall).panels[0].section.cases
report["icons"].append(icon(wall))
name = next(name for name in cases if cases[name].kh)
view.ForceScale = 100
showing.show(wall, combination=name)
showing.frame(wall)
forces = [force for force in cases[name].forces if force.magnitude > 0.05]
report["forces"] = [
    (one.kind, one.symbol, one.x, one.z, one.force_x, one.force_z, arrow_ends(wall, one.name))
    for one in forces
]
report["translatable"] = view.Proxy.scene.subject.combination is name
report["heard"] = heard[-1] == (1, name)
report["labels"] = [labels(wall)]
for turn in ("viewFront", "viewIsometric"):
    getattr(Gui.activeView(), turn)()
    until(lambda: labels(wall) != report["labels"][-1])
    report["labels"].append(labels(wall))

Gui.activeView().viewRear()  # through the whole length of the fill
view.ShowLegend = view.ShowLabels = view.ShowPressures = False
caught_up()
report["through the fill"] = thrust_pixels()
showing.frame(wall)
for switch in showing.OVERLAYS:
    setattr(view, switch, False)
caught_up()
report["switches"] = {}
plain = picture()
def has_changed():
    return bool((numpy.abs(picture() - plain).max(axis=2) > 10).sum() > 300)
for switch in set(showing.OVERLAYS) - {"ShowLabels"}:
    setattr(view, switch, True)
    caught_up()
    changed = has_changed()
    setattr(view, switch, False)
    caught_up()
    report["switches"][switch] = [changed, not has_changed()]

view.ShowBars = True
caught_up()
search, report["steel"] = coin.SoSearchAction(), 0.0
search.setType(coin.SoMultipleCopy.getClassTypeId())
search.setInterest(coin.SoSearchAction.ALL)
search.apply(view.RootNode)
for path in search.getPaths():
    corners = [point.getValue() for point in path.getNodeFromTail(1).getChild(2).point.getValues()]
    rings = numpy.array(corners).reshape(-1, 7, 3)[:, :6]
    length = numpy.linalg.norm(numpy.diff(rings.mean(axis=1), axis=0), axis=1).sum()
    area = numpy.pi / 4 * ((rings[0, 0] - rings[0, 3]) ** 2).sum()
    report["steel"] += 7850 * float(length * area) * path.getTail().matrix.getNum()
report["scheduled"] = bar_schedule(result_of(wall)).mass
view.ShowBars = False

view.ShowForces = view.ShowLabels = True
caught_up()
document.openTransaction("Edit")
wall.StemHeight = "9 m"
caught_up()
report["stale"] = [found(wall, forces[0].name) is None, labels(wall), showing.shown(wall)]
report["icons"].append(icon(wall))
document.recompute()
document.commitTransaction()
verify(wall)
report["icons"].append(icon(wall))
document.undo()
caught_up()
report["undone"] = [icon(wall), found(wall, forces[0].name) is not None]
report["hidden"] = [wall.getEditorMode(name) for name in ("WaterFront", "WaterBehind")]

for picked in (wall.Group[0], wall):
    Gui.Selection.clearSelection()
    Gui.Selection.addSelection(picked)
    before = len(document.Objects)
    Gui.runCommand("Std_Delete")
    caught_up()
    report.setdefault("deleted", []).append((before - len(document.Objects)) / before)
document.undo()
caught_up()
report["undeleted"] = found(structures_in(document)[0], forces[0].name) is not None
App.closeDocument(document.Name)
caught_up()
"""
    return run_in_gui(TOOLS + script, tmp_path_factory.mktemp("straight"))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Built without the GUI, then saved by it."""
    folder = tmp_path_factory.mktemp("files")
    model = model_from_mapping(WALL | {"position": {"x": 30.0, "rotation": 40.0}})
    write_document(verify(model), folder / "console.FCStd")
    document = FreeCAD.newDocument()
    make_wall(document, model)
    document.saveAs(str(folder / "script.FCStd"))
    FreeCAD.closeDocument(document.Name)
    script = """
for name in ("console", "gui"):
    document = App.openDocument(str(folder / f"{name}.FCStd"))
    caught_up()
    wall, stem, backfill = map(document.getObject, ("Wall", "Stem", "Backfill"))
    report[name] = {
        "visible": all(obj.ViewObject.Visibility for obj in document.Objects),
        "looks": [backfill.ViewObject.Transparency, *backfill.ViewObject.ShapeColor[:3]],
        "thrust": thrust_pixels(),
        "children": len(wall.ViewObject.claimChildren()) == len(wall.Group),
    }
    if name == "console":
        document.saveAs(str(folder / "gui.FCStd"))
    wall.Length = "20 m"
    document.recompute()
    report[name]["volume"] = stem.Shape.Volume / 1e9
    App.closeDocument(document.Name)
"""
    return folder, run_in_gui(TOOLS + script, folder)


pytestmark = pytest.mark.slow


def test_every_force_is_an_arrow_to_scale_at_its_point_with_its_value(straight):
    texts = {(symbol, text) for symbol, text, _ in straight["labels"][0]}
    assert {"thrust", "weight", "inertia", "water", "reaction"} <= {
        f[0] for f in straight["forces"]
    }
    for kind, symbol, x, z, force_x, force_z, (tail, tip) in straight["forces"]:
        point = tail if kind in ("weight", "inertia") else tip
        assert (point[0], point[2]) == pytest.approx((x, z), abs=1e-4)
        vector = [100 * (end - start) for start, end in zip(tail, tip, strict=True)]
        assert vector == pytest.approx([force_x, 0, force_z], abs=0.02)
        assert (symbol, f"{math.hypot(force_x, force_z):.1f} kN/m") in texts
    assert straight["heard"]


def test_a_picked_combination_keeps_the_name_that_can_be_translated(straight):
    assert straight["translatable"]


def test_labels_do_not_pile_up_from_any_side(straight):
    assert straight["labels"][0] != straight["labels"][1] != straight["labels"][2]
    for labels in straight["labels"]:
        assert len(labels) >= len(straight["forces"])
        for (*_, a), (*_, b) in itertools.combinations(labels, 2):
            assert any(abs(a[at] - b[at]) >= (a[at + 2] + b[at + 2]) / 2 for at in (0, 1))


def test_the_thrust_keeps_its_colour_through_the_backfill(straight):
    assert straight["through the fill"] > 30


def test_each_switch_changes_the_picture_and_changes_it_back(straight):
    assert straight["switches"] == {switch: [True, True] for switch in straight["switches"]}


def test_the_bars_in_the_view_weigh_what_the_schedule_says(straight):
    assert straight["steel"] == pytest.approx(straight["scheduled"], rel=1e-3)
    assert straight["steel"] > 500


def test_an_edit_takes_the_arrows_away_and_the_icon_follows(straight):
    assert straight["stale"] == [True, [], None]
    assert straight["icons"] == ["wall.svg", "wall-pass.svg", "wall-stale.svg", "wall-fail.svg"]
    assert straight["undone"] == ["wall-pass.svg", True]


def test_the_property_editor_hides_a_value_that_is_not_given(straight):
    assert straight["hidden"] == [["Hidden"], []]


def test_a_double_click_on_a_wall_or_its_part_opens_the_editor(tmp_path):
    script = """
wall = make_wall(App.newDocument(), **WALL)
report["opened"] = []

def cancel_button():
    boxes = Gui.getMainWindow().findChildren(QtGui.QDialogButtonBox)
    cancels = filter(None, (box.button(QtGui.QDialogButtonBox.Cancel) for box in boxes))
    return next((button for button in cancels if button.isVisible()), None)

for clicked in (wall, wall.Group[0]):
    before = bool(Gui.Control.activeDialog())
    clicked.ViewObject.doubleClicked()
    until(cancel_button)
    report["opened"].append([before, bool(Gui.Control.activeDialog())])
    cancel_button().click()
    until(lambda: not cancel_button())
"""
    assert run_in_gui(TOOLS + script, tmp_path)["opened"] == [[False, True]] * 2


def test_a_pasted_or_redone_wall_has_its_own_arrows_and_a_newer_one_has_none(tmp_path):
    script = """
document = App.newDocument()
make_wall(document, **WALL)
document.undo()
caught_up()
document.redo()
wall = structures_in(document)[0]
verify(wall)
for with_parts in (True, False):
    copy = document.copyObject(wall, with_parts)
    set_model(copy, position={"y": 20.0 * len(structures_in(document))})
caught_up()
walls = structures_in(document)
report["arrows"] = [found(one, "reaction") is not None for one in walls]
report["shown parts"] = [one.ViewObject.claimChildren() == one.Group for one in walls]
report["objects"] = len(document.Objects) / (len(wall.Group) + 1)

wall.Format = 99
document.saveAs(str(folder / "newer.FCStd"))
App.closeDocument(document.Name)
wall = App.openDocument(str(folder / "newer.FCStd")).Wall
caught_up()
report["newer"] = [found(wall, "reaction") is not None, icon(wall), wall.Format]
"""
    report = run_in_gui(TOOLS + script, tmp_path)
    assert (report["arrows"], report["shown parts"]) == ([True] * 3, [True] * 3)
    assert (report["objects"], report["newer"]) == (3, [False, "wall-fail.svg", 99])
    assert report["output"].count("newer RetWall") == 1


def test_a_spreadsheet_that_is_not_recomputed_takes_the_verdict_away(tmp_path):
    script = """
document = App.newDocument()
wall, sheet = make_wall(document, **WALL), document.addObject("Spreadsheet::Sheet", "Sheet")
sheet.set("A1", "=4 m")
document.recompute()
wall.setExpression("StemHeight", "Sheet.A1")
verify(wall)
caught_up()
report["icons"] = [icon(wall)]
sheet.set("A1", "=9 m")
until(lambda: not found(wall, "reaction"))
report["icons"].append(icon(wall))
sheet.set("A1", "=4 m")
document.recompute()
until(lambda: found(wall, "reaction"))
report["icons"].append(icon(wall))
"""
    icons = run_in_gui(TOOLS + script, tmp_path)["icons"]
    assert icons == ["wall-pass.svg", "wall-stale.svg", "wall-pass.svg"]


def test_the_schedule_of_a_deleted_wall_no_longer_passes_until_undo(tmp_path):
    script = """
document = App.newDocument()
wall = make_wall(document, **WALL)
sheet = make_bar_schedule(wall)
Gui.Selection.addSelection(wall)
Gui.runCommand("Std_Delete")
report["labels"] = [sheet.Label]
document.undo()
report["labels"].append(sheet.Label)
"""
    labels = run_in_gui(TOOLS + script, tmp_path)["labels"]
    assert ["OUT OF DATE" in label for label in labels] == [True, False]


def test_a_wall_is_deleted_whole_or_not_at_all_and_undo_brings_it_back(straight):
    assert (straight["deleted"], straight["undeleted"]) == ([0, 1], True)


@pytest.mark.parametrize("saved_by", ["console", "gui"])
def test_a_saved_file_opens_visible_coloured_verified_and_editable(files, saved_by):
    seen = files[1][saved_by]
    transparency, red, green, blue = seen["looks"]
    assert seen["visible"]
    assert seen["children"]
    assert transparency > 50
    assert red > green > blue
    assert seen["thrust"] > 30
    assert seen["volume"] == pytest.approx(2 * STEM_VOLUME)


def test_without_the_add_on_a_file_still_shows_its_solids_where_they_stand(files):
    script = """
    from pivy import coin
    for name in ("console", "gui", "script"):
        document = App.openDocument(str(folder / f"{name}.FCStd"))
        Gui.updateGui()
        action = coin.SoGetBoundingBoxAction(coin.SbViewportRegion(100, 100))
        action.apply(document.getObject("Wall").ViewObject.RootNode)
        box = action.getBoundingBox()
        report[name] = [box.getMin()[0], box.getMax()[2], document.getObject("Wall").Proxy]
        App.closeDocument(document.Name)
    """
    report = run_in_gui(script, files[0], addon=False)
    for least_x, top, proxy in (report["console"], report["gui"], report["script"]):
        assert (least_x > 10_000, top, proxy) == (True, pytest.approx(4600, abs=5), None)


def test_panels_are_coloured_and_tagged_by_utilisation_and_a_click_picks_one(tmp_path):
    script = """
levels = [{"chainage": 0, "top": 2}, {"chainage": 6, "top": 2}, {"chainage": 18, "top": 12}]
path = {"point": [{"x": 0, "y": 0}, {"x": 0, "y": 18}], "level": levels}
wall = make_wall(App.newDocument(), **WALL, path=path)
report["ok"] = [entry.section.ok for entry in verify(wall).panels]
showing.frame(wall)
stem = wall.Document.getObject("Stem")
report["colours"] = [stem.ViewObject.DiffuseColor[at][:3] for at in (0, -1)]
report["tags"] = {symbol: text[-1] for symbol, text, _ in labels(wall) if symbol.isdigit()}
report["picked"] = [showing.shown(wall)[0]]
Gui.activeView().viewRight()  # through the fill
caught_up()
Gui.activeView().redraw()
Gui.updateGui()  # a redraw sets the clipping planes, between which a click picks
x, y = Projection(wall, Gui.activeView()).to_screen((0, 3, 1.5))
window = Gui.getMainWindow().findChild(QtGui.QMdiArea).currentSubWindow()
screen = window.findChild(QtGui.QGraphicsView).viewport()
spot = QtCore.QPointF(round(x), screen.height() - round(y))
left, none = QtCore.Qt.LeftButton, QtCore.Qt.NoButton
events = {QtCore.QEvent.MouseButtonPress: left, QtCore.QEvent.MouseButtonRelease: none}
for kind, held in events.items():
    click = QtGui.QMouseEvent(kind, spot, left, held, QtCore.Qt.NoModifier)
    QtGui.QApplication.sendEvent(screen, click)
until(Gui.Selection.getSelection)
report["picked"].append(showing.shown(wall)[0])
wall.FootingToe = "1.1 m"
caught_up()
report["stale colours"] = [colour[:3] for colour in stem.ViewObject.DiffuseColor]
"""
    report = run_in_gui(TOOLS + script, tmp_path)
    low, high = report["colours"]
    assert (report["ok"][0], report["ok"][2]) == (True, False)
    assert [red > 2 * green for red, green, _ in (low, high)] == [False, True]
    assert (report["tags"]["1"], report["tags"]["3"]) == ("✓", "✗")
    assert report["picked"] == [3, 1]
    assert all(max(colour) - min(colour) < 0.05 for colour in report["stale colours"])  # grey
