"""Room in FreeCAD's window: docks on the right, and the task view."""

from typing import Any

import FreeCADGui
from PySide import QtCore, QtGui

from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.widgets.elements import single_shot

_WIDTH_IN_LETTERS = 63
_LEAST_HEIGHT, _TASK_BOX_MARGIN = 300, 24  # pixels


def add_dock(name: str, title: str, content: Any) -> Any:
    """A new dock on the right, shown at a readable width."""
    window = FreeCADGui.getMainWindow()
    dock = QtGui.QDockWidget(shown(title), window)
    dock.setObjectName(name)
    dock.setWidget(content)
    window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
    dock.show()
    widen(dock)
    return dock


def widen(dock: Any) -> None:
    """To a readable width, leaving the 3D view at least a third of the window."""
    window = FreeCADGui.getMainWindow()
    width = min(_WIDTH_IN_LETTERS * dock.fontMetrics().averageCharWidth(), window.width() // 3)
    if dock.width() < width or dock.width() > 2 * width:
        window.resizeDocks([dock], [width], QtCore.Qt.Horizontal)


def fill_task_view(form: Any) -> None:
    """Keep a panel as tall as its room, so that only its page scrolls and OK stays in sight."""
    if room := _ancestor(form, QtGui.QScrollArea):
        room.installEventFilter(_HeightKeeper(form, room))
        if tasks := _ancestor(room, QtGui.QDockWidget):
            widen(tasks)


class _HeightKeeper(QtCore.QObject):
    def __init__(self, form: Any, room: Any) -> None:
        super().__init__(form)
        self.form, self.room = form, room
        self.fit_soon = single_shot(self, 0, self._fit)
        self.fit_soon.start()

    def eventFilter(self, _watched: Any, event: Any) -> bool:
        if event.type() in (QtCore.QEvent.Resize, QtCore.QEvent.Show):
            self.fit_soon.start()
        return False

    def _fit(self) -> None:
        top = self.form.mapTo(self.room.widget(), QtCore.QPoint(0, 0)).y()
        height = self.room.viewport().height() - top - _TASK_BOX_MARGIN
        self.form.setFixedHeight(max(height, _LEAST_HEIGHT))


def _ancestor(widget: Any, kind: type) -> Any:
    widget = widget.parentWidget()
    while widget is not None and not isinstance(widget, kind):
        widget = widget.parentWidget()
    return widget
