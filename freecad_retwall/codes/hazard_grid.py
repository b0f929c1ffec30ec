"""The hazard grid, as the workbench's site command imports it."""

from freecad_retwall.codes.italy.hazard_grid import grid_path, import_grid

__all__ = ["grid_path", "import_grid"]
