"""The tables of critical slip circles and of their slices."""

from collections.abc import Sequence

from freecad_retwall.analysis.checks.slopes.slip_circle import Slice, SlipCircle
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import (
    ANGLE,
    FINE_FORCE_PER_LENGTH,
    FINE_LENGTH,
    FINE_NUMBER,
    LENGTH,
    PRESSURE,
)

_STRENGTHS = {
    "bishop": "[c b + (W − u b) tan φ] / (cos α + sin α tan φ / F)",
    "fellenius": "c l + (W cos α − k_h W sin α − u l) tan φ",
}


def circle_table(circles: Sequence[SlipCircle]) -> ResultTable:
    """Each situation's circle, with its safety factor and the one required."""
    columns = (
        Column(say("Combination")),
        *(Column(symbol, LENGTH) for symbol in ("x_c", "z_c", "R")),
        *(Column(label, FINE_NUMBER) for label in ("F / γ_R", say("By Spencer"))),
        Column(say("Required")),
    )
    lines = tuple(
        (c.combination, *c.centre, c.radius, c.safety_factor, c.spencer, c.required)
        for c in circles
    )
    note = say("Spencer's factor is also divided by γR, and is blank where it has no solution.")
    return ResultTable("slip_circles", say("Critical slip circles"), columns, lines, note)


def slice_table(circle: SlipCircle) -> ResultTable:
    """From left to right, with what a checker needs to repeat the sum."""
    columns = (
        Column("x", LENGTH),
        Column("b", FINE_LENGTH),
        Column("α", ANGLE),
        Column("W", FINE_FORCE_PER_LENGTH),
        *(Column(symbol, PRESSURE) for symbol in "uc"),
        Column("φ", ANGLE),
        *(Column(symbol, FINE_FORCE_PER_LENGTH) for symbol in "TS"),
    )
    note = say(
        "Design values for {combination}. W includes structures, water, loads and kv. "
        "T = W sin α, times γG under design approach 2. S = {strength}.",
        strength=_STRENGTHS[circle.method],
        combination=circle.combination,
    )
    lines = tuple(map(_slice_line, circle.slices))
    return ResultTable("slices", say("Slices of the critical circle"), columns, lines, note)


def _slice_line(part: Slice) -> tuple[float, ...]:
    (left, _), (right, _) = part.outline[:2]
    soil = (part.pore_pressure, part.cohesion, part.friction_angle, part.drive, part.resistance)
    return ((left + right) / 2, abs(right - left), part.inclination, part.weight, *soil)
