"""Only a projected system in metres places an IFC on the map."""

import pytest
from support.exported_models import relabelled
from support.ifc_files import reopened
from support.plain_walls import plain_wall

from freecad_retwall.analysis.verify import verify
from freecad_retwall.model import epsg_register
from freecad_retwall.model.notices import RetWallWarning
from freecad_retwall.model.project import Georeference

pytestmark = pytest.mark.filterwarnings("error::freecad_retwall.model.notices.RetWallWarning")


def placed(**place):
    return reopened(relabelled("gravity", {"georeference": Georeference(**place)}))


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (4326, "(WGS 84) is not a projected system"),
        (4978, "not a projected system"),  # geocentric, in metres
        (9518, "not a projected system"),  # geographic, with heights
        (2263, "US survey foot"),
        (8716, "US survey foot"),  # with heights
        (99999, "is no system"),
    ],
)
def test_an_unfit_code_is_kept_and_its_result_warns(code, reason):
    wall = plain_wall(georeference={"crs": f"EPSG:{code}"})
    assert any(reason in warning for warning in verify(wall, quick=True).warnings)


@pytest.mark.parametrize("code", [25833, 28992, 4647, 7405])
def test_a_projected_system_in_metres_raises_no_doubt(code):
    assert not Georeference(crs=f"EPSG:{code}").crs_warning


def test_an_unfit_code_stays_out_of_the_ifc():
    with pytest.warns(RetWallWarning, match="not placed on the map"):
        file = placed(crs="EPSG:4326", easting=12.49, northing=41.89)
    assert not file.by_type("IfcProjectedCRS")
    assert not file.by_type("IfcMapConversion")


def test_the_vertical_datum_is_a_name_or_a_code_of_heights_in_metres():
    file = placed(crs="EPSG:25833", vertical_datum="epsg:5783")
    assert file.by_type("IfcProjectedCRS")[0].VerticalDatum == "EPSG:5783"
    with pytest.warns(RetWallWarning, match="vertical_datum: .* US survey foot"):
        file = placed(crs="EPSG:25833", vertical_datum="EPSG:6360")
    assert file.by_type("IfcProjectedCRS")[0].VerticalDatum is None
    for datum, is_doubted in (("Genova 1942", False), ("EPSG:5181", False), ("EPSG:25833", True)):
        assert (
            bool(Georeference(crs="EPSG:25833", vertical_datum=datum).datum_warning) == is_doubted
        )


def test_with_no_register_only_the_usual_systems_are_trusted(monkeypatch, tmp_path):
    monkeypatch.setattr(epsg_register, "_folders", lambda: [tmp_path])
    objection = epsg_register.objection.__wrapped__
    assert not objection(32633, "projected")
    assert "cannot be checked without the package pyproj" in objection(2263, "projected")
    assert not list(tmp_path.iterdir())
