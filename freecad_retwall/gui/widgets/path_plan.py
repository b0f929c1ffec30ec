"""A path in plan, with its direction and a band on the side of the fill."""

from itertools import pairwise
from typing import Any

from PySide import QtCore, QtGui

from freecad_retwall.geometry.paths.alignment import Alignment
from freecad_retwall.gui.locale import shown
from freecad_retwall.gui.widgets.elements import ACCENT
from freecad_retwall.model.language import say
from freecad_retwall.model.path import WallPath

Qt = QtCore.Qt
FILL, _INK = "#e3be78", "#1f2933"
_BAND, _MARGIN, _ARROW = 18, 34, 16  # pixels


class PathPlan(QtGui.QWidget):
    """As FreeCAD's top view has it: x to the right, and y up."""

    def __init__(self, path: WallPath) -> None:
        super().__init__()
        alignment = Alignment(path)
        corners = alignment.facets(alignment.start, alignment.end)
        self.line = QtGui.QPolygonF([QtCore.QPointF(x, -y) for _, (x, y) in corners])
        self.side = "left"
        self.setMinimumSize(320, 240)

    def show_side(self, side: str) -> None:
        """Put the fill on the left or the right of someone who walks along the path."""
        self.side = side
        self.update()

    def paintEvent(self, _event: Any) -> None:
        """On white paper in any theme."""
        painter = QtGui.QPainter(self)
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        painter.fillRect(self.rect(), Qt.white)
        points = self._fitted()
        facets = [QtCore.QLineF(start, end) for start, end in pairwise(points)]
        self._paint_fill(painter, facets)
        painter.setPen(QtGui.QPen(QtGui.QColor(_INK), 3))
        painter.drawPolyline(QtGui.QPolygonF(points))
        self._paint_ends(painter, facets)
        painter.setPen(QtGui.QColor(_INK))
        painter.fillRect(6, self.height() - 18, 22, 12, QtGui.QColor(FILL))
        painter.drawText(34, self.height() - 7, shown(say("Retained side")))
        painter.drawText(6, 15, shown(say("Seen from above, with y up")))
        painter.end()

    def _fitted(self) -> list[Any]:
        box, middle = self.line.boundingRect(), QtCore.QRectF(self.rect()).center()
        metres_to_a_pixel = max(
            box.width() / (self.width() - 2 * _MARGIN), box.height() / (self.height() - 3 * _MARGIN)
        )
        points = (self.line.at(index) for index in range(self.line.size()))
        return [middle + (point - box.center()) / metres_to_a_pixel for point in points]

    def _paint_fill(self, painter: Any, facets: list[Any]) -> None:
        painter.setPen(QtGui.QColor(FILL))
        painter.setBrush(QtGui.QColor(FILL))
        turn = 90 if self.side == "left" else -90
        offsets = [QtCore.QLineF.fromPolar(_BAND, facet.angle() + turn).p2() for facet in facets]
        for facet, offset, before in zip(facets, offsets, [offsets[0], *offsets], strict=False):
            start, end = facet.p1(), facet.p2()
            painter.drawPolygon(QtGui.QPolygonF([start, start + offset, end + offset, end]))
            painter.drawPolygon(QtGui.QPolygonF([start, start + before, start + offset]))

    def _paint_ends(self, painter: Any, facets: list[Any]) -> None:
        painter.setPen(QtGui.QColor(ACCENT))
        painter.setBrush(QtGui.QColor(ACCENT))
        painter.drawEllipse(facets[0].p1(), 4.0, 4.0)
        tip, heading = facets[-1].p2(), facets[-1].angle()
        barbs = [tip - QtCore.QLineF.fromPolar(_ARROW, heading + turn).p2() for turn in (-25, 25)]
        painter.drawPolygon(QtGui.QPolygonF([tip, *barbs]))
