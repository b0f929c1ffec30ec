"""Which wall, footing or slope a command works on."""

from typing import Any

import FreeCAD
import FreeCADGui

from freecad_retwall.document import owner_of, structures_in


def selected_structures() -> list[Any]:
    """The owners of whatever is selected, each once, in the order of selection."""
    owners = (owner_of(obj) for obj in FreeCADGui.Selection.getSelection())
    return list(dict.fromkeys(owner for owner in owners if owner is not None))


def structures_to_use() -> list[Any]:
    """The selected ones, or with none selected all of the active document."""
    document = FreeCAD.ActiveDocument
    return selected_structures() or (list(structures_in(document)) if document else [])


def select(obj: Any) -> None:
    """Make this the only selected object."""
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj)
