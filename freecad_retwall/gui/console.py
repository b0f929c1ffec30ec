"""Actions run as lines of Python, so that they show in the console and record in macros."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCAD
import FreeCADGui

_without_undo: list[str] = []  # documents' names


class Code(str):
    """An argument that is Python already. Another becomes its `reference` or its `repr`."""


def reference(obj: Any) -> Code:
    """Python that finds the object again by its document's name and its own."""
    return Code(f"App.getDocument({obj.Document.Name!r}).getObject({obj.Name!r})")


def expression(function: Callable[..., Any], *arguments: object, **options: object) -> Code:
    """A call of one of our functions. Its import is run now: a macro may start at any action."""
    module = function.__module__
    if module.startswith("freecad_retwall.document."):
        module = "freecad_retwall.document"
    run(f"from {module} import {function.__name__}")
    written = [*map(_written, arguments), *(f"{k}={_written(v)}" for k, v in options.items())]
    return Code(f"{function.__name__}({', '.join(written)})")


def call(function: Callable[..., Any], *arguments: object, **options: object) -> None:
    """Run one of our functions for its effect, as a line in the console."""
    run(expression(function, *arguments, **options))


def assign(name: str, code: Code) -> Any:
    """Run `name = code` in the console, and give the value."""
    run(f"{name} = {code}")
    return getattr(sys.modules["__main__"], name)


def run(line: str) -> None:
    """Run a line in the console's own namespace. Its errors are raised here."""
    FreeCADGui.doCommand(line)


def begin_undo_step(name: str) -> None:
    """It outlasts the command that begins it, and so can hold a whole editing session."""
    # Cancel needs undo, even from a user who has switched it off.
    _without_undo[:] = [d.Name for d in FreeCAD.listDocuments().values() if not d.UndoMode]
    _set_undo_mode(1)
    run(f"App.setActiveTransaction({str(name)!r}, True)")


def end_undo_step(*, abort: bool = False) -> None:
    """Commit the open step or roll it back, and switch undo off again where it was off."""
    run(f"App.closeActiveTransaction({abort})")
    _set_undo_mode(0)
    _without_undo.clear()


@contextmanager
def undo_step(name: str) -> Iterator[None]:
    """One step for the whole block, rolled back on an error."""
    begin_undo_step(name)
    try:
        yield
    except BaseException:
        end_undo_step(abort=True)
        raise
    end_undo_step()


def _set_undo_mode(mode: int) -> None:
    for name in FreeCAD.listDocuments().keys() & _without_undo:
        FreeCAD.getDocument(name).UndoMode = mode


def _written(argument: object) -> str:
    if isinstance(argument, FreeCAD.DocumentObject):
        argument = reference(argument)
    return str(argument) if isinstance(argument, Code) else repr(argument)
