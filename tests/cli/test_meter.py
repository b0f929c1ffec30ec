import io
import sys
import time

import pytest
from support.exported_models import verified
from support.plain_walls import plain_wall

from freecad_retwall.analysis.verify import verify
from freecad_retwall.cli import meter
from freecad_retwall.cli.meter import Meter, print_now
from freecad_retwall.export import deliverables
from freecad_retwall.model.errors import CancelledError


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_the_estimate_follows_the_rate_so_far_and_is_dropped_once_it_is_overrun(monkeypatch):
    monkeypatch.setattr(time, "monotonic", iter([100.0, 130.0]).__next__)
    progress = Meter("Work", None)
    assert progress.line(103) == "Work 0:03 so far"
    progress(1, 4)
    assert progress.line(135) == "Work 25%, about 1:25 left"
    assert progress.line(230) == "Work 2:10 so far"


def test_long_work_shows_on_a_terminal_and_leaves_its_line_clear(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    monkeypatch.setattr(meter, "_SECONDS_BEFORE_SHOWN", 0)
    with Meter("Work", None):
        while not terminal.getvalue():
            time.sleep(0.01)
        print_now("A note", is_problem=True)
    first, *_, last, end = terminal.getvalue().partition("A note")[0].split("\r")
    assert (first[:7], last, end) == ("Work 0:", " " * len(first), "")


@pytest.mark.parametrize(("stream", "delay"), [(io.StringIO, 0), (Terminal, 60)])
def test_a_pipe_and_quick_work_get_no_progress(stream, delay, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setattr(meter, "_SECONDS_BEFORE_SHOWN", delay)
    with Meter("Work", None):
        time.sleep(0.05)
    assert sys.stderr.getvalue() == ""


def test_a_set_of_files_is_nearly_done_when_only_the_quick_ones_remain(tmp_path, monkeypatch):
    writers, shares = dict.fromkeys(deliverables.ENDINGS, lambda path: None), {}
    monkeypatch.setattr(deliverables, "_writers", lambda *_: writers)

    def starting(path, done, total):
        shares[path.suffix] = done / total

    deliverables.write_deliverables(verified("gravity"), tmp_path, "wall", starting=starting)
    assert 0 == shares[".ifc"] < shares[".pdf"] < 0.9 < shares[".html"] < shares[".csv"] <= 1


def test_sampling_reports_its_progress_and_can_be_cancelled():
    variable = [{"input": "backfill[1].friction_angle", "variation": 0.1}]
    shares = []

    def progress(done, total):
        shares.append(done / total)
        if len(shares) == 3:
            raise CancelledError

    with pytest.raises(CancelledError):
        verify(plain_wall(reliability={"samples": 10_000, "variable": variable}), progress)
    assert 0 == shares[0] < shares[1] < shares[2] < 1
