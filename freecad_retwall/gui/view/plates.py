"""Labels and the legend as small pictures: dark text on a light plate reads on any background."""

import html
import re
from collections.abc import Sequence
from typing import Any

import FreeCADGui
from pivy import coin
from PySide import QtCore, QtGui

from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.view import palette
from freecad_retwall.gui.view.nodes import Heading, Label, LegendRow

_LETTERS = 12  # pixels
_ROW = 16
_MARGIN = 8
_MARK = 22
_WIDEST = 270


def label_plate(label: Label) -> Any:
    """A QImage of the symbol and the figure, framed in the label's colour."""
    text = _text(f"{_symbol(label.symbol, label.colour)}&nbsp; {html.escape(shown(label.text))}")
    image, painter = _plate(text.idealWidth() + 10, _ROW + 3, label.colour)
    _write(painter, text, 5, 2)
    painter.end()
    return image


def legend_plate(headings: Sequence[Heading], rows: Sequence[LegendRow]) -> Any:
    """A QImage of the headings above the rows, just large enough for them."""
    titles = [
        _text(f'<b style="color:{_code(colour)}">{html.escape(shown(title))}</b>', _WIDEST)
        for title, colour in headings
    ]
    symbols = [_text(_symbol(row.symbol, row.colour)) for row in rows]
    indent = _MARK + 10 + max((symbol.idealWidth() for symbol in symbols), default=0)
    lines = [
        (row, _text(html.escape(_short(shown(row.text)))), indent if row.mark else 0)
        for row in rows
    ]
    widths = [title.idealWidth() for title in titles]
    widths += [start + text.idealWidth() for _, text, start in lines]
    height = sum(title.size().height() + 2 for title in titles) + _ROW * len(rows)
    image, painter = _plate(max(widths) + 2 * _MARGIN, height + 2 * _MARGIN, palette.INK)
    top = float(_MARGIN)
    for title in titles:
        _write(painter, title, _MARGIN, top)
        top += title.size().height() + 2
    for (row, text, start), symbol in zip(lines, symbols, strict=True):
        _mark(painter, row, top + _ROW / 2)
        _write(painter, symbol, _MARGIN + _MARK + 5, top)
        _write(painter, text, _MARGIN + start, top)
        top += _ROW
    painter.end()
    return image


def pixel_ratio() -> float:
    """The screen's pixels to one of Qt's: 2 on a dense display."""
    return float(FreeCADGui.getMainWindow().devicePixelRatioF())


def image_node(image: Any) -> Any:
    """Coin's rows run upward."""
    rgba = image.convertToFormat(QtGui.QImage.Format_RGBA8888).mirrored()
    node = coin.SoImage()
    node.image.setValue(coin.SbVec2s(rgba.width(), rgba.height()), 4, bytes(rgba.constBits()))
    return node


def _plate(width: float, height: float, edge: palette.Colour) -> tuple[Any, Any]:
    ratio = pixel_ratio()
    size = (round(width * ratio), round(height * ratio))
    image = QtGui.QImage(*size, QtGui.QImage.Format_ARGB32_Premultiplied)
    image.fill(QtGui.QColor(255, 255, 255))
    painter = QtGui.QPainter(image)
    painter.setPen(QtGui.QPen(QtGui.QColor(_code(edge)), 1))
    painter.drawRect(0, 0, size[0] - 1, size[1] - 1)
    painter.setRenderHint(QtGui.QPainter.Antialiasing)
    painter.scale(ratio, ratio)
    return image, painter


def _mark(painter: Any, row: LegendRow, level: float) -> None:
    colour, left, right = QtGui.QColor(_code(row.colour)), _MARGIN, _MARGIN + _MARK
    pen = QtGui.QPen(colour, 2)
    if row.mark == "dashes":
        pen.setDashPattern([2, 2])
    painter.setPen(pen)
    if row.mark in ("area", "solid"):
        painter.setPen(QtGui.QPen(colour, 1))
        colour.setAlphaF(0.3 if row.mark == "area" else 1.0)
        painter.setBrush(colour)
        painter.drawRect(QtCore.QRectF(left, level - 5, _MARK, 10))
    elif row.mark:
        painter.drawLine(QtCore.QPointF(left, level), QtCore.QPointF(right - 1, level))
    if row.mark == "arrow":
        head = ((right - 1, level), (right - 7, level - 2.5), (right - 7, level + 2.5))
        painter.setBrush(colour)
        painter.drawPolygon(QtGui.QPolygonF([QtCore.QPointF(*corner) for corner in head]))


def _text(markup: str, widest: float = -1) -> Any:
    document, font = QtGui.QTextDocument(), QtGui.QFont(QtGui.QApplication.font())
    font.setPixelSize(_LETTERS)
    document.setDefaultFont(font)
    document.setDocumentMargin(0)
    document.setHtml(f'<span style="color:{_code(palette.INK)}">{markup}</span>')
    document.setTextWidth(widest)
    return document


def _write(painter: Any, text: Any, left: float, top: float) -> None:
    painter.save()
    painter.translate(left, top)
    text.drawContents(painter)
    painter.restore()


def _symbol(symbol: str, colour: palette.Colour) -> str:
    marked = re.sub(r"_(\S+)", r"<sub>\1</sub>", html.escape(shown(symbol)))
    return f'<b style="color:{_code(colour)}">{marked}</b>'


def _short(text: str) -> str:
    return text[:1].upper() + (text[1:] if len(text) <= 48 else text[1:47] + "…")


def _code(colour: palette.Colour) -> str:
    return "#" + "".join(f"{round(share * 255):02x}" for share in colour)
