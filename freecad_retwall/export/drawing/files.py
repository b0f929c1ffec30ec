"""Sheets as DXF or PDF, and a sheet or a figure as PNG. Each loads its package when called."""

import io
import os
from collections.abc import Sequence
from importlib.util import find_spec

from freecad_retwall import __version__
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.export.drawing.lettering import one_line
from freecad_retwall.export.drawing.primitives import Figure, Sheet
from freecad_retwall.export.drawing.sheets import sheets_of
from freecad_retwall.model.errors import MissingPackageError
from freecad_retwall.model.safe_writing import replacing


def write_dxf(
    result: Result, path: str | os.PathLike[str], sheets: Sequence[Sheet] | None = None
) -> None:
    """Every sheet in model space, full size in metres, and again as a layout to print."""
    _require("ezdxf")
    from freecad_retwall.export.drawing.dxf_document import document_of

    document = document_of(sheets or sheets_of(result), result.model.project.language)
    with replacing(path) as draft:
        document.saveas(draft)


def write_pdf(
    result: Result, path: str | os.PathLike[str], sheets: Sequence[Sheet] | None = None
) -> None:
    """One page for each sheet, true to scale, with text that can be searched."""
    _require("matplotlib")
    from freecad_retwall.export.drawing.painting import paint_pdf

    metadata = {
        "Title": one_line(result.model.title),
        "Author": one_line(result.model.project.engineer),
        "Creator": f"RetWall {__version__}",
    }
    with replacing(path) as draft, draft.open("wb") as stream:
        paint_pdf(sheets or sheets_of(result), stream, metadata)


def png_of(drawing: Sheet | Figure, dpi: float = 200) -> bytes:
    """The bytes of a picture on white, true to size at so many dots to the inch."""
    _require("matplotlib")
    from freecad_retwall.export.drawing.painting import paint_png

    stream = io.BytesIO()
    paint_png(drawing, stream, dpi)
    return stream.getvalue()


def _require(package: str) -> None:
    if find_spec(package) is None:
        raise MissingPackageError(package)
