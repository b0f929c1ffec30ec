"""The base of every proxy, and how to know an object that has lost its own."""

from typing import Any


class Stateless:
    """Saves nothing: all data is in properties. FreeCAD 0.20 calls one pair, 1.0 the other."""

    def dumps(self) -> None:
        """No state goes into the file."""

    def loads(self, state: object) -> None:
        """Ignore whatever state a file holds."""

    __getstate__ = dumps
    __setstate__ = loads


def is_orphan(obj: Any, *marks: str) -> bool:
    """Whether it has no proxy, but has these properties in RetWall's own group."""
    if obj.TypeId != "Part::FeaturePython" or obj.Proxy is not None:
        return False
    return all(hasattr(obj, name) and obj.getGroupOfProperty(name) == "RetWall" for name in marks)
