"""A figure of the 2D drawing on screen: the live section, a plot or an example."""

from typing import Any

from PySide import QtCore, QtGui, QtSvg

from freecad_retwall.export.drawing import svg_of

_PIXELS_PER_MILLIMETRE = 4.4  # at which the drawing's text is as large as the interface's
_DARK_PAPER = "#26292d"  # some themes are a middle grey, on which no ink reads well


class Picture(QtGui.QWidget):
    """Fits a figure to its own size, and says which input's dimension was clicked."""

    input_clicked = QtCore.Signal(str)
    resized = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self.figure: Any = None
        self.highlight = ""
        self.faded = self.dark = False
        self.renderer: Any = None
        self.setMinimumSize(200, 170)

    def room(self) -> tuple[float, float]:
        """In the drawing's millimetres."""
        return (
            max(self.width() / _PIXELS_PER_MILLIMETRE, 70.0),
            max(self.height() / _PIXELS_PER_MILLIMETRE, 55.0),
        )

    def show_figure(self, figure: Any) -> None:
        """In place of the last one, and not faded."""
        self.figure, self.faded, self.renderer = figure, False, None
        self.update()

    def show_input(self, path: str) -> None:
        """Highlight the dimension of the input at this path."""
        self.highlight, self.renderer = path, None
        self.update()

    def fade(self) -> None:
        """The figure no longer matches the inputs."""
        self.faded = True
        self.update()

    def paintEvent(self, _event: Any) -> None:
        """Paint the figure on its paper. Its SVG is parsed again only after a change."""
        if self.figure is None:
            return
        if self.renderer is None:
            svg = svg_of(self.figure, highlight=self.highlight, dark=self.dark)
            self.renderer = renderer_of(svg)
        painter = QtGui.QPainter(self)
        painter.fillRect(self.rect(), QtGui.QColor(_DARK_PAPER if self.dark else "white"))
        painter.setOpacity(0.3 if self.faded else 1.0)
        self.renderer.render(painter, fitted(self.figure, QtCore.QRectF(self.rect())))
        painter.end()

    def showEvent(self, _event: Any) -> None:
        """Choose dark or light paper by the theme, which is known only once it is shown."""
        probe = QtGui.QLabel(self)  # a style sheet colours the text of labels, not the palette
        probe.ensurePolished()
        ink = probe.palette().color(QtGui.QPalette.WindowText)
        probe.setParent(None)
        self.dark, self.renderer = ink.lightness() > 128, None

    def resizeEvent(self, _event: Any) -> None:
        """Ask its owner for a figure that suits the new room."""
        self.resized.emit()

    def mousePressEvent(self, event: Any) -> None:
        """Announce the input whose dimension is under the pointer, if any."""
        if self.figure is None:
            return
        frame = fitted(self.figure, QtCore.QRectF(self.rect()))
        point = event.position() if hasattr(event, "position") else event.localPos()  # Qt 6, Qt 5
        across, down = point.x() - frame.x(), point.y() - frame.y()
        if path := self.figure.input_at(across / frame.width(), down / frame.height()):
            self.input_clicked.emit(path)


def renderer_of(svg: str) -> Any:
    """Qt's painter for the text of an SVG."""
    return QtSvg.QSvgRenderer(QtCore.QByteArray(svg.encode()))


def fitted(figure: Any, room: Any) -> Any:
    """The largest rectangle of the figure's shape in the middle of `room`, in pixels."""
    scale = min(room.width() / figure.width, room.height() / figure.height)
    frame = QtCore.QRectF(0, 0, figure.width * scale, figure.height * scale)
    frame.moveCenter(room.center())
    return frame
