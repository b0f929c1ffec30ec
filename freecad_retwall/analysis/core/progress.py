"""How far long work has got. A check reports within its panel's share, without knowing of it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Progress = Callable[[int, int], None]

_PARTS = 200  # of a step: a progress bar of Qt counts no further than 2**31
_step: ContextVar[tuple[Progress, int, int] | None] = ContextVar("step", default=None)


@contextmanager
def step_of(progress: Progress | None, done: int, total: int) -> Iterator[None]:
    """Report that `done` steps of `total` are over, and make the block the next."""
    if progress:
        progress(done, total)
    token = _step.set((progress, done, total) if progress else None)
    try:
        yield
    finally:
        _step.reset(token)


def report_within_step(done: int, total: int) -> None:
    """To whoever follows the present step, if anyone. It may raise `CancelledError`."""
    if step := _step.get():
        progress, steps_done, steps = step
        progress(steps_done * _PARTS + done * _PARTS // total, steps * _PARTS)
