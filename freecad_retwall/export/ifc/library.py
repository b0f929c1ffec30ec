"""ifcopenshell, imported when first needed."""

from typing import Any

from freecad_retwall.model.errors import MissingPackageError

Entity = Any  # an instance in an IFC file; ifcopenshell gives it no static type


def ifcopenshell_module() -> Any:
    """The package, or an error that says how to install it."""
    try:
        import ifcopenshell
        import ifcopenshell.guid
    except ImportError as error:
        raise MissingPackageError("ifcopenshell") from error
    return ifcopenshell
