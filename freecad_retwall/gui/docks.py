"""Room in FreeCAD's window: docks beside the 3D view, and never over it."""

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from freecad_retwall.gui.locale import shown

_WIDTH_IN_LETTERS = 63
_LEFT, _RIGHT = QtCore.Qt.LeftDockWidgetArea, QtCore.Qt.RightDockWidgetArea


def add_dock(name: str, title: str, content: Any, side: Any = _RIGHT) -> Any:
    """A new dock, shown at a readable width."""
    window = FreeCADGui.getMainWindow()
    dock = QtGui.QDockWidget(shown(title), window)
    dock.setObjectName(name)
    dock.setWidget(content)
    tree = max(_docks_at(_LEFT), key=lambda other: other.height(), default=None)
    window.addDockWidget(side, dock)
    if side == _LEFT and tree is not None:
        window.tabifyDockWidget(tree, dock)
    dock.show()
    dock.raise_()
    widen(dock)
    return dock


def widen(dock: Any) -> None:
    """To a readable width, leaving the 3D view at least a third of the window."""
    window = FreeCADGui.getMainWindow()
    width = min(_WIDTH_IN_LETTERS * dock.fontMetrics().averageCharWidth(), window.width() // 3)
    if dock.parent() == window and not width <= dock.width() <= 2 * width:
        window.resizeDocks([dock], [width], QtCore.Qt.Horizontal)


class EditingLayout:
    """The form in a tab beside the tree, and the live results on the right.

    FreeCAD's own place for a form, Tasks, lies over the 3D view from 1.1, and steps aside.
    """

    def __init__(self, title: str, form: Any, results_title: str, results: Any) -> None:
        self.tasks = _holder_of_tasks()
        if self.tasks is not None:
            self.largest = self.tasks.maximumSize()
            self.tasks.setMaximumSize(0, 0)  # FreeCAD would show an overlay that was only hidden
            self.tasks.hide()
        self.widths = {dock: dock.width() for dock in _docks_at(_LEFT)}
        self.docks = (
            add_dock("RetWallLive", results_title, results),
            add_dock("RetWallEditor", title, form, _LEFT),
        )
        for dock in self.docks:
            dock.setFeatures(QtGui.QDockWidget.DockWidgetMovable)

    def restore(self) -> None:
        """Remove both docks, and give FreeCAD's own their room back."""
        window = FreeCADGui.getMainWindow()
        for dock in self.docks:
            window.removeDockWidget(dock)
            dock.deleteLater()
        if self.tasks is not None:
            self.tasks.setMaximumSize(self.largest)
            if isinstance(self.tasks, QtGui.QDockWidget):
                self.tasks.show()
        for dock, width in self.widths.items():
            dock.raise_()
            window.resizeDocks([dock], [width], QtCore.Qt.Horizontal)


def _holder_of_tasks() -> Any:
    """The Tasks dock, or the overlay that holds nothing else. FreeCAD 0.20 has neither."""
    tasks = holder = FreeCADGui.getMainWindow().findChild(QtGui.QDockWidget, "Tasks")
    while holder is not None and not holder.inherits("Gui::OverlayTabWidget"):
        holder = holder.parentWidget()
    return holder if holder is not None and holder.count() == 1 else tasks


def _docks_at(side: Any) -> list[Any]:
    """Those in sight, and neither floating nor laid over the view."""
    window = FreeCADGui.getMainWindow()
    return [
        dock
        for dock in window.findChildren(QtGui.QDockWidget)
        if dock.parent() == window
        and window.dockWidgetArea(dock) == side
        and not (dock.isFloating() or dock.visibleRegion().isEmpty())
    ]
