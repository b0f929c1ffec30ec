"""One call, one undo step."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD

from freecad_retwall import screen


@contextmanager
def undo_step(document: Any, name: str) -> Iterator[None]:
    """Roll back on an error. Inside the caller's own transaction, the caller decides."""
    if document.UndoMode and (document.HasPendingTransaction or FreeCAD.getActiveTransaction()):
        yield
        return
    undo_was_on = document.UndoMode
    document.UndoMode = 1  # a console document has it off, and could not be rolled back
    document.openTransaction(screen.shown(name))
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    else:
        document.commitTransaction()
    finally:
        if not undo_was_on:
            document.UndoMode = 0


def is_being_restored(obj: Any) -> bool:
    """While a file is read or a step is undone, properties change one by one and mean nothing."""
    document = obj.Document
    return bool(document.Restoring or document.Transacting or "Restore" in obj.State)
