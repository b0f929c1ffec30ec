"""Keeps FreeCAD's property editor to the inputs that count, with their help in its language."""

from typing import Any

from freecad_retwall.document.inputs import table_of
from freecad_retwall.document.properties import existing_slots
from freecad_retwall.gui.locale import shown


def tidy_properties(obj: Any) -> None:
    """Hide the properties that a switch leaves out, and translate every tooltip."""
    for slot, counts in existing_slots(obj, table_of(obj)):
        if ("Hidden" in obj.getEditorMode(slot.name)) == counts:
            obj.setEditorMode(slot.name, [] if counts else ["Hidden"])
        tooltip = shown(slot.tooltip)
        if obj.getDocumentationOfProperty(slot.name) != tooltip:
            obj.setDocumentationOfProperty(slot.name, tooltip)
