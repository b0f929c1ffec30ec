import math

import numpy as np
import pytest
from ifcopenshell.util import element as elements
from ifcopenshell.util import geolocation, unit
from support.exported_models import relabelled, verified
from support.ifc_files import bounds_of, enclosed_volume, exported, named, reopened, triangles_of

from freecad_retwall.geometry.solids.bodies import Rod
from freecad_retwall.geometry.solids.sweeps import volume
from freecad_retwall.model.project import Georeference, Position
from freecad_retwall.structures.registry import bodies_of

ROUND = ("IfcPile", "IfcTendon", "IfcPipeSegment", "IfcReinforcingBar", "IfcBuildingElementProxy")


def test_a_metre_file_holds_metres():
    """Guards against millimetres written into a file whose unit is the metre."""
    file = exported("plain")
    assert unit.calculate_unit_scale(file) == 1
    assert np.allclose(bounds_of(named(file, "Footing")), [(0, 0, 0), (3.3, 7, 0.5)])
    assert np.allclose(bounds_of(named(file, "Stem")), [(0.8, 0, 0.5), (1.3, 7, 4)])


def test_quantity_sets_survive_and_match_the_dimensions():
    """Guards against quantity sets dropped on export."""
    file = exported("plain")
    stem = elements.get_pset(named(file, "Stem"), "Qto_WallBaseQuantities")
    footing = elements.get_pset(named(file, "Footing"), "Qto_FootingBaseQuantities")
    assert (stem["Length"], stem["Height"]) == (7, 3.5)
    assert stem["NetVolume"] == pytest.approx(7 * 3.5 * (0.3 + 0.5) / 2)
    assert stem["NetWeight"] == pytest.approx(9.8 * 25000 / 9.81)
    assert (footing["Width"], footing["NetVolume"]) == pytest.approx((3.3, 3.3 * 0.5 * 7))


@pytest.mark.parametrize("name", ["abutment", "bent", "pad-footing", "excavation"])
def test_elements_mesh_to_the_volumes_of_the_solids(name):
    file, total = exported(name), 0.0
    for element in file.by_type("IfcElement"):
        if element.Representation and element.is_a() not in ROUND:
            (stated,) = elements.get_psets(element, qtos_only=True).values()
            meshed = enclosed_volume(triangles_of(element))
            assert meshed == pytest.approx(stated.get("NetVolume") or stated["Volume"], rel=1e-6)
            total += meshed
    solids = [solid for body in bodies_of(verified(name).model) for solid in body.solids]
    assert total == pytest.approx(sum(volume(s) for s in solids if not isinstance(s, Rod)))


def test_each_pile_is_an_element_of_its_true_size():
    wall, piles = verified("piled").model, exported("piled").by_type("IfcPile")
    assert len(piles) == sum(math.ceil(wall.length / row.spacing - 1e-6) for row in wall.piles.row)
    cylinder = math.pi * wall.piles.diameter**2 / 4 * wall.piles.length
    assert enclosed_volume(triangles_of(piles[0])) == pytest.approx(cylinder, rel=0.05)
    assert elements.get_pset(piles[0], "Qto_PileBaseQuantities", "NetVolume") == pytest.approx(
        cylinder
    )


def test_an_anchor_reaches_the_end_of_its_bond():
    row = verified("anchored").model.anchor[0]
    low, high = bounds_of(named(exported("anchored"), "Ground anchor 1.1"))
    length, dip = row.free_length + row.bond_length, math.radians(row.inclination)
    assert high[0] - low[0] == pytest.approx(length * math.cos(dip), abs=row.diameter)
    assert low[2] == pytest.approx(row.level - length * math.sin(dip), abs=row.diameter)


def test_the_position_moves_concrete_soil_and_arrows_together():
    position = Position(x=100, y=-20, z=5, rotation=90)
    file = reopened(relabelled("plain", {"position": position}), arrows=True, bars=False)
    assert np.allclose(bounds_of(named(file, "Footing")), [(93, -20, 5), (100, -16.7, 5.5)])
    for element in (named(file, "Backfill 1"), file.by_type("IfcBuildingElementProxy")[0]):
        (x, y, z), _ = bounds_of(element)
        _, (_, far, _) = at_home = bounds_of(named(exported("plain"), element.Name))
        assert (x, y, z) == pytest.approx((100 - far, at_home[0][0] - 20, at_home[0][2] + 5))


def test_a_georeference_puts_the_origin_on_the_map():
    place = Georeference(crs="epsg:25833", easting=5e5, northing=4.6e6, height=80, rotation=30)
    file = reopened(relabelled("gravity", {"georeference": place}))
    assert file.by_type("IfcProjectedCRS")[0].Name == "EPSG:25833"
    on_map = geolocation.auto_xyz2enh(file, 10, 0, 1)
    assert on_map == pytest.approx((5e5 + 5 * math.sqrt(3), 4.6e6 + 5, 81), abs=1e-6)
    assert not exported("gravity").by_type("IfcMapConversion")


def test_soil_can_be_left_out_but_a_slope_keeps_its_own():
    file = reopened(verified("gravity"), schema="IFC4X3", soil=False)
    assert not file.by_type("IfcEarthworksFill")
    assert not file.by_type("IfcGeotechnicalStratum")
    assert reopened(verified("excavation"), soil=False).by_type("IfcGeographicElement")


@pytest.mark.parametrize(
    ("name", "schema", "entity", "kind"),
    [
        ("gravity", "IFC4", "IfcWall", "RETAININGWALL"),
        ("abutment", "IFC4X3", "IfcWall", "RETAININGWALL"),
        ("abutment", "IFC4X3", "IfcElementAssembly", "ABUTMENT"),
        ("abutment", "IFC4X3", "IfcEarthworksFill", "BACKFILL"),
        ("abutment", "IFC4X3", "IfcGeotechnicalStratum", "SOLID"),
        ("abutment", "IFC4", "IfcFooting", "STRIP_FOOTING"),
        ("piled", "IFC4", "IfcFooting", "PILE_CAP"),
        ("pad-footing", "IFC4", "IfcFooting", "PAD_FOOTING"),
        ("anchored", "IFC4X3", "IfcTendon", "STRAND"),
    ],
)
def test_each_part_has_its_class(name, schema, entity, kind):
    assert elements.get_predefined_type(exported(name, schema).by_type(entity)[0]) == kind
