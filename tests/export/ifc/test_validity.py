import ifcopenshell.validate
import ifctester.ids
import pytest
from support.exported_models import NAMES, verified
from support.ifc_files import exported, reopened
from support.ifc_rules import broken_rules

from freecad_retwall.export.ifc.reading import read_ifc
from freecad_retwall.export.ifc.writing import SCHEMAS, write_ifc, write_ifc_of_many
from freecad_retwall.model.locations import RESOURCES

EVERY_KIND = [*NAMES, "bent", "failing"]


def schema_errors(file, express_rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=express_rules)
    return [str(statement)[:400] for statement in log.statements[:5]]


def unmet_specifications(file):
    delivery = ifctester.ids.open(str(RESOURCES / "retwall.ids"), validate=True)
    delivery.validate(file)
    return [entry.name for entry in delivery.specifications if entry.status is False]


def kinds(everyday):
    return [
        pytest.param(name, schema, marks=() if (name, schema) in everyday else pytest.mark.slow)
        for name in EVERY_KIND
        for schema in SCHEMAS
    ]


@pytest.mark.parametrize(("name", "schema"), kinds([("gravity", "IFC4"), ("anchored", "IFC4X3")]))
def test_a_file_follows_the_schema_the_normative_rules_and_the_delivery_specification(name, schema):
    file = exported(name, schema)
    assert schema_errors(file) == []
    assert broken_rules(file) == []
    assert unmet_specifications(file) == []


def test_the_delivery_specification_notices_what_is_missing():
    file = reopened(verified("gravity"))
    for quantities in file.by_type("IfcElementQuantity"):
        quantities.Name = "Lost"
    assert unmet_specifications(file) == ["Walls have a material and quantities"]


@pytest.mark.slow
@pytest.mark.parametrize("schema", SCHEMAS)
def test_every_class_that_we_write_passes_the_express_rules(schema, tmp_path):
    names = ("abutment", "piled", "anchored", "pad-footing", "excavation")
    structures = [(verified(name), name) for name in names]
    write_ifc_of_many(structures, tmp_path / "all.ifc", schema, True, True, bars=False)
    assert schema_errors(str(tmp_path / "all.ifc"), express_rules=True) == []
    assert broken_rules(ifcopenshell.open(str(tmp_path / "all.ifc"))) == []
    assert schema_errors(exported("bent", schema), express_rules=True) == []


@pytest.mark.slow
def test_the_road_wall_is_valid_and_light(tmp_path):
    """Guards against a file too heavy to open."""
    path = tmp_path / "road.ifc"
    write_ifc(verified("road-wall"), path)
    assert path.stat().st_size < 10e6
    assert broken_rules(ifcopenshell.open(str(path))) == []
    assert read_ifc(path) == [verified("road-wall").model]
