"""Asking the user for a file or a folder. A Cancel raises `CancelledError`."""

import re
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtGui

from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.preferences import PARAMETERS
from freecad_retwall.model.errors import CancelledError
from freecad_retwall.model.language import say


def file_name(obj: Any) -> str:
    """The object's label, without what some system refuses in a file's name."""
    return re.sub(r'[<>:"/\\|?*\x00-\x1f]', "-", obj.Label).strip(" .")[:120] or str(obj.Name)


def file_to_open(title: str, kind: str, *suffixes: str) -> str:
    """The path of an existing file. `kind` names the filter for these suffixes."""
    dialog = _file_dialog(title, kind, suffixes)
    dialog.setFileMode(QtGui.QFileDialog.ExistingFile)
    return _chosen(dialog)


def file_to_save(title: str, kind: str, name: str, suffix: str) -> str:
    """A path that may exist, offered as `name.suffix` beside the document or the last file."""
    dialog = _file_dialog(title, kind, (suffix,))
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(f"{name}.{suffix}")
    return _chosen(dialog)


def folder_to_fill(title: str) -> str:
    """The path of an existing folder."""
    dialog = _file_dialog(title, "", ())
    dialog.setFileMode(QtGui.QFileDialog.Directory)
    dialog.setOption(QtGui.QFileDialog.ShowDirsOnly)
    return _chosen(dialog)


def _file_dialog(title: str, kind: str, suffixes: tuple[str, ...]) -> Any:
    saved = getattr(FreeCAD.ActiveDocument, "FileName", "")
    last = FreeCAD.ParamGet(PARAMETERS).GetString("Folder", str(Path.home()))
    folder = str(Path(saved).parent) if saved else last
    dialog = QtGui.QFileDialog(FreeCADGui.getMainWindow(), shown(title), folder)
    if suffixes:
        patterns = " ".join(f"*.{suffix}" for suffix in suffixes)
        dialog.setNameFilters([f"{shown(kind)} ({patterns})", f"{shown(say('All files'))} (*)"])
    return dialog


def _chosen(dialog: Any) -> str:
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()  # PySide6, PySide2
    dialog.deleteLater()
    if not accepted:
        raise CancelledError
    path = Path(dialog.selectedFiles()[0])
    FreeCAD.ParamGet(PARAMETERS).SetString("Folder", str(path if path.is_dir() else path.parent))
    return str(path)
