"""The limits of the calculation, and the statement on the program that NTC 10.2 asks for."""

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
from freecad_retwall.export.report.notation import choice_text
from freecad_retwall.export.report.result_tables import result_table
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall


def limits_chapter(result: Result) -> Iterator[Block]:
    yield Heading(say("What was not checked"))
    if result.not_run:
        columns = (GridColumn(say("Check"), 1), GridColumn(say("Why not"), 2.5))
        yield Grid(columns, tuple(Row((entry.label, entry.reason)) for entry in result.not_run))
    yield Paragraph(say("These are outside the calculation, and remain the designer's to check:"))
    yield Bullets(tuple(_outside(result.model)))


def program_chapter(result: Result) -> Iterator[Block]:
    yield Heading(say("The program and its validation (NTC 10.2)"))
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
    yield Bullets(tuple(_methods(result)))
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


def _outside(model: Model) -> Iterator[str]:
    yield say("Whether the soil parameters and water levels are those of the site.")
    yield say("Seepage, piping, erosion and frost.")
    if model.seismic:
        yield say("Liquefaction, and the loss of the soil's strength under cyclic load.")
    if isinstance(model, Slope):
        yield say("Slip surfaces that are not circles, such as one along a weak layer.")
    elif isinstance(model, SpreadFooting):
        yield say("The footing's concrete: bending, shear and punching.")
    else:
        yield say("Construction stages, the temporary excavation and the pressure of compaction.")
        yield say(
            "The capacity of the drains. Water higher than the level given raises the thrust."
        )
        yield say("Bending along the wall, at its ends and corners; fire; fatigue.")
        if model.deck:
            yield say("The deck, its bearings and the local stresses under them; wing walls.")


def _methods(result: Result) -> Iterator[str]:
    model, checks = result.model, result.checks
    if isinstance(model, Wall):
        yield say(
            "Earth pressure: method “{method}”, on one metre of wall.",
            method=choice_text(model.assumptions.earth_pressure),
        )
    if not isinstance(model, Slope):
        yield say("Stability: the equilibrium of a rigid body, for every combination of actions.")
        if "bearing" in checks:
            yield say(
                "Bearing resistance: formula “{method}”, on the effective area of the base.",
                method=choice_text(model.assumptions.bearing),
            )
    if model.seismic:
        yield say("Earthquake: pseudo-static forces, with the coefficients kh and kv.")
    if "global_stability" in checks and not isinstance(model, SpreadFooting):
        search = model.slope if isinstance(model, Slope) else model.global_stability
        yield say(
            "Global stability: limit equilibrium of slices on circular surfaces, method "
            "“{method}”.",
            method=choice_text(search.method),
        )
    if isinstance(model, Wall):
        if model.piles:
            yield say("Piles: an elastic group under a rigid cap; lateral resistance after Broms.")
        if model.anchor:
            yield say("Anchors: their lock-off loads act on the wall as permanent forces.")
        yield say("Structure: each member is a cantilever, checked section by section.")
