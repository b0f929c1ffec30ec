"""Notices, as a file is read, an object that a FreeCAD without the add-on saved with no proxy.

It is outside `document`, so that watching from FreeCAD's start loads none of it.
"""

from functools import cache
from typing import Any


class _Opening:
    def slotAppendDynamicProperty(self, obj: Any, name: str) -> None:
        # Python hears of no finished restore. Properties are read by name, so this is about last.
        if name == "Verdicts" and getattr(obj, "Proxy", True) is None and "Restore" in obj.State:
            from freecad_retwall.document.orphans import adopt

            adopt(obj)


@cache
def watch_opening(application: Any) -> None:
    """From now on, in whatever `FreeCAD` opens, reverts or merges."""
    application.addDocumentObserver(_Opening())
