"""The report as a Word document, with real styles, tables and fields so that it can be edited."""

import os

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.export.report.composition import report_of
from freecad_retwall.model.errors import MissingPackageError
from freecad_retwall.model.safe_writing import replacing


def write_docx(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the calculation report, in the project's language."""
    try:
        from freecad_retwall.export.report.word_document import WordDocument
    except ImportError as error:
        raise MissingPackageError("python-docx") from error

    document = WordDocument(report_of(result)).document
    with replacing(path) as draft:
        document.save(str(draft))
