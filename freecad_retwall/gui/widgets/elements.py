"""Small widgets and colours that read well in light and dark themes."""

import html
from collections.abc import Callable
from typing import Any

from PySide import QtCore, QtGui

from freecad_retwall.gui.locale import shown

PASS, FAIL, WAITING = "#2e7d32", "#c62828", "#8a6d00"  # all carry white text
ACCENT = "#3465a4"  # and so does this
PROBLEM_PAPER, PROBLEM_INK = "#fde3e1", "#8c1410"
_COMPACT = "QToolButton { padding: 1px 3px; margin: 0; }"  # themes pad them generously


def label(phrase: str = "") -> Any:
    """Wraps, and never reads a user's text as markup."""
    widget = QtGui.QLabel(shown(phrase))
    widget.setTextFormat(QtCore.Qt.PlainText)
    widget.setWordWrap(True)
    return widget


def hint(phrase: str = "") -> Any:
    """A label in italics."""
    widget = label(phrase)
    widget.setStyleSheet("QLabel { font-style: italic; }")
    return widget


def tip(phrase: str) -> str:
    """A tooltip that wraps, and never reads a user's text as markup."""
    return f"<p>{html.escape(shown(phrase))}</p>"


def button(phrase: str, action: Callable[[], object] | None, name: str = "") -> Any:
    """A compact one, which tests and scripts find by its `name`."""
    widget = QtGui.QToolButton()
    widget.setText(shown(phrase))
    widget.setObjectName(name)
    widget.setStyleSheet(_COMPACT)
    widget.setSizePolicy(QtGui.QSizePolicy.Preferred, QtGui.QSizePolicy.Fixed)
    if action:
        widget.clicked.connect(lambda *_: action())
    return widget


def column(parent: Any, *entries: Any, margin: int = 0, growing: Any = None) -> Any:
    """Lay widgets and layouts out down `parent`. None, or the one `growing`, takes spare room."""
    return _filled(QtGui.QVBoxLayout(parent), entries, margin, growing)


def row(*entries: Any, growing: Any = None) -> Any:
    """As `column`, but side by side and in a layout that has yet to be placed."""
    return _filled(QtGui.QHBoxLayout(), entries, 0, growing)


def _filled(layout: Any, entries: tuple[Any, ...], margin: int, growing: Any) -> Any:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(3)
    for entry in entries:
        if entry is None:
            layout.addStretch()
        elif isinstance(entry, QtGui.QLayout):
            layout.addLayout(entry)
        else:
            layout.addWidget(entry, int(entry is growing))
    return layout


def single_shot(parent: Any, milliseconds: int, action: Callable[[], object]) -> Any:
    """A timer that runs `action` once, however often it is started meanwhile."""
    timer = QtCore.QTimer(parent)
    timer.setSingleShot(True)
    timer.setInterval(milliseconds)
    timer.timeout.connect(action)
    return timer


def discard(widget: Any) -> None:
    """Hide a widget now and delete it later, since one of its slots may be running."""
    widget.hide()
    widget.deleteLater()


class Notice(QtGui.QLabel):
    """A problem in words, in its own colours. It takes no room while there is none."""

    clicked = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(QtCore.Qt.PlainText)
        self.setWordWrap(True)
        self.setStyleSheet(
            f"QLabel {{ background: {PROBLEM_PAPER}; color: {PROBLEM_INK}; padding: 3px; }}"
        )
        self.hide()

    def tell(self, phrase: str) -> None:
        """Show a phrase, or vanish for an empty one."""
        self.setText(shown(phrase))
        self.setVisible(bool(phrase))

    def mousePressEvent(self, _event: Any) -> None:
        """Any button counts as a click."""
        self.clicked.emit()


class ComboBox(QtGui.QComboBox):
    """Scrolling a page must not change a choice that passes under the pointer."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(QtCore.Qt.StrongFocus)
        self.setSizeAdjustPolicy(QtGui.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)

    def showPopup(self) -> None:
        """The list is as wide as its entries, however narrow the box."""
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 700))
        super().showPopup()

    def wheelEvent(self, event: Any) -> None:
        """Pass the wheel on to the page."""
        event.ignore()


class Fold(QtGui.QWidget):
    """Content that is built when it is first opened."""

    def __init__(self, build: Callable[[], Any]) -> None:
        super().__init__()
        self._build = build
        self.content: Any = None
        self.handle = QtGui.QToolButton()
        self.handle.setCheckable(True)
        self.handle.setStyleSheet(_COMPACT)
        self.handle.setAutoRaise(True)
        self.handle.setArrowType(QtCore.Qt.RightArrow)
        self.handle.setIconSize(QtCore.QSize(10, 10))
        self.handle.setToolButtonStyle(QtCore.Qt.ToolButtonTextBesideIcon)
        self.handle.toggled.connect(self._show_content)
        column(self, row(self.handle, None))

    def opened(self) -> Any:
        """Unfold it, and give its content."""
        self.handle.setChecked(True)
        return self.content

    def rebuild(self) -> None:
        """Drop the content, and build it again now if the fold is open."""
        if self.content is not None:
            discard(self.content)
        self.content = None
        self._show_content(self.handle.isChecked())

    def _show_content(self, is_open: bool) -> None:
        self.handle.setArrowType(QtCore.Qt.DownArrow if is_open else QtCore.Qt.RightArrow)
        if is_open and self.content is None:
            self.content = self._build()
            self.layout().addWidget(self.content)
        if self.content is not None:
            self.content.setVisible(is_open)
