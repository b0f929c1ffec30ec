"""The legend, in the view's top left corner. A narrow view gets its headings alone."""

from collections.abc import Sequence

from pivy import coin

from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.gui.view import nodes, plates
from freecad_retwall.gui.view.label_layout import Box
from freecad_retwall.gui.view.nodes import Heading, LegendRow

_CORNER = 0.985  # in shares of half the view
_NARROW = 800  # pixels


class Legend:
    """One object's, as a picture under `node`, whose `size` is in pixels."""

    def __init__(self) -> None:
        self.node = coin.SoSeparator()
        self.size: Point = (0.0, 0.0)
        self._headings: Sequence[Heading] = ()
        self._rows: Sequence[LegendRow] = ()
        self._drawn_as: tuple[bool, bool] | None = None

    def set_content(self, headings: Sequence[Heading], rows: Sequence[LegendRow]) -> None:
        """Take new content, which is drawn at the next `place`."""
        self._headings, self._rows, self._drawn_as = headings, rows, None
        self.node.removeAllChildren()

    def place(self, screen: Point, is_shown: bool) -> list[Box]:
        """Draw it for this view, if it is not drawn so already, and give the room that it takes."""
        is_narrow = screen[0] < _NARROW * plates.pixel_ratio()
        if self._drawn_as != (is_shown, is_narrow):
            self._drawn_as, self.size = (is_shown, is_narrow), (0.0, 0.0)
            self.node.removeAllChildren()
            if is_shown and self._headings:
                self._draw(() if is_narrow else self._rows)
        left, top = (1 - _CORNER) * screen[0] / 2, (1 + _CORNER) * screen[1] / 2
        width, height = self.size
        return [(left + width / 2, top - height / 2, width, height)] if width else []

    def _draw(self, rows: Sequence[LegendRow]) -> None:
        image = plates.legend_plate(self._headings, rows)
        self.size = (image.width(), image.height())
        picture = plates.image_node(image)
        picture.vertAlignment = coin.SoImage.TOP
        camera, reset = coin.SoOrthographicCamera(), coin.SoResetTransform()
        camera.viewportMapping = coin.SoCamera.LEAVE_ALONE
        camera.nearDistance, camera.farDistance = 0.5, 1.5
        # It has a camera of its own, and must not count when the view is fitted.
        unbounded = coin.SoType.fromName("SoSkipBoundingGroup").createInstance()
        unbounded.mode = 1
        unbounded.addChild(nodes.group(reset, camera, nodes.shift((-_CORNER, _CORNER, 0)), picture))
        self.node.addChild(unbounded)
