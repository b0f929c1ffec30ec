"""The commands that write files from a verified model."""

import sys
from argparse import Namespace
from pathlib import Path

from freecad_retwall.analysis.actions.earthquake import with_site
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.verify import verify
from freecad_retwall.cli.freecad_bridge import MissingFreeCADError, write_document
from freecad_retwall.cli.printing import print_result, print_table
from freecad_retwall.cli.reading import read_model, read_models
from freecad_retwall.export.deliverables import make_folder, write_deliverables
from freecad_retwall.model.errors import InputError, RetWallError
from freecad_retwall.model.language import say, translate
from freecad_retwall.model.wall import Wall
from freecad_retwall.model.wall_file import write_wall_file


def build(options: Namespace) -> int:
    """Write every deliverable of each model, also of one that fails, and give the exit code."""
    results = [verify(with_site(model)) for model in read_models(options.file)]
    make_folder(options.output)
    complete = True
    for number, result in enumerate(results, 1):
        name = options.file.stem + (f"-{number}" if len(results) > 1 else "")
        language = options.language or result.model.project.language
        print_result(result, language)
        complete &= _write_all(result, name, options, language)
    if not complete:
        return 2
    return 0 if all(result.ok for result in results) else 1


def _write_all(result: Result, name: str, options: Namespace, language: str) -> bool:
    outcomes: list[tuple[Path, RetWallError | None]] = []
    document = options.output / f"{name}.FCStd"
    # The user's own document may hold much more than this model.
    if not (document.exists() and document.samefile(options.file)):
        try:
            write_document(result.model, document)
            outcomes.append((document, None))
        except MissingFreeCADError:
            note = say("FreeCAD was not found, so {path} is not written.", path=str(document))
            print(translate(note, language))
        except RetWallError as error:
            outcomes.append((document, error))
    outcomes += write_deliverables(
        result,
        options.output,
        name,
        docx=options.docx,
        schema=options.ifc_schema,
        actions=options.ifc_actions,
        arrows=options.ifc_arrows,
    )
    for path, failure in outcomes:
        if failure:
            print(f"retwall: {path}: {translate(failure.message, language)}", file=sys.stderr)
        else:
            print(translate(say("Wrote {path}", path=str(path)), language))
    return not any(failure for _, failure in outcomes)


def size(options: Namespace) -> int:
    """Write the cheapest wall that passes, print what changed, and give the exit code."""
    from freecad_retwall.analysis.sizing import size_wall

    wall = with_site(read_model(options.file))
    if not isinstance(wall, Wall):
        raise InputError("kind", say("only a wall can be sized."))
    language, sized = options.language or wall.project.language, size_wall(wall)
    if sized.after:
        write_wall_file(sized.after, options.output)
    print_table(sized.table, language)
    print(translate(sized.message, language))
    if sized.after:
        print(translate(say("Wrote {path}", path=str(options.output)), language))
    return 0 if sized.ok else 1
