"""Widgets under the Qt that FreeCAD wraps as `PySide`, without its GUI."""

import abc
import importlib.util
import sys
import time
from pathlib import Path

if importlib.util.find_spec("PySide") is None:
    import FreeCAD

    sys.path += [
        str(Path(home) / "Ext") for home in (FreeCAD.getHomePath(), FreeCAD.getResourceDir())
    ]

from PySide import QtCore, QtGui

from freecad_retwall.gui.inputs.notation import Notation
from freecad_retwall.gui.widgets.binding import Binding
from freecad_retwall.gui.widgets.editor import Editor

# On Python 3.13 PySide2 files ABCMeta's methods under `typing`, which then refuses any isinstance
# that meets a protocol, such as those in pytest.approx.
abc.ABCMeta.__subclasscheck__.__module__ = abc.ABCMeta.__instancecheck__.__module__ = "abc"

Qt = QtCore.Qt
APPLICATION = QtGui.QApplication.instance() or QtGui.QApplication(["", "-platform", "offscreen"])


def editor_of(model, notation=None, driven=None):
    editor = Editor(Binding(model, notation or Notation(), driven))
    editor.resize(400, 560)
    editor.show()
    editor.activateWindow()
    settle()
    return editor


def settle():
    APPLICATION.processEvents()
    APPLICATION.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        settle()
        time.sleep(0.002)


def press(key, text="", modifiers=Qt.NoModifier):
    for kind in (QtCore.QEvent.KeyPress, QtCore.QEvent.KeyRelease):
        APPLICATION.sendEvent(
            APPLICATION.focusWidget(), QtGui.QKeyEvent(kind, key, modifiers, text)
        )
    settle()


def type_text(text):
    for letter in text:
        press(ord(letter.upper()), letter)


def enter(editor, path, text):
    editor.reveal(path)
    settle()
    type_text(text) if text else press(Qt.Key_Delete)


def choose(box, data):
    index = box.findData(data)
    assert index >= 0, data
    box.setCurrentIndex(index)
    box.activated[int].emit(index)
    settle()


def named(parent, name):
    (widget,) = [w for w in parent.findChildren(QtGui.QWidget, name) if w.isVisible()]
    return widget
