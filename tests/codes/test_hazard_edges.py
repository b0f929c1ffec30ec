"""The hazard table's limits, the grid's coast, and places that must agree with one another."""

import os
import sys

import pytest
from pytest import approx

from freecad_retwall.codes.italy.hazard_grid import grid_path, hazard_at, import_grid
from freecad_retwall.codes.italy.hazard_table import COLUMNS, read_hazard_table
from freecad_retwall.codes.italy.places import find_municipality, site_hazard
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.seismic import Seismic

CELL = [(1, 12.0, 45.1), (2, 12.1, 45.1), (223, 12.0, 45.0), (224, 12.1, 45.0)]


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.setenv("RETWALL_DATA", str(tmp_path / "new" / "data"))

    def written(nodes=CELL, ag=1.0, **last):
        rows = [dict(zip(COLUMNS, (*node, *(ag, 2.4, 0.3) * 9), strict=True)) for node in nodes]
        rows[-1] |= last
        lines = (",".join(map(str, row)) for row in (COLUMNS, *(row.values() for row in rows)))
        (tmp_path / "grid.csv").write_text("\n".join(lines))
        return tmp_path / "grid.csv"

    return written


@pytest.mark.parametrize(
    ("column", "least", "most"),
    [("LON", 5, 20), ("LAT", 34, 48), ("T30ag", 0.01, 10), ("T50F0", 1.5, 4), ("T72Tc", 0.05, 1)],
)
def test_a_value_outside_italys_range_is_refused_with_its_line(table, column, least, most):
    for value in (least, most):
        assert read_hazard_table(table(**{column: value}))[-1, COLUMNS.index(column)] == value
    for value in (0.99 * least, 1.01 * most, "x"):
        with pytest.raises(InputError, match=f"line 5: {column} must be"):
            read_hazard_table(table(**{column: value}))


def test_a_table_needs_one_cell_of_whole_ids_with_ag_in_tenths_of_g(table):
    assert len(read_hazard_table(table(ag=0.3))) == 4
    for inputs, words in (
        ({"ag": 0.29}, "tenths"),
        ({"nodes": CELL[:3]}, "four"),
        ({"ID": 7.5}, "ID"),
    ):
        with pytest.raises(InputError, match=words):
            read_hazard_table(table(**inputs))


@pytest.mark.parametrize("absent", range(4))
def test_at_the_coast_three_corners_serve_the_sites_between_them(table, absent):
    import_grid(table())
    import_grid(table([*CELL[:absent], *CELL[absent + 1 :], (900, 13, 44)], ag=2.0))
    _, longitude, latitude = CELL[absent]
    east, north = longitude - 12.05, latitude - 45.05
    assert hazard_at(12.049 - east / 4, 45.049 - north / 5, 475) == approx([0.2, 2.4, 0.3])
    with pytest.raises(InputError, match="outside"):
        hazard_at(12.049 + east / 4, 45.049 + north / 5, 475)


def test_a_site_on_a_node_takes_that_nodes_values(table):
    import_grid(table(T475ag=2.5))
    assert hazard_at(12.099 - 1e-8, 44.999 + 1e-8, 475)[0] == approx(0.25)


@pytest.mark.skipif(os.name == "nt", reason="Windows has a folder of its own")
@pytest.mark.parametrize(
    ("platform", "folder"), [("darwin", "Library/Application Support"), ("linux", ".local/share")]
)
def test_the_grid_is_kept_with_the_users_data(tmp_path, monkeypatch, platform, folder):
    for name in ("RETWALL_DATA", "XDG_DATA_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "platform", platform)
    assert grid_path() == tmp_path / folder / "RetWall" / "hazard-grid.csv"
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "own"))
    assert grid_path().parents[1] == tmp_path / "own"


def north_of(name, kilometres):
    town = find_municipality(name)
    return {"longitude": town.longitude, "latitude": town.latitude + kilometres / 111.2}


@pytest.mark.parametrize(
    ("inputs", "kilometres", "refusal"),
    [
        ({"municipality": "Ponza", "island_group": "1"}, -69, ""),
        ({"municipality": "Ponza", "island_group": "1"}, -71, "from Ponza"),
        ({"island_group": "1"}, -14, ""),
        ({"island_group": "2"}, -14, "Ponza .* not in that group"),
        ({"island_group": "2"}, -16, ""),
    ],
)
def test_coordinates_must_agree_with_their_town_and_their_islands(inputs, kilometres, refusal):
    seismic = Seismic(ground="A", **inputs, **north_of("Ponza", kilometres))
    if refusal:
        with pytest.raises(InputError, match=refusal):
            site_hazard(seismic, 475)
    else:
        assert site_hazard(seismic, 475)[0] == approx({"1": 0.05, "2": 0.06}[seismic.island_group])


def test_a_town_with_islands_in_two_groups_asks_which():
    with pytest.raises(InputError, match="groups 4, 5"):
        site_hazard(Seismic(municipality="Lipari", ground="A"), 475)


def test_a_row_that_is_cut_short_is_refused(table):
    path = table()
    path.write_text(path.read_text().rpartition(",")[0])
    with pytest.raises(InputError, match="line 5: it does not have the 30 columns"):
        read_hazard_table(path)
