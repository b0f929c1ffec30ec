"""Proxies for objects that lost theirs: a FreeCAD without the add-on saves the properties alone."""

from typing import Any

import FreeCAD

from freecad_retwall.document.inputs import is_readable
from freecad_retwall.document.objects import Footing, Slope, Wall
from freecad_retwall.document.stateless import is_orphan
from freecad_retwall.opening import watch_opening

# An input that each kind has in every format, and no other kind has.
_KINDS = {"StemHeight": Wall, "LoadVertical": Footing, "SlopeLayerCount": Slope}


def adopt(obj: Any) -> bool:
    """Give a wall, footing or slope its proxy back, unless it is of a newer RetWall."""
    kinds = [kind for name, kind in _KINDS.items() if hasattr(obj, name)]
    if len(kinds) != 1 or not is_orphan(obj, "Verdicts", "Identity", "Format"):
        return False
    if not is_readable(obj, kinds[0].table):
        return False
    obj.Proxy = kinds[0]()
    return True


def adopt_from_now_on() -> None:
    """In the documents that a script opened before it imported RetWall, and in all later ones."""
    watch_opening(FreeCAD)
    for document in FreeCAD.listDocuments().values():
        if not (document.Restoring or document.Importing):
            for obj in filter(adopt, document.Objects):
                obj.Proxy.onDocumentRestored(obj)
