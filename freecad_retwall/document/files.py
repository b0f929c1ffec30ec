"""FreeCAD documents for the command line."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCAD

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.document.editing import set_model
from freecad_retwall.document.inputs import model_of, table_of
from freecad_retwall.document.making import make_wall
from freecad_retwall.document.objects import structures_in
from freecad_retwall.document.results import recomputed_model, record_verdict
from freecad_retwall.document.saved_copy import is_whole, saved_copy, with_all_of
from freecad_retwall.model.errors import InputError, WriteError, cannot_read
from freecad_retwall.model.file_kinds import DOCUMENT
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.safe_writing import write_file


def read_document(path: str | os.PathLike[str]) -> list[Model]:
    """The model of every wall, footing and slope in an .FCStd file, which is left untouched."""
    with _opened(Path(path).resolve()) as document:
        return [recomputed_model(obj) for obj in _structures_of(document, path)]


def write_document(result: Result, path: str | os.PathLike[str]) -> None:
    """Save a new document with the result's model, its solids and its verdict."""
    is_final = not any(check.pending for check in result.checks.values())
    content = new_document(result.model, result.ok if is_final else None, Path(path))
    write_file(path, content, DOCUMENT, result.fingerprint)


def new_document(model: Model, ok: bool | None, path: Path) -> bytes:
    """The content for `path`: the model, its solids, and its verdict if that is known."""
    with _leaving_no_document():
        document = FreeCAD.newDocument("RetWall", hidden=True)
        document.Label = path.stem
        record_verdict(make_wall(document, model), model, ok)
        return saved_copy(document, path)


def updated_document(base: Path, model: Model, ok: bool | None, path: Path) -> bytes:
    """The content for `path`: the document `base`, whose one structure takes this model."""
    with _opened(base) as document:
        obj, *others = _structures_of(document, base)
        if others:
            raise WriteError(path, say("it holds several models, so change it in FreeCAD"))
        set_model(obj, model)
        if fingerprint(model_of(obj)) != fingerprint(model):
            raise WriteError(path, say("its links or expressions overrule the new inputs"))
        record_verdict(obj, model, ok)
        return with_all_of(base.read_bytes(), saved_copy(document, path), path)


def _structures_of(document: Any, path: str | os.PathLike[str]) -> list[Any]:
    structures = structures_in(document)
    for obj in document.Objects:
        if hasattr(obj, "Verdicts") and hasattr(obj, "Format") and not obj.Proxy:
            raise InputError("", say("{name} is from a newer RetWall.", name=obj.Label))
    if not structures:
        raise InputError("", say("{path} holds no wall, footing or slope.", path=str(path)))
    for obj in structures:
        table_of(obj)
    return structures


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        whole = is_whole(path.read_bytes())
    except OSError as error:
        raise cannot_read(path, error) from None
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
