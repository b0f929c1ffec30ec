"""The base of every proxy."""


class Stateless:
    """Saves nothing: all data is in properties. FreeCAD 0.20 calls one pair, 1.0 the other."""

    def dumps(self) -> None:
        """No state goes into the file."""

    def loads(self, state: object) -> None:
        """Ignore whatever state a file holds."""

    __getstate__ = dumps
    __setstate__ = loads
