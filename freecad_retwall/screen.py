"""What the GUI adds to a document's objects. The workbench sets both callbacks as FreeCAD starts.

They are outside `document`, so that setting them loads none of it.
"""

from collections.abc import Callable
from typing import Any


def _attach_plain_view(obj: Any) -> None:
    if obj.ViewObject is not None and obj.ViewObject.Proxy is None:
        obj.ViewObject.Proxy = 0  # FreeCAD draws nothing of an object without a proxy


attach_view: Callable[[Any], None] = _attach_plain_view  # to an object that is new or restored
shown: Callable[[str], str] = str  # a phrase in the language of the screen
