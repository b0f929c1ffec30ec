"""Guards against labels that are printed over each other, or off the sheet."""

from itertools import combinations

import pytest
from support.drawing_samples import drawn, overprints, random_wall, wall

from freecad_retwall.export.drawing import Figure, preview_figure, section_figure
from freecad_retwall.export.drawing.canvas import Canvas
from freecad_retwall.export.drawing.packing import SCALES
from freecad_retwall.export.drawing.primitives import Text
from freecad_retwall.export.drawing.title_block import drawing_area
from freecad_retwall.model.examples import EXAMPLES


def assert_legible(sheets):
    for sheet in sheets:
        assert overprints(sheet) == []
        room = drawing_area((sheet.width, sheet.height)).grown(1e-3)
        boxes = [part.box for part in sheet.figures[1:]]
        for box in boxes:
            assert room.left <= box.left < box.right <= room.right
            assert room.bottom <= box.bottom < box.top <= room.top
        assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
        assert {part.figure.scale for part in sheet.figures} <= {0, *SCALES}


def test_the_search_for_overprints_finds_one():
    assert overprints(Figure("", (Text((0, 0), "one"), Text((3, 1), "two")))) == [("one", "two")]


def test_many_labels_of_one_point_all_find_a_place():
    canvas = Canvas(50, "en")
    for number in range(15):
        canvas.label((0, 0), f"Label {number}", 0, 3)
        canvas.width((number / 100, 0), ((number + 1) / 100, 0), -0.3)
    figure = canvas.figure("")
    assert sum(isinstance(item, Text) for item in figure.items) == 15
    assert overprints(figure) == []


@pytest.mark.parametrize("seed", range(30))
def test_no_text_overprints_in_a_section(seed):
    model = random_wall(seed)
    for figure in (preview_figure(model), section_figure(model, model.project.language)):
        assert overprints(figure) == []
    assert figure.width <= 170
    assert figure.height <= 120


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 30))]
)
def test_no_text_overprints_on_any_sheet_of_a_wall_from_1_5_to_12_m(seed):
    assert_legible(drawn(random_wall(seed))[1])


@pytest.mark.slow
@pytest.mark.parametrize("name", EXAMPLES)
def test_no_text_overprints_on_any_sheet_of_an_example(name):
    assert_legible(drawn(name)[1])


def test_fifty_thin_layers_stay_on_the_sheet():
    soil = {"unit_weight": 19, "friction_angle": 34}
    figure = section_figure(wall(backfill=[*[soil | {"thickness": 0.08}] * 49, soil]))
    assert overprints(figure) == []
    assert figure.height <= 120


def test_the_longest_entries_stay_in_their_cells():
    keys = ("name", "client", "engineer", "revision", "date", "notes", "drawing_number")
    project = dict.fromkeys(keys, "W" * 300 + " word" * 300)
    soil = {"name": "M" * 2000, "unit_weight": 19, "friction_angle": 34}
    assert_legible(drawn(wall(title="Long " * 400, project=project, backfill=[soil]))[1])
