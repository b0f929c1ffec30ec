"""The solids inside a wall, footing or slope: one object for each role, and each layer of soil."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import Part

from freecad_retwall import screen
from freecad_retwall.document.shapes import shape_of
from freecad_retwall.document.stateless import Stateless, is_orphan
from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model.language import say, translate

LAYERED = ("backfill", "foundation")
SOIL = (*LAYERED, "front_soil")

# Each role's name in the tree, and its type for FreeCAD's own IFC exporter.
_CONCRETE = {
    "stem": (say("Stem"), "Wall"),
    "backwall": (say("Backwall"), "Wall"),
    "footing": (say("Footing"), "Footing"),
    "key": (say("Shear key"), "Footing"),
}
_SURROUNDINGS = {
    "backfill": (say("Backfill"), "Geographic Element"),
    "foundation": (say("Foundation soil"), "Geographic Element"),
    "front_soil": (say("Ground in front"), "Geographic Element"),
    "water": (say("Water"), "Geographic Element"),
    "pile": (say("Piles"), "Pile"),
    "anchor": (say("Anchors"), "Tendon"),
    "anchor_bond": (say("Anchor bonds"), "Tendon Anchor"),
    "blinding": (say("Blinding"), "Slab"),
    "drainage": (say("Drainage layer"), "Building Element Proxy"),
    "drain_pipe": (say("Drain pipe"), "Pipe Segment"),
    "weep_hole": (say("Weep holes"), "Pipe Segment"),
}
_PROPERTIES = (
    ("App::PropertyString", "Role", "What this part is."),
    ("App::PropertyInteger", "Layer", "The layer of soil, from 1 at the top; else 0."),
    ("App::PropertyIntegerList", "Panels", "The panel of each solid."),
    ("App::PropertyIntegerList", "FaceCounts", "The number of faces of each solid."),
    ("App::PropertyString", "Digest", "Changes with the geometry."),
)
_READ_ONLY, _HIDDEN = 1, 2


class StructurePart(Stateless):
    """Its owner gives it its shape."""

    def execute(self, obj: Any) -> None:
        """Nothing, so that a recompute leaves the shape as its owner made it."""

    def onDocumentRestored(self, obj: Any) -> None:
        """Give a part that was saved without the GUI its looks."""
        screen.attach_view(obj)


def is_part(obj: Any) -> bool:
    """Whether this is one of the solids inside a wall, footing or slope."""
    return isinstance(getattr(obj, "Proxy", None), StructurePart)


def is_concrete(role: str) -> bool:
    """Whether a role is of the structure itself. Any that a further type of wall brings is."""
    return role not in _SURROUNDINGS


def parts_of(obj: Any) -> list[Any]:
    """An object's own solids, without what the user has put into its group."""
    return [child for child in obj.Group if is_part(child)]


def adopt_parts(obj: Any) -> bool:
    """Give their proxies back to the solids that were saved without. Whether there were any."""
    orphans = [child for child in obj.Group if is_orphan(child, *(p[1] for p in _PROPERTIES))]
    for part in orphans:
        part.Proxy = StructurePart()
        screen.attach_view(part)
    return bool(orphans)


def panel_of_element(part: Any, element: str) -> int | None:
    """The panel that holds a picked face, edge or vertex, such as `Face12`."""
    picked = re.search(r"(Face|Edge|Vertex)(\d+)$", element)
    if picked is None:
        return None
    remaining = int(picked[2])
    for panel, solid in zip(part.Panels, part.Shape.Solids, strict=False):
        remaining -= solid.countElement(picked[1])
        if remaining <= 0:
            return int(panel)
    return None


def build_parts(obj: Any, bodies: Sequence[Body], language: str) -> None:
    """Rebuild the parts whose geometry changed. The owner's own shape is all the concrete."""
    wanted: dict[tuple[str, int], list[Body]] = defaultdict(list)
    for body in bodies:
        wanted[body.role, body.index if body.role in LAYERED else 0].append(body)
    parts = {(part.Role, part.Layer): part for part in parts_of(obj)}
    changed = set()
    for key in {**parts, **wanted}:
        digest = hashlib.sha256(repr(wanted.get(key)).encode()).hexdigest()[:16]
        if key not in parts:
            parts[key] = _new_part(obj, *key, language)
        if parts[key].Digest != digest:
            _give_shape(parts[key], wanted.get(key, []), digest)
            changed.add(key[0])
    own_roles = {role for role, _ in wanted if is_concrete(role)} or set(SOIL)
    if obj.Shape.isNull() or any(role in own_roles or is_concrete(role) for role in changed):
        own = [part for part in parts.values() if part.Role in own_roles]
        shape = Part.Compound([solid for part in own for solid in part.Shape.Solids])
        shape.Placement = obj.Placement
        obj.Shape = shape
    _remove([part for key, part in parts.items() if key not in wanted])


def _new_part(obj: Any, role: str, layer: int, language: str) -> Any:
    unlisted = role.replace("_", " ").capitalize(), "Building Element Proxy"
    label, ifc_type = (_CONCRETE | _SURROUNDINGS).get(role, unlisted)
    name = role.title().replace("_", "") + (f"Layer{layer}" if layer > 1 else "")
    part = obj.Document.addObject("Part::FeaturePython", name)
    part.Proxy = StructurePart()
    for kind, property_name, tooltip in _PROPERTIES:
        part.addProperty(kind, property_name, "RetWall", tooltip)
        part.setEditorMode(property_name, _READ_ONLY if property_name == "Role" else _HIDDEN)
    part.addProperty("App::PropertyString", "IfcType", "IFC", "For FreeCAD's own IFC exporter.")
    part.setEditorMode("Placement", _HIDDEN)
    part.Role, part.Layer, part.IfcType = role, layer, ifc_type
    if layer > 1:
        label = say("{soil}, layer {number}", soil=label, number=layer)
    part.Label = str(translate(label, language))
    obj.Group = [*obj.Group, part]
    screen.attach_view(part)
    return part


def _give_shape(part: Any, bodies: list[Body], digest: str) -> None:
    solids = [shape_of(solid) for body in bodies for solid in body.solids]
    part.Panels = [body.panel for body in bodies for _ in body.solids]
    part.FaceCounts = [solid.countElement("Face") for solid in solids]
    part.Shape = Part.Compound(solids)  # makeCompound crashes FreeCAD 1.0 used as a library
    part.Digest = digest
    if len(part.InList) <= 1:
        part.purgeTouched()  # else FreeCAD's second pass updates what was built on it


def _remove(parts: list[Any]) -> None:
    """A part stays, empty, where removing it would harm the undo stack or a user's feature."""
    for part in parts:
        document = part.Document
        # What is removed during a recompute is removed again after an undo has brought it back.
        is_safe = document.HasPendingTransaction and not document.Recomputing
        if is_safe and len(part.InList) <= 1:
            document.removeObject(part.Name)
