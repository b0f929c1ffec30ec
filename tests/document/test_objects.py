import FreeCAD
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from support.document_walls import FOOTING_VOLUME, SAND, STEM_VOLUME, WALL, part, snapshot, volume

from freecad_retwall import document as api
from freecad_retwall.document import (
    make_wall,
    model_of,
    owner_of,
    set_model,
    status_of,
    structures_in,
)
from freecad_retwall.document.inputs import expressions_of
from freecad_retwall.document.properties import property_name, switch_name
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.kinds import KINDS
from freecad_retwall.model.wall_file import model_from_mapping


@pytest.fixture
def wall(document):
    return make_wall(document, **WALL)


def drive_height(wall):
    sheet = wall.Document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=5 m")
    wall.setExpression("StemHeight", "Sheet.A1")
    wall.Document.recompute()
    return sheet


def test_a_wall_gives_back_its_model(wall):
    assert model_of(wall) == model_from_mapping(WALL)
    assert wall.StemHeight.getValueAs("m") == 4
    assert wall.Foundation1Cohesion.getValueAs("kPa") == 10
    assert wall.Backfill1FrictionAngle.getValueAs("deg") == 35


def test_the_parts_are_valid_solids_of_the_sections_areas(wall):
    assert volume(part(wall, "stem")) == pytest.approx(STEM_VOLUME)
    assert volume(part(wall, "footing")) == pytest.approx(FOOTING_VOLUME)
    assert volume(wall) == pytest.approx(STEM_VOLUME + FOOTING_VOLUME)
    assert all(child.Shape.isValid() and child.Shape.Solids for child in wall.Group)
    assert part(wall, "backfill").Shape.common(wall.Shape).Volume == pytest.approx(0, abs=1)
    assert [obj.State for obj in wall.Document.Objects if obj.State != ["Up-to-date"]] == []


@pytest.mark.parametrize("table", KINDS.values())
def test_no_two_inputs_share_a_property_and_none_hides_freecads_own(document, table):
    def names(table, parent):
        for field in fields_of(table):
            path = parent + field.key
            yield from filter(None, [switch_name(path, field)])
            if field.table:
                yield from names(field.table, path + ("[1]." if field.kind == "rows" else "."))
            else:
                yield property_name(path)

    ours = list(names(table, ""))
    others = {"Status", "Problem", "Verdicts", "Identity", "Format", "Group", "PathSource"}
    assert len(ours) == len(set(ours))
    assert not set(ours) & (others | set(dir(document.addObject("Part::FeaturePython"))))


def test_solids_follow_a_property_and_a_spreadsheet(document, wall):
    wall.Length = "20 m"
    document.recompute()
    assert volume(part(wall, "footing")) == pytest.approx(2 * FOOTING_VOLUME)
    drive_height(wall).set("A1", "=6 m")
    document.recompute()
    assert volume(part(wall, "stem")) == pytest.approx(6 * 0.4 * 20)


def test_switches_add_and_remove_tables_rows_and_their_solids(document, wall):
    wall.HasKey = True
    wall.KeyDepth, wall.KeyWidth = "0.5 m", "0.4 m"
    wall.BackfillCount = 2
    wall.Backfill1Thickness = "2 m"
    wall.Backfill2UnitWeight = 18
    document.recompute()
    layers = model_of(wall).backfill
    assert [(layer.thickness, layer.unit_weight) for layer in layers] == [(2, 20), (None, 18)]
    assert volume(part(wall, "key")) == pytest.approx(2.0)
    assert part(wall, "backfill", 2).Shape.BoundBox.ZMax == pytest.approx(2600)
    wall.HasKey, wall.BackfillCount = False, 1
    document.recompute()
    assert model_of(wall).key is None
    assert volume(wall) == pytest.approx(STEM_VOLUME + FOOTING_VOLUME)
    assert not part(wall, "key").Shape.Solids


def test_an_optional_value_counts_once_it_is_set_or_bound(document, wall):
    assert model_of(wall).base.friction_angle is None
    wall.BaseFrictionAngle = wall.BaseFrictionAngle
    wall.setExpression("BaseAllowablePressure", "250 kPa")
    document.recompute()
    assert model_of(wall).base.friction_angle == wall.BaseFrictionAngle.Value
    assert model_of(wall).base.allowable_pressure == 250


def test_set_model_keeps_the_expressions_of_unchanged_inputs(wall):
    drive_height(wall)
    wall.setExpression("Backfill1Cohesion", "2 kPa")
    wall.Document.recompute()
    set_model(wall, footing={"toe": 1.2})
    assert set(expressions_of(wall)) == {"stem.height", "backfill[1].cohesion"}
    set_model(wall, stem={"height": 3.0})
    assert set(expressions_of(wall)) == {"backfill[1].cohesion"}
    assert (model_of(wall).stem.height, model_of(wall).footing.toe) == (3.0, 1.2)


def test_each_call_is_one_step_to_undo_and_redo(document, wall):
    models = [model_of(wall)]
    for inputs in (
        {"key": {"depth": 0.5, "width": 0.4}, "water": {"behind": 1.0, "fill": "pervious"}},
        {"backfill": [SAND | {"thickness": 1.0}, SAND], "key": None, "water": None},
    ):
        set_model(wall, **inputs)
        models.append(model_of(wall))
    assert document.UndoCount == 3
    assert part(wall, "key") is None
    document.undo()
    assert model_of(wall) == models[1]
    assert volume(part(wall, "key")) == pytest.approx(2.0)
    document.undo()
    assert model_of(wall) == models[0]
    document.undo()
    assert document.Objects == []
    for model in models:
        document.redo()
        document.recompute()
        assert model_of(structures_in(document)[0]) == model
    assert volume(structures_in(document)[0]) == pytest.approx(STEM_VOLUME + FOOTING_VOLUME)


@pytest.mark.parametrize("undo", [0, 1])
@pytest.mark.parametrize(
    ("inputs", "field"),
    [
        ({"stem": {"top_thickness": -0.3}}, "stem.top_thickness"),
        ({"stem": {"hieght": 3}}, "stem.hieght"),
        ({"ground": [{"length": 1.0, "rise": -6.0}]}, "ground[1].rise"),
    ],
)
def test_bad_input_names_its_field_and_changes_nothing(document, wall, undo, inputs, field):
    document.UndoMode = undo
    before = snapshot(document)
    for call in (
        lambda: set_model(wall, **inputs),
        lambda: make_wall(document, model_of(wall), **inputs),
    ):
        with pytest.raises(InputError) as refusal:
            call()
        assert refusal.value.field == field
    assert snapshot(document) == before


def test_an_edit_that_an_expression_makes_invalid_is_rolled_back(document, wall):
    wall.setExpression("FootingHeel", "StemHeight - 1.5 m")
    document.recompute()
    document.UndoMode = 0
    before = model_of(wall)
    with pytest.raises(InputError, match=r"footing\.heel"):
        set_model(wall, stem={"height": 1.0})
    assert model_of(wall) == before
    assert (wall.Problem, status_of(wall)) == ("", "not verified")


def test_a_negative_length_is_refused_not_clamped_and_the_solids_stay(document, wall, capfd):
    wall.FootingToe = "-1 m"
    document.recompute()
    assert wall.Status == status_of(wall) == "invalid"
    assert wall.Problem.startswith("footing.toe: must be from 0")
    assert volume(wall) == pytest.approx(STEM_VOLUME + FOOTING_VOLUME)
    assert "Traceback" not in "".join(capfd.readouterr())
    wall.FootingToe = "1 m"
    document.recompute()
    assert (wall.Status, wall.Problem) == ("not verified", "")


@pytest.mark.parametrize("rotation", [0.0, 30.0, -30.0, 180.0, 270.0])
def test_position_is_the_placement(document, rotation):
    position = {"x": 412345.678, "y": 5012345.6, "z": 100.0, "rotation": rotation}
    wall = make_wall(document, **WALL, position=position)
    assert model_of(wall) == model_from_mapping(WALL | {"position": position})
    assert wall.Shape.BoundBox.ZMin == pytest.approx(100_000)
    assert Part.getShape(wall, part(wall, "stem").Name + ".").BoundBox.ZMin == pytest.approx(
        100_600
    )


def test_a_tilted_wall_is_refused(wall):
    wall.Placement = Placement(Vector(), Rotation(Vector(0, 1, 0), 5))
    with pytest.raises(InputError, match="position"):
        model_of(wall)


def test_a_wall_inside_a_part_stands_where_the_part_puts_it(document, wall):
    container = document.addObject("App::Part", "Site")
    container.addObject(wall)
    container.Placement = Placement(Vector(1000, 0, 0), Rotation(Vector(0, 0, 1), 90))
    wall.Placement.Base = Vector(2000, 0, 0)
    document.recompute()
    position = model_of(wall).position
    assert (position.x, position.y, position.rotation) == pytest.approx((1, 2, 90))
    set_model(wall, position={"y": 5.0}, key={"depth": 0.5, "width": 0.4})
    assert tuple(wall.Placement.Base) == pytest.approx((5000, 0, 0), abs=1e-6)
    assert part(wall, "key").getParentGeoFeatureGroup() is wall


def test_a_link_follows_the_wall_and_is_not_a_second_wall(document, wall):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = wall
    set_model(wall, length=20.0)
    assert Part.getShape(link).Volume / 1e9 == pytest.approx(2 * (STEM_VOLUME + FOOTING_VOLUME))
    assert owner_of(link) is owner_of(part(wall, "stem")) is wall
    assert structures_in(document) == [wall]


def test_a_feature_built_on_a_part_follows_an_edit(document, wall):
    mirror = document.addObject("Part::Mirroring", "Mirror")
    mirror.Source = part(wall, "stem")
    document.recompute()
    wall.Length = "20 m"
    document.recompute()
    assert volume(mirror) == pytest.approx(2 * STEM_VOLUME)


@pytest.mark.parametrize("with_parts", [True, False])
@pytest.mark.parametrize("elsewhere", [True, False])
def test_a_copy_is_a_wall_of_its_own(document, wall, with_parts, elsewhere):
    target = FreeCAD.newDocument("Other") if elsewhere else document
    copy = target.copyObject(wall, with_parts)
    set_model(copy, length=20.0)
    assert volume(part(copy, "stem")) == pytest.approx(2 * STEM_VOLUME)
    assert volume(part(wall, "stem")) == pytest.approx(STEM_VOLUME)
    assert len(copy.Group) == len(wall.Group)
    assert copy.Identity != wall.Identity


def test_freecads_own_exporters_take_the_wall(document, tmp_path):
    import Import
    import Mesh

    wall = make_wall(document, **WALL, position={"z": 50.0})
    Part.export([wall], str(tmp_path / "concrete.brep"))
    assert Part.read(str(tmp_path / "concrete.brep")).Volume / 1e9 == pytest.approx(volume(wall))
    Import.export([wall], str(tmp_path / "wall.step"))
    step = Part.read(str(tmp_path / "wall.step"))
    assert step.Volume / 1e9 == pytest.approx(sum(map(volume, wall.Group)))
    Mesh.export([wall], str(tmp_path / "wall.stl"))
    assert Mesh.Mesh(str(tmp_path / "wall.stl")).BoundBox.ZMax == pytest.approx(54_600)


@pytest.mark.parametrize(
    ("make", "kind", "has", "lacks"),
    [
        (api.make_cantilever_wall, "wall", {"stem", "footing", "backfill"}, "backwall"),
        (api.make_gravity_wall, "wall", {"stem", "backfill"}, "footing"),
        (api.make_abutment, "wall", {"stem", "backwall", "footing"}, "pile"),
        (api.make_footing, "footing", {"footing", "foundation"}, "stem"),
        (api.make_slope, "slope", {"foundation"}, "footing"),
    ],
)
def test_each_factory_makes_its_own_kind_with_the_callers_changes(document, make, kind, has, lacks):
    obj = make(document, title="Mine")
    roles = {child.Role for child in obj.Group}
    assert (type(model_of(obj)), obj.Label) == (KINDS[kind], "Mine")
    assert has <= roles
    assert lacks not in roles
