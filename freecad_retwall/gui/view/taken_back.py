"""Keeps pages and schedules true when a step is undone, redone or aborted."""

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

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
        if not (is_derived(obj) and obj.isDerivedFrom("TechDraw::DrawPage")):
            return
        window = FreeCADGui.getMainWindow()
        frames = window.findChild(QtGui.QMdiArea).subWindowList()
        for view, frame in zip(window.getWindows(), frames, strict=False):
            if hasattr(view, "getPage") and view.getPage().FullName == obj.FullName:
                # Later: hiding the page now would be a change that Undo cannot take back.
                QtCore.QTimer.singleShot(0, frame.close)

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
