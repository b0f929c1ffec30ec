from dataclasses import replace

import pytest
from support.gui_widgets import choose, editor_of, enter, settle

from freecad_retwall.gui.inputs.notation import Notation
from freecad_retwall.model.examples import example
from freecad_retwall.model.seismic import Seismic

WALL = replace(example("cantilever"), seismic=Seismic(kh=0.08))


@pytest.fixture
def editor():
    opened = editor_of(WALL, Notation(","))
    yield opened
    opened.deleteLater()
    settle()


def test_the_codes_own_value_stands_beside_the_users_and_an_empty_box_stores_nothing(editor):
    published = editor.reveal("code.values.beta").parent().published
    enter(editor, "code.values.beta", "0,45")
    assert editor.binding.model.code.values.beta == 0.45
    texts = [published[key].text() for key in ("beta", "concrete_factor", "cover_tolerance")]
    assert texts == ["0,38", "1,5", "10"]
    enter(editor, "code.values.beta", "")
    assert editor.binding.model == WALL


def test_a_value_that_the_code_does_not_read_can_only_be_cleared(editor):
    enter(editor, "code.values.beta", "0,45")
    choose(editor.reveal("code.name"), "DM1996")
    boxes = editor.reveal("code.values.beta").parent().boxes
    assert (boxes["beta"].isEnabled(), boxes["beta_slope"].isEnabled()) == (True, False)
