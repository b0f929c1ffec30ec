"""The limits of the calculation, and the statement on the program."""

from collections.abc import Iterator

from freecad_retwall import __version__
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.published_cases import recompute_published_cases
from freecad_retwall.export.report.content import (
    Block,
    Bullets,
    Grid,
    GridColumn,
    Heading,
    Paragraph,
    Row,
)
from freecad_retwall.export.report.result_tables import result_table
from freecad_retwall.export.report.scope import Scope
from freecad_retwall.model.language import say


def limits_chapter(result: Result, scope: Scope) -> Iterator[Block]:
    """The checks that were not run, and what lies outside the calculation."""
    yield Heading(say("What was not checked"))
    if result.not_run:
        columns = (GridColumn(say("Check"), 1), GridColumn(say("Why not"), 2.5))
        yield Grid(columns, tuple(Row((entry.label, entry.reason)) for entry in result.not_run))
    yield Paragraph(say("These are outside the calculation, and remain the designer's to check:"))
    outside = [
        say("Whether the soil parameters and water levels are those of the site."),
        say("Seepage, piping, erosion and frost."),
    ]
    if result.model.seismic:
        outside.append(say("Liquefaction, and the loss of the soil's strength under cyclic load."))
    yield Bullets((*outside, *scope.outside))


def program_chapter(result: Result, scope: Scope) -> Iterator[Block]:
    """The version, field of use, methods and recomputed cases, with any clause asking for it."""
    title = say("The program and its validation")
    if clause := result.code.clauses.get("program"):
        title = say("{title} ({clause})", title=title, clause=clause)
    yield Heading(title)
    yield Heading(say("Program and version"), 2)
    yield Paragraph(
        say(
            "RetWall {version}, a workbench for FreeCAD, by the RetWall project. It is free "
            "software under the licence LGPL-2.1-or-later, and its source code can be inspected. "
            "The fingerprint of this calculation's inputs is {fingerprint}; drawings and IFC "
            "files with the same fingerprint come from the same inputs.",
            version=__version__,
            fingerprint=result.fingerprint,
        )
    )
    yield Heading(say("Field of use"), 2)
    yield Paragraph(
        say(
            "Gravity and cantilever retaining walls and bridge abutments, on spread footings or "
            "piles, with or without ground anchors; strip and pad footings; slopes. Loads are "
            "static or pseudo-static. It does not cover embedded walls or reinforced soil."
        )
    )
    yield Heading(say("Methods"), 2)
    yield Bullets(tuple(scope.methods))
    yield Heading(say("Published cases"), 2)
    yield Paragraph(
        say(
            "These cases were recomputed by this copy of the program when the report was made. "
            "Their input files come with it."
        )
    )
    yield from result_table(recompute_published_cases())
    yield Heading(say("The designer's judgement of the results"), 2)
    yield Paragraph(
        say(
            "The designer states here why the results are acceptable, for example by comparing "
            "them with a simple calculation. The program cannot make that judgement."
        ),
        "note",
    )
    project = result.model.project
    yield Grid(
        (GridColumn(say("Engineer"), 1), GridColumn(say("Checker"), 1)),
        (Row((f"{project.engineer}\n\n\n ", project.checker)),),
    )
