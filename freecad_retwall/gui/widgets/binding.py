"""What the widgets of one editor share: the draft, the notation and the current problems."""

from collections.abc import Mapping, Sequence

from PySide import QtCore, QtGui

from freecad_retwall.gui.inputs.draft import Draft
from freecad_retwall.gui.inputs.notation import Notation
from freecad_retwall.gui.inputs.paths import is_within, label_of
from freecad_retwall.gui.widgets.elements import Notice
from freecad_retwall.model.errors import InputError, RetWallError
from freecad_retwall.model.fields import Table
from freecad_retwall.model.mapping import to_mapping


class Binding(QtCore.QObject):
    """Every edit goes through it, and its signals tell the other widgets."""

    edited = QtCore.Signal()  # `model` is new, or None
    replaced = QtCore.Signal(str)  # the values under this path changed, and not by typing
    typed = QtCore.Signal(str)  # a path, before the draft is read
    problems_changed = QtCore.Signal()
    focused = QtCore.Signal(str)
    requested = QtCore.Signal(str)  # the name of an action that needs more than widgets

    def __init__(
        self, start: Table | Draft, notation: Notation, driven: Mapping[str, str] | None = None
    ) -> None:
        """`driven` says, by path, what sets an input that cannot be typed: an expression, say."""
        super().__init__()
        self.draft = start if isinstance(start, Draft) else Draft(type(start), to_mapping(start))
        self.notation = notation
        self.driven = driven or {}
        self.model, self.problems = self.draft.read()  # the model is None while there is a problem

    def type_in(self, path: str, value: object) -> None:
        """From the widget that shows `path`, which needs no refresh."""
        self.draft.set(path, value)
        self.typed.emit(path)
        self._read()

    def replace(self, path: str, value: object, *, complete: bool = False) -> None:
        """Set a value and refresh its widgets. `complete` fills in what it then lacks."""
        self.draft.set(path, value)
        if complete:
            self.draft.complete(path)
        self.replaced.emit(path)
        self._read()

    def report(self, errors: Sequence[RetWallError]) -> None:
        """Make these the problems that are shown, in place of the earlier ones."""
        if errors or self.problems:
            self.problems = [
                e if isinstance(e, InputError) else InputError("", e.message) for e in errors
            ]
            self.problems_changed.emit()

    def problem_at(self, path: str) -> str:
        """The problem of exactly this input, or ""."""
        return next((error.problem for error in self.problems if error.field == path), "")

    def problem_under(self, path: str) -> str:
        """The first problem of this input or of any inside it, with its place in words, or ""."""
        for error in self.problems:
            if is_within(error.field, path):
                place = label_of(self.draft.table, error.field)
                return InputError(place, error.problem).message if place else error.message
        return ""

    def driver_of(self, path: str) -> str:
        """What sets this input or a table around it, or "" if it can be typed."""
        return next((why for parent, why in self.driven.items() if is_within(path, parent)), "")

    def driver_under(self, path: str) -> str:
        """What sets this input or any inside it, or ""."""
        return next((why for inner, why in self.driven.items() if is_within(inner, path)), "")

    def _read(self) -> None:
        self.model, problems = self.draft.read()
        self.report(problems)
        self.edited.emit()


class BoundWidget(QtGui.QWidget):
    """Shows the input at `path`, and its problem. A subclass fills itself in `_refresh`."""

    def __init__(self, binding: Binding, path: str) -> None:
        super().__init__()
        self.binding, self.path, self.notice = binding, path, Notice()

    def _follow(self) -> None:
        """Once it is built: refresh now, and whenever values are replaced or problems change."""
        self.binding.replaced.connect(self._heed)
        self.binding.problems_changed.connect(self._show_problem)
        self._refresh()
        self._show_problem()

    def _heed(self, changed: str) -> None:
        if is_within(self.path, changed):
            self._refresh()

    def _show_problem(self) -> None:
        self.notice.tell(self.binding.problem_at(self.path))
