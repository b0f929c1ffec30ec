"""How a command speaks to the user: errors, questions and progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from freecad_retwall.document.user_folders import package_folder
from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.packages import install_for_freecad
from freecad_retwall.gui.widgets.dialogs import Dialog
from freecad_retwall.gui.widgets.elements import label
from freecad_retwall.model.errors import CancelledError, MissingPackageError, RetWallError
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.notices import notices_to

_MILLISECONDS_BEFORE_PROGRESS = 400


@contextmanager
def reporting_errors() -> Iterator[None]:
    """What the user can mend becomes one message, without a traceback. So do any notices."""
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            yield
    except CancelledError as error:
        announce(error.message)
    except MissingPackageError as error:
        with reporting_errors():
            if offer_install([error.package]):
                tell(say("{package} is installed. Run the command again.", package=error.package))
    except RetWallError as error:
        tell(error.message)
    except OSError as error:
        tell(say("{file}: {problem}", file=error.filename or "", problem=error.strerror or error))
    if notices:
        tell(joined(list(dict.fromkeys(notices)), "\n\n"))


def announce(phrase: str) -> None:
    """In the status bar and the report view, with nothing to click."""
    FreeCAD.Console.PrintMessage(f"RetWall: {shown(phrase)}\n")
    FreeCADGui.getMainWindow().statusBar().showMessage(shown(phrase), 15_000)


def tell(phrase: str) -> None:
    """In a dialog that the user must close."""
    ask(phrase, "")


def ask(phrase: str, action: str, leave: str = "") -> bool:
    """Whether the user chose `action`. `leave` names the other button, if not Cancel or Close."""
    message = label(phrase)
    message.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    message.setMinimumWidth(440)
    return Dialog(FreeCADGui.getMainWindow(), "RetWall", action, message, leave=leave).ask()


@contextmanager
def busy() -> Iterator[None]:
    """Show the busy cursor until the block ends."""
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.BusyCursor)
    try:
        yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()


@contextmanager
def progress(phrase: str, *, cancellable: bool = True) -> Iterator[Callable[[int, int], None]]:
    """Gives a callback of (done, total), which raises `CancelledError` after a Cancel."""
    dialog = QtGui.QProgressDialog(FreeCADGui.getMainWindow())
    dialog.setWindowTitle("RetWall")
    dialog.setLabel(label(phrase))
    dialog.setCancelButtonText(shown(say("Cancel")) if cancellable else "")
    dialog.setWindowModality(QtCore.Qt.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.setMinimumWidth(380)
    dialog.setMinimumDuration(_MILLISECONDS_BEFORE_PROGRESS)
    dialog.setValue(0)

    def report(done: int, total: int) -> None:
        dialog.setMaximum(total)
        dialog.setValue(done)
        # Until the dialog is up, nothing would keep a click from starting another command.
        clicks = QtCore.QEventLoop.AllEvents
        no_clicks = QtCore.QEventLoop.ExcludeUserInputEvents
        QtGui.QApplication.processEvents(clicks if dialog.isVisible() else no_clicks)
        if cancellable and dialog.wasCanceled():
            raise CancelledError

    try:
        with busy():
            yield report
    finally:
        dialog.reset()
        dialog.hide()
        dialog.deleteLater()


def offer_install(packages: list[str], leave: str = "") -> bool:
    """Ask once for all of them, and install them. False if the user chose `leave`, or Cancel."""
    if not packages:
        return True
    names = ", ".join(packages)
    question = say(
        "This command needs Python packages that FreeCAD lacks: {packages}.\n\n"
        "Download them with pip into {folder}? FreeCAD's own packages stay as they are.",
        packages=names,
        folder=package_folder(),
    )
    if not ask(question, say("Install"), leave):
        return False
    with progress(say("Installing {package}…", package=names)) as report:
        install_for_freecad(packages, lambda: report(0, 0))
    return True
