"""From FreeCAD 1.1 its Tasks panel lies over the 3D view, even while it is empty."""

from functools import cache
from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

_INTERVAL = 200  # ms; FreeCAD has no signal for a task dialog that opens


class TasksVeil:
    """Keeps Tasks out of sight while our editor is open, and while it is empty in our workbench."""

    def __init__(self) -> None:
        self.tasks: Any = None
        self.is_editing = self.is_in_workbench = False
        self.masked: Any = None
        self.timer = QtCore.QTimer(FreeCADGui.getMainWindow())
        self.timer.timeout.connect(self._update)

    def set_editing(self, is_editing: bool) -> None:
        """A Tasks that is docked beside the view gives its room to the editor."""
        self.is_editing = is_editing
        if self._overlay() is None and self.tasks is not None:
            self.tasks.setVisible(not is_editing)
        self._update()

    def set_in_workbench(self, is_in_workbench: bool) -> None:
        """Other workbenches have their own uses for an idle Tasks."""
        self.is_in_workbench = is_in_workbench
        if is_in_workbench:
            self.timer.start(_INTERVAL)
        else:
            self.timer.stop()
        self._update()

    def _update(self) -> None:
        is_idle = self.is_in_workbench and not FreeCADGui.Control.activeDialog()
        overlay = self._overlay() if self.is_editing or is_idle else None
        wanted = self.tasks if overlay is not None and overlay.count() > 1 else overlay
        if wanted is self.masked:
            return
        if self.masked is not None:
            self.masked.clearMask()
        if wanted is not None:
            # FreeCAD shows a hidden overlay again, and never again paints one that was shrunk.
            wanted.setMask(QtGui.QRegion(-1, -1, 1, 1))
        self.masked = wanted

    def _overlay(self) -> Any:
        if self.tasks is None:  # it may be made after the first workbench, and 0.20 has none
            self.tasks = FreeCADGui.getMainWindow().findChild(QtGui.QDockWidget, "Tasks")
        holder = self.tasks
        while holder is not None and not holder.inherits("Gui::OverlayTabWidget"):
            holder = holder.parentWidget()
        return holder


@cache
def tasks_veil() -> TasksVeil:
    """The only one."""
    return TasksVeil()
