"""Progress and an estimate on a terminal, for work that lasts."""

import os
import shutil
import sys
import threading
import time
from pathlib import Path

from freecad_retwall.model.language import say, translate

_SECONDS_BEFORE_SHOWN, _SECONDS_BETWEEN = 2.0, 0.25


class Meter:
    """A `progress(done, total)` that keeps one line up to date while its block runs."""

    def __init__(self, label: str, language: str | None) -> None:
        self._label, self._language = label, language or "en"
        self._start = self._reported = time.monotonic()
        self._share = 0.0
        self._over = threading.Event()
        # A thread, as another program or package may work for long without a word.
        self._painter = threading.Thread(target=self._keep_painting, daemon=True)

    def __enter__(self) -> "Meter":
        if sys.stderr.isatty():
            self._painter.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self._over.set()
        if self._painter.ident:
            self._painter.join()
        _LINE.show("")

    def __call__(self, done: int, total: int) -> None:
        """Note how far the work has got."""
        self._share, self._reported = done / total, time.monotonic()

    def line(self, now: float) -> str:
        """The share done and the time left, or the time so far while there is no estimate."""
        left = self._share and (self._reported - self._start) / self._share - (now - self._start)
        minutes, seconds = divmod(max(round(left if left > 0 else now - self._start), 1), 60)
        parts = {"work": self._label, "time": f"{minutes}:{seconds:02}"}
        if left > 0:
            text = say("{work} {share:.0%}, about {time} left", share=self._share, **parts)
        else:
            text = say("{work} {time} so far", **parts)
        return translate(text, self._language)

    def _keep_painting(self) -> None:
        pause = _SECONDS_BEFORE_SHOWN
        while not self._over.wait(pause):
            _LINE.show(self.line(time.monotonic()))
            pause = _SECONDS_BETWEEN


class _Line:
    """The terminal's last line, rewritten with no escape codes, which an old console lacks."""

    def __init__(self) -> None:
        self.lock, self._width = threading.RLock(), 0

    def show(self, text: str) -> None:
        text = text[: shutil.get_terminal_size().columns - 1]
        with self.lock:
            if text or self._width:
                print(text.ljust(self._width), end="\r", file=sys.stderr, flush=True)
            self._width = len(text)


_LINE = _Line()


def print_now(text: str, *, is_problem: bool = False) -> None:
    """All that a command prints: at once even into a pipe, and clear of any meter."""
    stream = sys.stderr if is_problem else sys.stdout
    with _LINE.lock:
        _LINE.show("")
        try:
            print(text, file=stream, flush=True)
        except BrokenPipeError:  # as into `head`: the work is still wanted, if not its words
            with Path(os.devnull).open("w") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
