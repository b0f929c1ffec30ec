"""The design code, and each of its factors beside the user's own value."""

import dataclasses
from typing import Any

from PySide import QtCore, QtGui

from freecad_retwall.codes.registry import design_code
from freecad_retwall.gui.inputs.paths import child, is_within, steps_of
from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.widgets.binding import Binding
from freecad_retwall.gui.widgets.elements import ComboBox, Notice, button, column, label, row, tip
from freecad_retwall.gui.widgets.forms import Form, heading
from freecad_retwall.gui.widgets.rows_editor import located
from freecad_retwall.model.design_code import CodeChoice, Factors
from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.validation import normalised

_FACTORS = {field.key: field for field in fields_of(Factors) if field.key != "name"}


class CodeForm(QtGui.QWidget):
    def __init__(self, binding: Binding, path: str) -> None:
        super().__init__()
        fields = {field.key: field for field in fields_of(CodeChoice)}
        own = dataclasses.replace(fields.pop("factors"), label=say("Partial factors"))
        self.form = Form(binding, list(fields.values()), path)
        self.factors = FactorsEditor(binding, path)
        column(self, self.form, heading(own), self.factors)

    def reveal(self, path: str) -> Any:
        return (self.factors if is_within(path, self.factors.path) else self.form).reveal(path)


class FactorsEditor(QtGui.QWidget):
    """One set at a time. A box that is left empty keeps the code's value."""

    def __init__(self, binding: Binding, code_path: str) -> None:
        super().__init__()
        self.binding, self.code_path, self.path = binding, code_path, child(code_path, "factors")
        self.sets: dict[str, Any] = {}  # the code's own, by name
        self.chooser, self.notice = ComboBox(), Notice()
        self.chooser.setObjectName(f"{self.path} set")
        self.published: dict[str, Any] = {}
        self.boxes: dict[str, Any] = {}
        actions = row(
            button(say("Reset this set"), self._reset, f"{self.path} reset"),
            button(say("Load…"), lambda: binding.requested.emit("load_factors")),
            button(say("Save…"), lambda: binding.requested.emit("save_factors")),
        )
        column(self, self.chooser, actions, self.notice, self._grid())
        self.chooser.activated.connect(self._show_set)
        binding.edited.connect(self._list_sets)
        binding.replaced.connect(self._refresh)
        binding.problems_changed.connect(self._show_problem)
        self._list_sets()
        self._show_problem()

    def reveal(self, path: str) -> Any:
        steps, rows = steps_of(path.removeprefix(self.path)), self._rows()
        if steps and isinstance(steps[0], int) and steps[0] < len(rows):
            self.chooser.setCurrentIndex(self.chooser.findData(self._name_of(rows[steps[0]])))
            self._show_set()
        return self.boxes.get(str(steps[-1]) if steps else "", self.chooser)

    def _grid(self) -> Any:
        grid = QtGui.QGridLayout()
        grid.setColumnStretch(0, 1)
        grid.setHorizontalSpacing(8)
        grid.addWidget(QtGui.QLabel(shown(say("Code"))), 0, 1, QtCore.Qt.AlignRight)
        grid.addWidget(QtGui.QLabel(shown(say("Yours"))), 0, 2)
        for line, (key, field) in enumerate(_FACTORS.items(), 1):
            self.published[key], self.boxes[key] = QtGui.QLabel(), QtGui.QLineEdit()
            self.boxes[key].setObjectName(f"{self.path} {key}")
            self.boxes[key].setToolTip(tip(field.help))
            self.boxes[key].setFixedWidth(64)
            self.boxes[key].textEdited.connect(self._take)
            grid.addWidget(label(field.label), line, 0)
            grid.addWidget(self.published[key], line, 1, QtCore.Qt.AlignRight)
            grid.addWidget(self.boxes[key], line, 2)
        return grid

    def _rows(self) -> list[dict[str, Any]]:
        return self.binding.draft.get(self.path) or []

    def _name_of(self, own: dict[str, Any]) -> str:
        """The code's spelling of the set that a row changes, or the row's if the code has none."""
        name = str(own.get("name", ""))
        return next((known for known in self.sets if normalised(known) == normalised(name)), name)

    def _own(self) -> dict[str, Any]:
        name = self.chooser.currentData()
        return next((own for own in self._rows() if self._name_of(own) == name), {"name": name})

    def _list_sets(self) -> None:
        choice = CodeChoice(**self.binding.draft.get(self.code_path) | {"factors": ()})
        code = design_code(choice, isolated=self.binding.draft.table is SpreadFooting)
        sets = {str(entry.name): entry for entry in code.sets}
        is_new, self.sets = sets != self.sets, sets
        changed, before = [self._name_of(own) for own in self._rows()], self.chooser.currentData()
        self.chooser.clear()
        for name in dict.fromkeys([*sets, *changed]):
            title = sets[name].name if name in sets else say("{set} (not in this code)", set=name)
            if name in sets and name in changed:
                title = say("{set} (changed)", set=title)
            self.chooser.addItem(shown(title), name)
        self.chooser.setCurrentIndex(max(self.chooser.findData(before), 0))
        if is_new or self.chooser.currentData() != before:
            self._show_set()

    def _refresh(self, changed: str) -> None:
        if is_within(self.path, changed):
            self._list_sets()
            self._show_set()

    def _show_set(self, *_: object) -> None:
        published, own = self.sets.get(self.chooser.currentData()), self._own()
        for key, field in _FACTORS.items():
            value = getattr(published, key, None)
            self.published[key].setText(
                "—" if value is None else self.binding.notation.fixed(value)
            )
            self.boxes[key].setText(self.binding.notation.write(field, own.get(key)))

    def _take(self, typed: str) -> None:
        key = next(key for key, box in self.boxes.items() if box is self.sender())
        own = self._own()
        changed = own | {key: self.binding.notation.read(_FACTORS[key], typed)}
        changed = {name: value for name, value in changed.items() if value is not None}
        rows = [changed if entry is own else entry for entry in self._rows()]
        if changed not in rows:
            rows.append(changed)
        self.binding.type_in(self.path, [entry for entry in rows if len(entry) > 1])

    def _reset(self) -> None:
        own = self._own()
        self.binding.replace(self.path, [entry for entry in self._rows() if entry is not own])

    def _show_problem(self) -> None:
        own = [error for error in self.binding.problems if is_within(error.field, self.path)]
        self.notice.tell(located(self.binding, own[0]) if own else "")
