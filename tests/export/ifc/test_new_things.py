"""What the export has never heard of: a check, a part, a system of units."""

from dataclasses import fields, replace

import pytest
from ifcopenshell.util.element import get_material, get_pset, get_psets
from support.exported_models import FEET_AND_KIPS, UNHEARD_OF, verified, with_check
from support.ifc_files import exported, named, reopened
from support.report_files import read_html

from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.geometry.solids.bodies import Body, Prism
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import Part, WeightNames
from freecad_retwall.structures.cantilever.structure import Cantilever
from freecad_retwall.structures.structure_type import TYPES
from freecad_retwall.units.measures import shown_in

KERB = ((0.0, 0.5), (0.2, 0.5), (0.2, 0.8), (0.0, 0.8))


class KerbedWall(Wall):
    pass


class Kerbed(Cantilever):
    def assembly(self):
        plain, names = super().assembly(), WeightNames("Weight of the kerb", "Its inertia", "c")
        return replace(plain, parts=(*plain.parts, Part("toe_kerb", KERB, 25.0, names)))

    def bodies(self):
        (panel,) = panels_of(self.model)
        solid = Prism(outline=KERB, frame=panel.frame_at(0.0), length=panel.length)
        return (*super().bodies(), Body("toe_kerb", panel.number, 1, (solid,)))


def test_a_check_of_a_new_name_reaches_the_wall_and_its_part_with_its_stage():
    file = reopened(with_check("plain", UNHEARD_OF))
    for owner in (file.by_type("IfcElementAssembly")[0], named(file, "Stem")):
        written = get_pset(owner, "RetWall_Check_stem_impact")
        assert (written["Passes"], written["Utilisation"]) == (False, 1.5)
        assert written["Stage"] == "Before backfilling"
    assert not get_pset(named(file, "Footing"), "RetWall_Check_stem_impact")


@pytest.mark.parametrize("schema", ["IFC4", "IFC4X3"])
def test_a_further_part_of_a_new_type_of_wall_is_an_element_of_its_concrete(schema, monkeypatch):
    monkeypatch.setitem(TYPES, KerbedWall, Kerbed)
    result = verify(KerbedWall(**_inputs(verified("plain").model)))
    file = reopened(result, schema=schema)
    kerb = named(file, "Toe kerb")
    assert kerb.is_a() == "IfcWall"
    assert get_material(kerb) == get_material(named(file, "Stem"))
    assert get_pset(kerb, "Qto_WallBaseQuantities", "NetVolume") == pytest.approx(0.2 * 0.3 * 7)
    assert get_pset(kerb, "RetWall_Result", "Passes") is result.ok
    assert read_html(result).paragraphs[1] == "Retaining wall"


def _inputs(wall):
    return {field.name: getattr(wall, field.name) for field in fields(wall)}


def test_the_file_keeps_its_own_units_while_others_are_shown():
    def contents(file):
        return [(one.Name, get_psets(one)) for one in file.by_type("IfcProduct")]

    result, metric = verified("anchored"), exported("anchored")
    with shown_in(FEET_AND_KIPS):
        file = reopened(result, actions=True, arrows=True)
    assert contents(file) == contents(metric)
