"""Loading an exporter's package, which may be missing or broken."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr
from importlib import import_module
from importlib.util import find_spec

from freecad_retwall.model.errors import MissingPackageError, RetWallError
from freecad_retwall.model.language import say

# By the name that is imported, the name that pip installs.
_PACKAGES = {
    "ezdxf": "ezdxf",
    "ifcopenshell": "ifcopenshell",
    "docx": "python-docx",
    "matplotlib": "matplotlib",
}
_MODULES_OF_FORMAT = {
    "ifc": ("ifcopenshell",),
    "dxf": ("ezdxf",),
    "pdf": ("matplotlib",),
    "html": (),
    "docx": ("docx", "matplotlib"),
}


def missing_packages(*formats: str) -> list[str]:
    """What pip must install before these formats, or else all of them, can be written."""
    needed = {
        module for name in formats or _MODULES_OF_FORMAT for module in _MODULES_OF_FORMAT[name]
    }
    return sorted(_PACKAGES[module] for module in needed if not find_spec(module))


@contextmanager
def importing(module: str) -> Iterator[None]:
    """Whatever stops the block's imports becomes one message, which says what to install."""
    try:
        # numpy prints a traceback of its own for a package that was built for another numpy.
        with redirect_stderr(io.StringIO()):
            import_module(module)
            yield
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and str(error.name).split(".")[0] == module:
            raise MissingPackageError(_PACKAGES[module]) from error
        problem = say(
            "The Python package {package} is installed, but does not load ({reason}). "
            "Mend it with: python -m pip install --upgrade --force-reinstall {package}",
            package=_PACKAGES[module],
            reason=str(error).strip().partition("\n")[0] or type(error).__name__,
        )
        raise RetWallError(problem) from error
