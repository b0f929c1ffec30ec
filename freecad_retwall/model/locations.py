"""Where the add-on's own files are, in a clone and in a wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
ADDON = PACKAGE / "addon" if (PACKAGE / "addon").is_dir() else PACKAGE.parent
RESOURCES = ADDON / "resources"
MANUAL = ADDON / "docs"
