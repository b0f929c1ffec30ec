"""The drawing's figures as blocks of the report."""

from collections.abc import Iterator

from freecad_retwall.export import drawing
from freecad_retwall.export.report.content import Figure
from freecad_retwall.model.language import say

# The room on the page, mm.
LARGE = (175.0, 125.0)
TALL = (175.0, 150.0)
MEDIUM = (175.0, 100.0)
WIDE = (160.0, 62.0)
HALF = (83.0, 62.0)


def figure(drawn: drawing.Figure | None) -> Iterator[Figure]:
    """Nothing, where there was nothing to draw."""
    if drawn is not None:
        caption = drawn.title
        if drawn.scale:
            caption = say("{title} (1:{scale:g} on A4)", title=drawn.title, scale=drawn.scale)
        yield Figure(caption, drawn)
