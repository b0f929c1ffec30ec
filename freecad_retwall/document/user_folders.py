"""Where this FreeCAD keeps its user's add-ons and Python packages."""

import sys
from pathlib import Path

import FreeCAD


def home_folder() -> Path:
    """FreeCAD's own installation, whose `bin` may hold its Python."""
    return Path(FreeCAD.getHomePath())


def addon_folder() -> Path:
    """The user's `Mod`, from which FreeCAD loads add-ons as it starts."""
    return Path(FreeCAD.getUserAppDataDir()) / "Mod"


def package_folder() -> Path:
    """From 0.21 on, each version of Python has a folder of its own."""
    folder = Path(FreeCAD.getUserAppDataDir()) / "AdditionalPythonPackages"
    if [int(part) for part in FreeCAD.Version()[:2]] < [0, 21]:
        return folder
    return folder / f"py{sys.version_info.major}{sys.version_info.minor}"
