"""Every file that leaves the office, written side by side."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.model.errors import RetWallError, cannot_write


def write_deliverables(
    result: Result, folder: Path, name: str, *, docx: bool = False, **ifc_options: Any
) -> Iterator[tuple[Path, RetWallError | None]]:
    """Write NAME.ifc, .dxf, .pdf, .html and -bars.csv, and yield each with any error.

    One export that fails, or lacks its package, does not stop the others.
    """
    from freecad_retwall.export.bar_schedule import write_bar_schedule
    from freecad_retwall.export.drawing import sheets_of, write_dxf, write_pdf
    from freecad_retwall.export.ifc.writing import write_ifc
    from freecad_retwall.export.report.docx_report import write_docx
    from freecad_retwall.export.report.html_report import write_html

    make_folder(folder)
    sheets = cache(lambda: sheets_of(result))
    writers: dict[str, Callable[[Path], None]] = {
        ".ifc": lambda path: write_ifc(result, path, **ifc_options),
        ".dxf": lambda path: write_dxf(result, path, sheets()),
        ".pdf": lambda path: write_pdf(result, path, sheets()),
        ".html": lambda path: write_html(result, path),
        "-bars.csv": lambda path: write_bar_schedule(result, path),
    }
    if docx:
        writers[".docx"] = lambda path: write_docx(result, path)
    for ending, write in writers.items():
        path = folder / f"{name}{ending}"
        try:
            write(path)
        except RetWallError as error:
            yield path, error
        else:
            yield path, None


def make_folder(folder: Path) -> None:
    """With its parents, or raise an error that the user can read."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from error
