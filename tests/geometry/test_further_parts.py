"""A type of wall with a table and parts of its own, which nothing in the package knows of."""

from dataclasses import replace

import pytest
from pytest import approx
from support.path_walls import CANTILEVER, levels, path, wall

from freecad_retwall.geometry.outlines.section import rectangle
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.geometry.solids.sweeps import volume
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Table, number, table
from freecad_retwall.model.kinds import KINDS, add_kind, kind_of, table_of
from freecad_retwall.model.mapping import fingerprint, from_mapping, with_value
from freecad_retwall.model.toml_text import parse
from freecad_retwall.model.wall import Wall
from freecad_retwall.model.wall_file import model_to_text
from freecad_retwall.structures.assembly import Part, WeightNames
from freecad_retwall.structures.cantilever.structure import Cantilever
from freecad_retwall.structures.registry import bodies_of, structure_of
from freecad_retwall.structures.structure_type import TYPES

SLOPING = path((0, 0), (0, 6), level=levels((0, 3, 0), (6, 4, 0)))  # 4 m, then 5 m high


class Ledge(Table):
    level: float = number("Level", "m", 0, 40, "Of its underside.", default=2.0)
    width: float = number("Width", "m", 0.1, 9, "From the stem's foot.", default=1.0)


class LedgeWall(Wall):
    ledge: Ledge = table("Ledge", Ledge, "Behind the stem.", default=Ledge())


class Ledged(Cantilever):
    """A shelf 0.2 m thick where the wall is high enough, and a coping of 0.5 × 0.1 m."""

    def assembly(self):
        model, plain = self.model, super().assembly()
        back, ledge = model.width - model.heel, model.ledge
        outlines = {"coping": rectangle(0.7, model.top, 1.2, model.top + 0.1)}
        if ledge.level < model.top:
            outlines["shelf"] = rectangle(back, ledge.level, back + ledge.width, ledge.level + 0.2)
        names = WeightNames("Weight", "Inertia", "x")
        further = (Part(role, outline, 25.0, names) for role, outline in outlines.items())
        return replace(plain, parts=(*plain.parts, *further))


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setitem(TYPES, LedgeWall, Ledged)
    add_kind(LedgeWall)
    yield
    del KINDS["ledge-wall"]


def ledged(**inputs):
    return from_mapping(LedgeWall, CANTILEVER | inputs)


def solids(model, role):
    return [solid for body in bodies_of(model) if body.role == role for solid in body.solids]


def test_each_further_part_of_a_straight_wall_is_built_and_measured():
    model = ledged(length=7)
    assert sum(map(volume, solids(model, "shelf"))) == approx(1.0 * 0.2 * 7)
    areas = {"footing": 3.3 * 0.5, "stem": 0.4 * 3.5, "coping": 0.05, "shelf": 0.2}
    (panel,) = panels_of(model)
    assert structure_of(panel.wall).volumes(panel) == approx(
        {role: 7 * area for role, area in areas.items()}
    )


def test_a_part_beyond_the_heel_is_mitred_round_a_corner():
    model = ledged(ledge={"width": 3.0}, path=path((0, 0), (0, 12), (-12, 12)))
    # Its middle is 2 m outside the path, and so is 2 m longer on each leg.
    assert sum(map(volume, solids(model, "shelf"))) == approx(3.0 * 0.2 * 28, rel=1e-6)


def test_a_coping_follows_a_sloping_top_and_a_shelf_stays_level():
    model = ledged(path=SLOPING)
    (coping,), (shelf,) = solids(model, "coping"), solids(model, "shelf")
    heights = sorted({(round(y, 6), round(z, 6)) for _, y, z in coping.corners})
    assert heights == [(0, 3), (0, 3.1), (6, 4), (6, 4.1)]
    assert (volume(coping), volume(shelf)) == approx((0.05 * 6, 0.2 * 6))
    assert {z for _, z in shelf.outline} == {2.0, 2.2}


def test_a_part_that_the_low_end_lacks_is_built_as_it_is_verified():
    (panel,) = panels_of(ledged(ledge={"level": 4.5}, path=SLOPING))
    assert structure_of(panel.wall).volumes(panel)["shelf"] == approx(0.2 * 6)


def test_every_section_and_copy_keeps_the_further_table():
    model = with_value(ledged(path=SLOPING), "ledge.width", 1.5)
    (panel,) = panels_of(model)
    lighter = (local.section for local in panel.local_sections)
    for copy in (panel.section, panel.low_section, *lighter, replace(model, title="Other")):
        assert (type(copy), copy.ledge.width) == (LedgeWall, 1.5)


def test_the_fingerprint_tells_the_type_and_its_inputs():
    models = (wall(), ledged(), ledged(ledge={"width": 1.5}))
    assert len(set(map(fingerprint, models))) == 3


def test_the_wall_file_keeps_the_kind():
    model = ledged(ledge={"width": 1.5})
    inputs = parse(model_to_text(model))
    del inputs["format"]
    assert (inputs["kind"], kind_of(wall())) == ("ledge-wall", "wall")
    assert from_mapping(table_of(inputs.pop("kind")), inputs) == model


def test_no_kind_means_a_wall_and_an_unknown_one_is_refused():
    assert table_of(None) is Wall
    with pytest.raises(InputError, match=r"kind: must be one of wall, .*ledge-wall"):
        table_of("gabion")


def test_a_table_keeps_its_kind_and_another_cannot_take_it():
    before = dict(KINDS)
    for known in before.values():
        add_kind(known)
    with pytest.raises(ValueError, match="ledge-wall"):
        add_kind(type("LedgeWall", (Wall,), {}))
    assert before == KINDS
