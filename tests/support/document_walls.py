"""Walls for the tests of the document layer, with round dimensions."""

SAND = {"unit_weight": 20.0, "friction_angle": 35.0}
WALL = {
    "title": "Test wall",
    "length": 10.0,
    "code": {"name": "global"},
    "stem": {"height": 4.0, "top_thickness": 0.3, "back_batter": 0.2},
    "footing": {"toe": 1.0, "heel": 2.5, "thickness": 0.6},
    "embedment": {"depth": 1.0},
    "backfill": [SAND],
    "foundation": [SAND | {"cohesion": 10.0}],
}
STEM_VOLUME = 4.0 * 0.4 * 10
FOOTING_VOLUME = 4.0 * 0.6 * 10


def volume(obj):
    return obj.Shape.Volume / 1e9


def part(obj, role, layer=None):
    found = [child for child in obj.Group if child.Role == role and layer in (None, child.Layer)]
    return found[0] if found else None


def snapshot(document):
    """All that a refused call must leave alone."""
    objects = [(obj.Name, sorted(obj.PropertiesList), obj.Content) for obj in document.Objects]
    return objects, document.UndoCount
