"""A model into the file that `-o` names: a wall file, or a FreeCAD document."""

from argparse import Namespace
from pathlib import Path

from freecad_retwall.cli.meter import Meter
from freecad_retwall.model.file_kinds import DOCUMENT, WALL_FILE, FileKind
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.safe_writing import check_target
from freecad_retwall.model.wall_file import write_wall_file


def check_output(options: Namespace) -> None:
    """Refuse a wrong output before any long work is done."""
    check_target(options.output, _kind_of(options.output))


def save_model(model: Model, options: Namespace, ok: bool | None = None) -> None:
    """A document keeps all else that it holds, or that the input does. `ok` is a known verdict."""
    if _kind_of(options.output) is WALL_FILE:
        write_wall_file(model, options.output)
        return
    from freecad_retwall.cli.freecad_bridge import write_document

    paths = (options.output, options.file)
    held = (p for p in paths if _kind_of(p) is DOCUMENT and p.exists() and p.stat().st_size)
    with Meter(say("Writing {file}…", file=options.output.name), options.language):
        write_document(model, ok, options.output, base=next(held, None))


def _kind_of(path: Path) -> FileKind:
    return DOCUMENT if path.suffix.lower() == DOCUMENT.suffix else WALL_FILE
