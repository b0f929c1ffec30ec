"""A registered subclass of Wall needs no edit to the document or to the 3D view."""

import FreeCAD
import pytest
from support.document_walls import FOOTING_VOLUME, STEM_VOLUME, WALL, part, volume
from support.freecad_gui import CHECKOUT, run_in_gui
from support.shelved_wall import Shelved, ShelvedWall

from freecad_retwall.document import make_wall, model_of, set_model, status_of, verify
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.mapping import from_mapping
from freecad_retwall.model.wall_file import model_from_mapping
from freecad_retwall.structures.structure_type import TYPES


@pytest.fixture
def wall(document, monkeypatch):
    monkeypatch.setitem(TYPES, ShelvedWall, Shelved)
    return make_wall(document, from_mapping(ShelvedWall, WALL))


def test_its_further_part_is_a_solid_of_its_concrete_and_follows_its_input(wall):
    wall.Reach = "1.5 m"
    wall.Document.recompute()
    assert part(wall, "shelf").Label == "Shelf"
    assert volume(part(wall, "shelf")) == pytest.approx(1.5 * 0.2 * 10)
    assert volume(wall) == pytest.approx(STEM_VOLUME + FOOTING_VOLUME + 3.0)


def test_it_keeps_its_type_through_a_file(wall, tmp_path):
    wall.Document.saveAs(str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(wall.Document.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "saved.FCStd")).getObject("Wall")
    assert model_of(opened) == from_mapping(ShelvedWall, WALL)


def test_it_cannot_be_given_a_model_of_another_type(wall):
    with pytest.raises(InputError, match="make a new object"):
        set_model(wall, model_from_mapping(WALL))


def test_where_its_type_is_unknown_it_is_refused_and_not_verified_as_a_plain_wall(
    wall, monkeypatch
):
    verify(wall)
    monkeypatch.delitem(TYPES, ShelvedWall)
    assert status_of(wall) == "invalid"
    with pytest.raises(InputError, match="newer RetWall"):
        verify(wall)


def test_its_further_part_looks_like_concrete_and_is_in_the_cut(tmp_path):
    script = f"""
    import sys
    sys.path.append({str(CHECKOUT / "tests")!r})
    from support.shelved_wall import Shelved, ShelvedWall
    from freecad_retwall.document import make_wall, verify
    from freecad_retwall.gui.view import showing
    from freecad_retwall.model.mapping import from_mapping
    from freecad_retwall.structures.structure_type import register
    register(ShelvedWall)(Shelved)
    wall = make_wall(App.newDocument(), from_mapping(ShelvedWall, {WALL!r}))
    verify(wall)
    wall.ViewObject.ShowUtilisation = True
    showing.frame(wall)
    for part in wall.Group:
        view = part.ViewObject
        report[part.Role] = [view.Proxy.getIcon(), view.DiffuseColor[0], view.Visibility]
    report["outlines"] = len(wall.ViewObject.Proxy.scene.subject.cut.outlines)
    """
    seen = run_in_gui(script, tmp_path)
    assert seen["shelf"] == seen["stem"]
    assert seen["outlines"] == 3
