"""What the user must hear though the work goes on, such as what a reader had to assume."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listeners: ContextVar[tuple[Callable[[str], object], ...]] = ContextVar("listeners", default=())


class RetWallWarning(UserWarning):
    """A notice as a script meets it. Python prints it, unless told to raise or ignore it."""


def notify(phrase: str) -> None:
    """Tell the user: the command line prints it, the GUI shows it and a script is warned."""
    for listener in _listeners.get():
        listener(phrase)
    if not _listeners.get():
        # `warn` would keep silent when the same file is read again.
        warnings.warn_explicit(RetWallWarning(phrase), RetWallWarning, "RetWall", 0)


@contextmanager
def notices_to(listener: Callable[[str], object]) -> Iterator[None]:
    """Give each notice of the block to `listener`, and to those of any outer blocks."""
    token = _listeners.set((*_listeners.get(), listener))
    try:
        yield
    finally:
        _listeners.reset(token)
