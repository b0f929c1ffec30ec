"""A wall's links to its path and terrain. Each recompute copies them into its own properties."""

from functools import cache
from typing import Any

import FreeCAD

from freecad_retwall.document.inputs import table_of
from freecad_retwall.document.path_source import Links, path_points
from freecad_retwall.document.properties import read_inputs, write_inputs
from freecad_retwall.document.storage import same_value
from freecad_retwall.document.terrain_source import terrain_triangles
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import from_mapping
from freecad_retwall.model.path import Terrain

_LINKS = (
    ("App::PropertyLinkSubListGlobal", "PathSource", "The sketch, wire or edges to follow."),
    ("App::PropertyLinkGlobal", "TerrainSource", "The mesh or surface of the terrain."),
)


def add_source_properties(obj: Any) -> None:
    """Give a wall `PathSource` and `TerrainSource`, and watch any that it has already."""
    for kind, name, tooltip in _LINKS:
        if not hasattr(obj, name):
            obj.addProperty(kind, name, "Path", tooltip)
    if obj.PathSource or obj.TerrainSource:
        _watch_sources()


def as_links(path: Any) -> Links:
    """From an object, `(object, edges)`, or a list of either."""
    if path is None:
        return []
    if isinstance(path, tuple) and len(path) == 2 and isinstance(path[1], str | list | tuple):
        path = [path]
    links = []
    for entry in path if isinstance(path, list | tuple) else [path]:
        source, names = entry if isinstance(entry, list | tuple) else (entry, ())
        if not hasattr(source, "Document"):
            raise InputError("path", say("must be a sketch, a wire or edges in the document."))
        links.append((source, ((names,) if isinstance(names, str) else tuple(names)) or ("",)))
    return links


def follow_sources(obj: Any) -> None:
    """Copy the linked path and terrain into the wall's properties, if they have changed."""
    links, terrain = getattr(obj, "PathSource", []), getattr(obj, "TerrainSource", None)
    if not links and terrain is None:
        return
    _watch_sources()
    table = table_of(obj)
    inputs = read_inputs(obj, table)
    old = inputs.get("path", {})
    new = with_sources(old, links, terrain, obj.getGlobalPlacement().inverse())
    if not same_value(old, new):
        write_inputs(obj, from_mapping(table, {**inputs, "path": new}), within="path")


def with_sources(path: dict[str, Any], links: Links, terrain: Any, to_model: Any) -> dict[str, Any]:
    """The wall file's `path` table, with the points and the terrain that the links give."""
    path = dict(path)
    if links:
        points, old = path_points(links, to_model), path.get("point", [])
        if len(points) == len(old):  # a corner's radius is the wall's own, and stays
            points = [
                {**point, "radius": row["radius"]} if "radius" in row else point
                for point, row in zip(points, old, strict=True)
            ]
        path["point"] = points
    if terrain is not None:
        if len(path.get("point", ())) < 2:
            raise InputError("path.terrain", say("needs the wall to follow a path."))
        settings = path.get("terrain") or {}
        reach = settings.get("reach", Terrain.reach)
        path["terrain"] = settings | terrain_triangles(terrain, to_model, path["point"], reach)
    return path


class _QuietChanges:
    """FreeCAD recomputes nothing for a new mesh, nor for a container that moves what it holds."""

    def slotChangedObject(self, changed: Any, name: str) -> None:
        if name not in ("Mesh", "Placement") or changed.Document.Restoring:
            return
        for obj in changed.Document.Objects if hasattr(changed, "Group") else changed.InList:
            sources = [source for source, _ in getattr(obj, "PathSource", ())]
            sources += filter(None, [getattr(obj, "TerrainSource", None)])
            if sources and any(_holds(changed, held) for held in (obj, *sources)):
                obj.touch()


def _holds(container: Any, obj: Any) -> bool:
    return obj is not None and (
        obj is container or _holds(container, obj.getParentGeoFeatureGroup())
    )


@cache
def _watch_sources() -> None:
    FreeCAD.addDocumentObserver(_QuietChanges())
