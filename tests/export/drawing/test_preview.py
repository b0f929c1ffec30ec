import pytest
from support.drawing_samples import items_of, wall

from freecad_retwall.export.drawing import preview_figure, sizing_figure, svg_of
from freecad_retwall.export.drawing.primitives import Dimension, Line, Text
from freecad_retwall.export.drawing.strokes import ACCENT, marks_of
from freecad_retwall.model.examples import EXAMPLES, example

FILL = {"unit_weight": 19, "friction_angle": 34}
ABUTMENT = wall(
    stem={"height": 5.0, "top_thickness": 0.9, "front_batter": 0.2, "back_batter": 0.35},
    backwall={"height": 1.1, "thickness": 0.3},
    key={"depth": 0.6, "width": 0.4, "offset": 1.25},
    backfill=[FILL | {"thickness": 2}, FILL | {"name": "Gravel"}],
    water={"behind": 1.5},
)


def lit_words(path):
    marks = marks_of(preview_figure(ABUTMENT).items, path)
    return {mark.text for mark in marks if isinstance(mark, Text) and mark.colour == ACCENT}


def value_at(model, path):
    for step in path.replace("[", ".").replace("]", "").split("."):
        model = model[int(step) - 1] if step.isdigit() else getattr(model, step)
    return model


def test_sizing_draws_the_old_section_over_the_new_with_their_tops_together():
    stem = {"height": 3.5, "top_thickness": 0.3}
    before = wall(stem=stem, footing={"toe": 0.8, "heel": 2.2, "thickness": 0.5})
    after = wall(stem=stem | {"height": 3.6}, footing={"toe": 1.6, "heel": 1.9, "thickness": 0.4})
    figure = sizing_figure(before, after, "en", (80.0, 90.0))
    boxes = {line.layer: line.box for line in items_of(figure, Line)}
    old, new = (
        [side * figure.scale / 1000 for side in boxes[layer]]
        for layer in ("CONCRETE-HIDDEN", "CONCRETE")
    )
    assert old == pytest.approx([0.8, 0, 4.1, 4]) and new == pytest.approx([0, 0, 3.8, 4])
    assert {d.label.text for d in items_of(figure, Dimension)} == {"1.60", "0.30", "1.90", "3.80"}
    assert figure.width <= 80 and figure.height <= 90


def test_each_dimension_measures_the_input_that_it_names():
    named = {
        d.input: d.label.text for d in items_of(preview_figure(ABUTMENT), Dimension) if d.input
    }
    assert len(named) == 13
    for path, text in named.items():
        assert float(text) == value_at(ABUTMENT, path)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_path_in_a_preview_is_an_input(name):
    model = example(name)
    inputs = {item.input for item in preview_figure(model).items if item.input}
    assert inputs
    for path in inputs:
        assert value_at(model, path) is not None


def test_the_field_in_focus_is_highlighted_alone():
    assert lit_words("stem.height") == {"5.00"}
    assert lit_words("backwall") == {"1.10", "0.30"}
    assert lit_words("backfill[2].cohesion") == {"Gravel", "φ′ = 34°"}
    assert lit_words("water.behind") == {"Water +1.50"}
    assert ACCENT not in svg_of(preview_figure(ABUTMENT), "code.name")


def test_a_click_finds_the_input_under_it():
    figure = preview_figure(ABUTMENT)
    (height,) = (d for d in items_of(figure, Dimension) if d.input == "stem.height")

    def clicked(x, y):
        box = figure.box
        return figure.input_at((x - box.left) / box.width, (box.top - y) / box.height)

    assert clicked(*height.label.box.middle) == "stem.height"
    assert clicked(3500 / figure.scale, 5500 / figure.scale) == "backfill[1]"
    assert figure.input_at(0, 0) == ""


def test_a_dark_theme_has_no_black_ink():
    assert "#000000" in svg_of(preview_figure(ABUTMENT))
    assert "#000000" not in svg_of(preview_figure(ABUTMENT), dark=True)
