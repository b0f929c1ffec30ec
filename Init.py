"""Run by FreeCAD at start-up. Saved objects restore only if their package is already loaded."""

import FreeCAD

from freecad_retwall.opening import watch_opening

watch_opening(FreeCAD)
