"""Calculations off the interface's thread. Only the newest request is ever answered."""

import gc
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from PySide import QtCore

from freecad_retwall.analysis.core.progress import Progress
from freecad_retwall.model.errors import CancelledError

Job = Callable[[Progress], Any]
_POLL_MILLISECONDS = 4


class _PausedCollector:
    """Python's collector runs in any thread, and Qt objects must not be freed in a worker's."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.workers = 0
        self.was_on = True

    def enter(self) -> None:
        with self.lock:
            if not self.workers:
                self.was_on = gc.isenabled()
                gc.disable()
            self.workers += 1

    def leave(self) -> None:
        with self.lock:
            self.workers -= 1
            if not self.workers and self.was_on:
                gc.enable()


_COLLECTOR = _PausedCollector()


class Background(QtCore.QObject):
    """Jobs touch neither Qt nor FreeCAD. An overtaken one stops at its next call of `progress`."""

    answered = QtCore.Signal(object)  # a finished Future

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.waiting: Job | None = None
        self.running: Future[Any] | None = None
        self.overtaken = threading.Event()
        self.timer = QtCore.QTimer(self)
        self.timer.setInterval(_POLL_MILLISECONDS)
        self.timer.timeout.connect(self._poll)

    def ask(self, job: Job) -> None:
        """Start a job once the running one has stopped, and drop any that was waiting."""
        self.overtaken.set()
        self.waiting = job
        self._poll()

    def cancel(self) -> None:
        """Leave every request so far unanswered."""
        self.overtaken.set()
        self.waiting = None

    def _poll(self) -> None:
        if self.running is not None and not self.running.done():
            return
        finished, self.running = self.running, None
        if self.waiting is not None:
            job, self.waiting = self.waiting, None
            self.running, self.overtaken = Future(), threading.Event()
            _COLLECTOR.enter()
            arguments = (job, self.running, self.overtaken)
            threading.Thread(target=_work, args=arguments, daemon=True).start()
            self.timer.start()
            return
        self.timer.stop()
        if finished is not None and not self.overtaken.is_set():
            self.answered.emit(finished)


def _work(job: Job, answer: Future[Any], overtaken: threading.Event) -> None:
    def progress(_done: int, _total: int) -> None:
        if overtaken.is_set():
            raise CancelledError

    try:
        answer.set_result(job(progress))
    except Exception as error:  # raised again in the interface's thread, by `Future.result`
        answer.set_exception(error)
    finally:
        _COLLECTOR.leave()
