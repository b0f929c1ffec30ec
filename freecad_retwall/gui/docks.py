"""Room in FreeCAD's window: docks beside the 3D view, and never over it."""

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.tasks_veil import tasks_veil

_WIDTH_IN_LETTERS = 63
_LEFT, _RIGHT = QtCore.Qt.LeftDockWidgetArea, QtCore.Qt.RightDockWidgetArea


def add_dock(name: str, title: str, content: Any, side: Any = _RIGHT, over: Any = None) -> Any:
    """A new dock, shown at a readable width, and as a tab `over` another if that is given."""
    window = FreeCADGui.getMainWindow()
    dock = QtGui.QDockWidget(shown(title), window)
    dock.setObjectName(name)
    dock.setWidget(content)
    window.addDockWidget(side, dock)
    if over is not None:
        window.tabifyDockWidget(over, dock)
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
        tasks_veil().set_editing(True)
        self.tree = max(_docks_on_the_left(), key=lambda dock: dock.height(), default=None)
        self.tree_width = self.tree.width() if self.tree else 0
        self.docks = (
            add_dock("RetWallLive", results_title, results),
            add_dock("RetWallEditor", title, form, _LEFT, self.tree),
        )
        for dock in self.docks:
            dock.setFeatures(QtGui.QDockWidget.DockWidgetMovable)
        _uncover_overlays()

    def restore(self) -> None:
        """Remove both docks, and give FreeCAD's own their room back."""
        window = FreeCADGui.getMainWindow()
        for dock in self.docks:
            window.removeDockWidget(dock)
            dock.deleteLater()
        tasks_veil().set_editing(False)
        if self.tree is not None:
            self.tree.raise_()
            window.resizeDocks([self.tree], [self.tree_width], QtCore.Qt.Horizontal)
        _uncover_overlays()


def _uncover_overlays() -> None:
    """When docks' tabs change, Qt raises the 3D view over every panel that lies on it."""
    QtCore.QTimer.singleShot(0, FreeCADGui.getMainWindow().centralWidget().lower)


def _docks_on_the_left() -> list[Any]:
    """Neither floating nor laid over the view."""
    window = FreeCADGui.getMainWindow()
    return [
        dock
        for dock in window.findChildren(QtGui.QDockWidget)
        if dock.parent() == window and window.dockWidgetArea(dock) == _LEFT
        if dock.isVisible() and not dock.isFloating()
    ]
