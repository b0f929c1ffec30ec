"""What the calculation starts from: inputs, codes and factors, assumptions."""

from collections.abc import Iterator, Sequence

from freecad_retwall.codes.factor_sets import FactorSet
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.export.report.content import (
    Block,
    Bullets,
    Grid,
    GridColumn,
    Heading,
    Paragraph,
    Row,
)
from freecad_retwall.export.report.input_tables import input_tables, shown
from freecad_retwall.export.report.notation import factor_text
from freecad_retwall.model.design_code import Factors
from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.reinforcement import is_reinforced
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.formatting import NOTHING

PURPOSES = {
    "overturning": say("overturning"),
    "sliding": say("sliding"),
    "bearing": say("bearing"),
    "structure": say("structure"),
    "global_stability": say("global stability"),
    "flotation": say("flotation"),
    "service": say("service"),
}
# Printed in a chapter of their own, or with no bearing on the result.
_ELSEWHERE = ("title", "project", "code", "seismic", "assumptions", "sizing", "prices")
_SETS_TO_A_TABLE = 7


def inputs_chapter(model: Model) -> Iterator[Block]:
    yield Heading(say("Inputs"))
    yield Paragraph(_axes(model))
    if isinstance(model, SpreadFooting) and model.load.factored:
        basis = say("Soil parameters are characteristic values. The main load is a design value.")
    else:
        basis = say("Soil parameters and loads are characteristic values: no factor is applied.")
    yield Paragraph(basis)
    if isinstance(model, Wall) and model.path:
        yield Paragraph(
            say(
                "The dimensions below are those of the wall's basic section. Each panel has its "
                "own, from the path's levels and its section type: see the chapter Panels."
            )
        )
    leave_out = list(_ELSEWHERE)
    if model.position == type(model.position)():
        leave_out.append("position")
    if isinstance(model, Wall):
        leave_out += ["length"] * bool(model.path) + ["reinforcement"] * (not is_reinforced(model))
        leave_out += ["bearing"] * bool(model.piles)
    if isinstance(model, SpreadFooting) and not model.seismic:
        leave_out.append("superstructure")
    yield from input_tables(model, say("General"), leave_out, _unread(model))


def _unread(model: Model) -> list[str]:
    """Keys of nested tables that only a part which this model lacks would read."""
    if isinstance(model, Slope):
        return []
    has_piles = isinstance(model, Wall) and model.piles is not None
    return ["pile_cover"] * (not has_piles) + ["allowable_loads"] * (
        not model.base.allowable_pressure
    )


def code_chapter(model: Model, code: DesignCode) -> Iterator[Block]:
    yield Heading(say("Codes and factors"))
    yield Paragraph(say("Design code: {code}.", code=code.title))
    yield Paragraph(
        say(
            "A design action is its characteristic value times its factor. A design strength or "
            "resistance is its characteristic value divided by its factor. Factors that are 1 in "
            "every set are not listed."
        )
    )
    sets = [entry for entry in code.sets if _is_used(entry, model)]
    for start in range(0, len(sets), _SETS_TO_A_TABLE):
        yield _factors(sets[start : start + _SETS_TO_A_TABLE])
    if model.code.factors:
        yield Paragraph(
            say("The designer changed these factors. The table above includes them."), "strong"
        )
        yield from input_tables(model.code, "", ("name", "approach"))


def assumptions_chapter(model: Model) -> Iterator[Block]:
    yield Heading(say("Assumptions"))
    yield Bullets(_premises(model))
    if isinstance(model, Slope):
        return
    rows = []
    for field in fields_of(type(model.assumptions)):
        if field.key == "passive_share" and getattr(model.assumptions, "passive", "") == "none":
            continue
        value = getattr(model.assumptions, field.key)
        cells = (field.label, shown(value, field), field.help)
        rows.append(Row(cells, "plain" if value == field.default else "strong"))
    columns = (
        GridColumn(say("Assumption"), 3),
        GridColumn(say("Choice"), 2.2),
        GridColumn(say("Meaning"), 6),
    )
    yield Grid(columns, tuple(rows))
    yield Paragraph(say("A choice in bold differs from the program's default."), "note")


def _axes(model: Model) -> str:
    if isinstance(model, Slope):
        return say("x is horizontal and z is upward. Results are per metre of slope.")
    if isinstance(model, SpreadFooting):
        return say(
            "The origin is the corner of the underside; x runs along the width, y along the "
            "length and z upward. A strip's forces are per metre."
        )
    return say(
        "The origin is the underside of the toe's edge; x runs into the fill and z upward. "
        "Forces are per metre of wall."
    )


def _premises(model: Model) -> tuple[str, ...]:
    water = say("Water is at rest at the levels given; any other ground is drained.")
    if isinstance(model, Slope):
        return (
            say("The slope is long and its section constant. Slip surfaces are circles."),
            water,
        )
    if isinstance(model, SpreadFooting):
        return (say("The footing is rigid, and the ground takes no tension."), water)
    return (
        say("The wall is long and its section constant: its ends give no resistance."),
        say("The wall is rigid for its stability, and the ground takes no tension."),
        say("The thrust acts on the vertical plane through the heel's end, or on the back face."),
        water,
    )


def _is_used(factors: FactorSet, model: Model) -> bool:
    if isinstance(model, Slope) and "global_stability" not in factors.purposes:
        return False
    if isinstance(model, SpreadFooting) and factors.purposes == ("global_stability",):
        return False
    return factors.situation == "static" or (factors.situation == "seismic" and bool(model.seismic))


def _factors(sets: Sequence[FactorSet]) -> Grid:
    uses = (joined([PURPOSES[purpose] for purpose in entry.purposes]) for entry in sets)
    rows = [Row((say("Used for"), *uses))]
    for field in fields_of(Factors):
        if field.kind != "number":
            continue
        values = [
            getattr(entry, field.key) if _applies(field.key, entry) else None for entry in sets
        ]
        if any(value not in (None, 1.0) for value in values):
            cells = (NOTHING if v is None else factor_text(v) for v in values)
            rows.append(Row((field.label, *cells)))
    columns = [GridColumn(entry.name, 1, "number") for entry in sets]
    return Grid((GridColumn(say("Set of factors"), 2.4), *columns), tuple(rows))


def _applies(key: str, factors: FactorSet) -> bool:
    """A factor on one check's resistance means nothing in a set that does not serve it."""
    served = {"passive": "sliding", "eccentricity_limit": "bearing"}
    purpose = served.get(key, key.removeprefix("required_"))
    return purpose in factors.purposes or purpose not in PURPOSES
