"""FreeCAD documents for the command line."""

import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCAD

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.document.inputs import table_of
from freecad_retwall.document.making import make_wall
from freecad_retwall.document.objects import structures_in
from freecad_retwall.document.results import recomputed_model, record
from freecad_retwall.model.errors import InputError, cannot_read
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.safe_writing import replacing


def read_document(path: str | os.PathLike[str]) -> list[Model]:
    """The model of every wall, footing and slope in an .FCStd file, which is left untouched."""
    with _opened(Path(path).resolve()) as document:
        structures = structures_in(document)
        for obj in document.Objects:
            if hasattr(obj, "Verdicts") and hasattr(obj, "Format") and not obj.Proxy:
                raise InputError("", say("{name} is from a newer RetWall.", name=obj.Label))
        if not structures:
            raise InputError("", say("{path} holds no wall, footing or slope.", path=str(path)))
        for obj in structures:
            table_of(obj)
        return [recomputed_model(obj) for obj in structures]


def write_document(result: Result, path: str | os.PathLike[str]) -> None:
    """Save a new document with the result's model, its solids and its verdict."""
    with _leaving_no_document():
        document = FreeCAD.newDocument("RetWall", hidden=True)
        obj = make_wall(document, result.model)
        record(obj, result)
        with replacing(path) as draft:
            # FreeCAD adds the extension to a name that lacks it.
            saved = draft.with_name(f"{draft.stem}.FCStd")
            document.saveAs(str(saved))
            saved.replace(draft)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with zipfile.ZipFile(path) as archive:
            whole = "Document.xml" in archive.namelist() and archive.testzip() is None
    except OSError as error:
        raise cannot_read(path, error) from None
    except Exception:  # zipfile and zlib have many ways to say so
        whole = False
    damaged = InputError("", say("{path} is not a whole FreeCAD document.", path=str(path)))
    if not whole:
        raise damaged
    with _leaving_no_document():
        already_open = [d for d in FreeCAD.listDocuments().values() if Path(d.FileName) == path]
        try:
            document = already_open[0] if already_open else FreeCAD.openDocument(str(path), True)
        except (OSError, RuntimeError):
            raise damaged from None
        yield document


@contextmanager
def _leaving_no_document() -> Iterator[None]:
    before, active = set(FreeCAD.listDocuments()), FreeCAD.ActiveDocument
    try:
        yield
    finally:
        for name in set(FreeCAD.listDocuments()) - before:
            FreeCAD.closeDocument(name)
        if active is not None:
            FreeCAD.setActiveDocument(active.Name)
