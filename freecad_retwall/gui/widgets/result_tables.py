"""A result's tables, plots and steps, one at a time."""

import textwrap
from typing import Any

from PySide import QtCore, QtGui

from freecad_retwall.analysis.core.result import Result, SectionResult
from freecad_retwall.analysis.core.tables import Plot, ResultTable
from freecad_retwall.export.drawing import plot_figure
from freecad_retwall.gui.inputs.notation import Notation
from freecad_retwall.gui.locale import interface_language, shown
from freecad_retwall.gui.widgets.elements import (
    PROBLEM_INK,
    PROBLEM_PAPER,
    ComboBox,
    button,
    column,
    label,
    row,
)
from freecad_retwall.gui.widgets.picture import Picture
from freecad_retwall.gui.widgets.rows_view import selected_text
from freecad_retwall.gui.widgets.working import values_html
from freecad_retwall.model.language import joined, say
from freecad_retwall.units.formatting import utilisation_text

_WIDEST_COLUMN = 260


class TableView(QtGui.QWidget):
    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self.notation = notation
        self.cells, self.note = QtGui.QTableWidget(), label()
        self.cells.setEditTriggers(QtGui.QAbstractItemView.NoEditTriggers)
        self.cells.verticalHeader().hide()
        self.cells.horizontalHeader().setMaximumSectionSize(_WIDEST_COLUMN)
        self.cells.horizontalHeader().setHighlightSections(False)
        self.cells.setHorizontalScrollMode(QtGui.QAbstractItemView.ScrollPerPixel)
        self.buttons = row(None, button(say("Copy"), self.copy, "copy"))
        column(self, self.cells, self.note, self.buttons)

    def show_table(self, table: ResultTable, *, of_utilisations: bool = False) -> None:
        self.cells.clear()
        self.cells.setColumnCount(len(table.columns))
        self.cells.setRowCount(len(table.shown_rows))
        self.cells.setHorizontalHeaderLabels(
            [
                "\n".join(
                    [*textwrap.wrap(shown(entry.label), 14), entry.quantity.unit.symbol]
                ).strip()
                for entry in table.columns
            ]
        )
        for line, values in enumerate(table.shown_rows):
            for place, (entry, value) in enumerate(zip(table.columns, values, strict=True)):
                if value is None or isinstance(value, str):
                    cell = QtGui.QTableWidgetItem(shown(value or ""))
                else:
                    cell = QtGui.QTableWidgetItem(self.notation.fixed(value, entry.places))
                    if of_utilisations:
                        self._mark(cell, value)
                    alignment = QtCore.Qt.AlignRight | QtCore.Qt.AlignVCenter
                    cell.setData(QtCore.Qt.TextAlignmentRole, int(alignment))
                self.cells.setItem(line, place, cell)
        self.cells.resizeColumnsToContents()
        self.cells.resizeRowsToContents()
        self.note.setText(shown(table.note))

    def _mark(self, cell: Any, utilisation: float) -> None:
        cell.setText(self.notation.marked(utilisation_text(utilisation)))
        if utilisation > 1:
            cell.setText(f"✘ {cell.text()}")
            cell.setBackground(QtGui.QColor(PROBLEM_PAPER))
            cell.setForeground(QtGui.QColor(PROBLEM_INK))

    def copy(self) -> None:
        """With its headings, for a spreadsheet."""
        headings = map(self.cells.horizontalHeaderItem, range(self.cells.columnCount()))
        head = "\t".join(heading.text().replace("\n", " ") for heading in headings)
        self.cells.selectAll()
        QtGui.QApplication.clipboard().setText(f"{head}\n{selected_text(self.cells)}")
        self.cells.clearSelection()


class ResultTables(QtGui.QWidget):
    enlarge_pressed = QtCore.Signal(object)  # with the table

    def __init__(self, notation: Notation) -> None:
        super().__init__()
        self.notation = notation
        self.entries: list[ResultTable | Plot | str] = []  # a string is rich text
        self.chooser = ComboBox()
        self.table, self.picture, self.steps = TableView(notation), Picture(), QtGui.QTextBrowser()
        self.stack = QtGui.QStackedWidget()
        for page in (self.table, self.picture, self.steps):
            self.stack.addWidget(page)
        self.table.buttons.addWidget(button(say("Enlarge"), self._enlarge, "enlarge"))
        column(self, self.chooser, self.stack, margin=3)
        self.chooser.currentIndexChanged.connect(self._show_entry)
        self.picture.resized.connect(self._show_entry)

    def show_section(self, result: Result, section: SectionResult) -> None:
        findings = result.notes + section.findings
        entries: list[tuple[str, Any]] = [(e.title, e) for e in findings.tables]
        entries += [(say("Plot: {title}", title=e.title), e) for e in findings.plots]
        actions = "".join(
            values_html(joined([cut.label, cut.combination]), cut.values, self.notation)
            for cut in section.actions.values()
        )
        if actions:
            entries.append((say("Actions"), actions))
        if section.seismic:
            title = say("Seismic action")
            entries.append((title, values_html(title, section.seismic, self.notation)))
        before = self.chooser.currentText()
        self.entries = [entry for _, entry in entries]
        self.chooser.blockSignals(True)
        self.chooser.clear()
        self.chooser.addItems([shown(title) for title, _ in entries])
        self.chooser.setCurrentText(before)
        self.chooser.blockSignals(False)
        self.stack.setVisible(bool(entries))
        self._show_entry()

    def _enlarge(self) -> None:
        self.enlarge_pressed.emit(self.entries[self.chooser.currentIndex()])

    def _show_entry(self, *_: object) -> None:
        if not self.entries:
            return
        entry = self.entries[self.chooser.currentIndex()]
        if isinstance(entry, ResultTable):
            self.table.show_table(entry)
            self.stack.setCurrentWidget(self.table)
        elif isinstance(entry, Plot):
            width, height = self.picture.room()
            size = (width, min(height, width * 1.1))
            self.picture.show_figure(plot_figure(entry, interface_language(), size))
            self.stack.setCurrentWidget(self.picture)
        else:
            self.steps.setHtml(entry)
            self.stack.setCurrentWidget(self.steps)
