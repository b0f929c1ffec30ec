"""Keeps pages and schedules true when a step is undone, redone or aborted."""

import contextlib
from functools import partial
from typing import Any

from PySide import QtCore

from freecad_retwall.document.derived import is_derived
from freecad_retwall.document.objects import catch_up, structures_in


class StepsTakenBack:
    """An observer of every document. Left alone, an open page goes on drawing its old template."""

    def __init__(self) -> None:
        self.swapped: set[str] = set()  # the pages' names

    def slotChangedObject(self, obj: Any, name: str) -> None:
        """Note a page that is given back another template."""
        if name == "Template" and obj.Document.Transacting and is_derived(obj):
            self.swapped.add(obj.FullName)

    def slotDeletedObject(self, obj: Any) -> None:
        """Close the window of a page that is gone: nothing could stamp it any more."""
        if is_derived(obj) and obj.isDerivedFrom("TechDraw::DrawPage") and obj.ViewObject:
            # Later: hiding it now would be a change that Undo cannot take back.
            QtCore.QTimer.singleShot(0, partial(_hide, obj.ViewObject))

    def slotUndoDocument(self, document: Any) -> None:
        """At once, since a macro may print a page next."""
        for page in [obj for obj in document.Objects if obj.FullName in self.swapped]:
            self.swapped.remove(page.FullName)
            if template := page.Template:
                template.touch()  # TechDraw draws only a touched template, and only as it is set
                page.Template = template
                template.purgeTouched()
                page.purgeTouched()
        for obj in structures_in(document):
            catch_up(obj)

    slotRedoDocument = slotAbortTransaction = slotUndoDocument


def _hide(view: Any) -> None:
    """Not by closing its window, after which FreeCAD 1.0 crashes when the page is next opened."""
    with contextlib.suppress(ReferenceError):  # no undo step keeps it, and its window went with it
        view.hide()
