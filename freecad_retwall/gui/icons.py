"""The add-on's icons, by name."""

from freecad_retwall.model.locations import RESOURCES

ICONS = RESOURCES / "icons"


def icon_path(name: str) -> str:
    """The full path of the SVG file, as Qt and FreeCAD take it."""
    return str(ICONS / f"{name}.svg")
