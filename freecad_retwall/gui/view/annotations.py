"""Labels in the scene, laid out again whenever the camera has moved."""

import math
from collections.abc import Sequence
from typing import Any

from pivy import coin

from freecad_retwall.geometry.vectors import Point3
from freecad_retwall.gui.view import nodes, plates
from freecad_retwall.gui.view.camera import Projection
from freecad_retwall.gui.view.label_layout import Box, Wish, lay_out
from freecad_retwall.gui.view.nodes import Label

_SMALLEST_SECTION = 120  # pixels: on a smaller one, figures would hide what they measure


class Annotations:
    """One object's labels and their leaders, under `labels_node`."""

    def __init__(self) -> None:
        self.labels_node = coin.SoSeparator()
        self.boxes: list[tuple[Label, Box]] = []  # of the labels on the screen now
        self._plates: dict[Label, tuple[Any, tuple[float, float]]] = {}
        self._labels: Sequence[Label] = ()
        self._strokes: Sequence[tuple[Point3, Point3]] = ()
        self._size = 1.0
        self._laid_out_for: object = None

    def set_labels(
        self, labels: Sequence[Label], strokes: Sequence[tuple[Point3, Point3]], size: float
    ) -> None:
        """`strokes` are kept clear where possible; `size` is the section's, in metres."""
        self._plates = {label: self._plates[label] for label in labels if label in self._plates}
        self._labels, self._strokes, self._size = labels, strokes, size
        self._laid_out_for, self.boxes = None, []
        self.labels_node.removeAllChildren()

    def lay_out(self, projection: Projection, taken: list[Box]) -> None:
        """Keep clear of the boxes that other objects have `taken`, and add ours to them."""
        if (projection.state, taken) != self._laid_out_for:
            self._laid_out_for = projection.state, list(taken)
            self._place_labels(projection, taken)
        taken += [box for _, box in self.boxes]

    def _place_labels(self, projection: Projection, taken: list[Box]) -> None:
        labels = [label for label in self._labels if self._is_legible(label, projection)]
        wishes = [self._wish(label, projection) for label in labels]
        strokes = [(projection.to_screen(a), projection.to_screen(b)) for a, b in self._strokes]
        centres = lay_out(wishes, projection.screen, taken, strokes)
        self.labels_node.removeAllChildren()
        self.boxes, pictures = [], []
        for label, wish, centre in zip(labels, wishes, centres, strict=True):
            if centre:
                point = projection.beside(label.point, centre)
                edge = [
                    min(max(at, middle - size / 2), middle + size / 2)
                    for at, middle, size in zip(wish.point, centre, wish.size, strict=True)
                ]
                leader = [label.point, projection.beside(label.point, (edge[0], edge[1]))]
                self.labels_node.addChild(nodes.lines([leader], label.colour, 1.2))
                pictures.append(nodes.group(nodes.shift(point), self._plate(label)[0]))
                self.boxes.append((label, (*centre, *wish.size)))
        self.labels_node.addChild(nodes.group(*pictures))

    def _is_legible(self, label: Label, projection: Projection) -> bool:
        x, y = projection.to_screen(label.point)
        if not (0 <= x <= projection.screen[0] and 0 <= y <= projection.screen[1]):
            return False
        pixel = math.dist(label.point, projection.beside(label.point, (x + 1, y)))
        return label.is_tag or label.is_always_shown or self._size >= _SMALLEST_SECTION * pixel

    def _wish(self, label: Label, projection: Projection) -> Wish:
        point, size = projection.to_screen(label.point), self._plate(label)[1]
        if label.away_from is None:
            return Wish(point, size, is_tag=label.is_tag)
        other = projection.to_screen(label.away_from)
        return Wish(point, size, (point[0] - other[0], point[1] - other[1]))

    def _plate(self, label: Label) -> tuple[Any, tuple[float, float]]:
        if label not in self._plates:
            image = plates.label_plate(label)
            node = plates.image_node(image)
            node.horAlignment, node.vertAlignment = coin.SoImage.CENTER, coin.SoImage.HALF
            self._plates[label] = nodes.group(node), (image.width(), image.height())
        return self._plates[label]
