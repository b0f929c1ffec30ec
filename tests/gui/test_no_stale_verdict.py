"""After any commands, the panel, the tree, the 3D view, the schedule and the open pages agree."""

import random

import pytest
from support.gui_story import play

pytestmark = pytest.mark.slow

STEPS = ["undo", "undo", "undo", "redo", "redo", "check", "click", "schedule", "pages", "reopen"]
STEPS += ["script", "unrecomputed", "unrecorded", "refused", "editor", "cancelled", "aborted"]
HEIGHTS = (3.5, 4.0, 7.0)  # m; few, so that earlier walls come back. The last fails.
# A failing wall's pages are redrawn for one that passes, and that is undone and redone.
UNDONE = [("script", 7.0), ("pages", 0), ("script", 4.0), ("pages", 0)]
UNDONE += [("undo", 0), ("undo", 0), ("redo", 0), ("redo", 0), ("aborted", 7.0)]
# Undo gives back the status and the stamps of a wall whose heel has since been cut.
OVERTAKEN = [("schedule", 0), ("pages", 0), ("script", 3.5), ("unrecorded", 7.0), ("undo", 0)]
OVERTAKEN += [("check", 0), ("click", 3.5), ("editor", 7.0), ("undo", 0)]
# A stamped page is deleted and comes back; then the making of the pages is undone and redone.
GONE = [("pages", 0), ("script", 7.0), ("discard", 0), ("undo", 0), ("show", 0)]
GONE += [("undo", 0), ("undo", 0), ("redo", 0), ("show", 0), ("undo", 0), ("aborted", 7.0)]


def random_plan(seed):
    chance = random.Random(seed)
    steps = ["schedule", "pages", "forget", *chance.sample(STEPS, len(STEPS))]
    return [(step, chance.choice(HEIGHTS)) for step in steps]


PLANS = [UNDONE, GONE, OVERTAKEN, random_plan(1), random_plan(2)]


@pytest.fixture(scope="module")
def looks(tmp_path_factory):
    return play("verdict_stories", "sequences", tmp_path_factory.mktemp("verdicts"), PLANS)["looks"]


def test_an_open_page_follows_undo_redo_and_an_aborted_step(looks):
    says = [set(look["pages"]) for look in looks[0][1:]]
    assert says == [{one} for one in ("fail", None, "pass", None, "fail", None, "pass", "pass")]


def test_a_page_that_is_gone_has_no_window_and_opens_again_when_it_is_back(looks):
    assert [looks[1][step]["pages"] for step in (2, 4, 6, 8)] == [[], [None], [], ["pass"]]


@pytest.mark.parametrize("number", range(len(PLANS)))
def test_every_place_gives_the_present_walls_verdict_or_none(looks, number):
    for count, (step, look) in enumerate(zip(PLANS[number], looks[number], strict=True), 1):
        where = PLANS[number][:count], look
        assert look["panel"] == look["tree"] == look["view"], where
        assert {look["panel"], *look["schedules"], *look["pages"]} <= {look["truth"], None}, where
        assert len(set(look.get("combinations", []))) <= 1, where
        if look["truth"] and step[0] in ("schedule", "pages"):
            fresh = look["pages" if step[0] == "pages" else "schedules"]
            assert {look["panel"], *fresh} == {look["truth"]} and fresh, where
