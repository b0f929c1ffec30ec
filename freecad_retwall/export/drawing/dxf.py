"""Sheets as DXF R2010."""

import os
from collections.abc import Sequence
from importlib.util import find_spec

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.export.drawing.primitives import Sheet
from freecad_retwall.export.drawing.sheets import sheets_of
from freecad_retwall.model.errors import MissingPackageError
from freecad_retwall.model.safe_writing import replacing


def write_dxf(
    result: Result, path: str | os.PathLike[str], sheets: Sequence[Sheet] | None = None
) -> None:
    """Every sheet in model space, full size in metres, and again as a layout to print."""
    if find_spec("ezdxf") is None:
        raise MissingPackageError("ezdxf")
    from freecad_retwall.export.drawing.dxf_document import document_of

    document = document_of(sheets or sheets_of(result), result.model.project.language)
    with replacing(path) as draft:
        document.saveas(draft)
