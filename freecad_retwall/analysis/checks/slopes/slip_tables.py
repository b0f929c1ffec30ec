"""The tables of critical slip circles and of their slices."""

import math
from collections.abc import Sequence

from freecad_retwall.analysis.checks.slopes.slip_circle import Slice, SlipCircle
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import ANGLE, FORCE_PER_LENGTH, LENGTH, PRESSURE

_STRENGTHS = {
    "bishop": "[c b + (W − u b) tan φ] / (cos α + sin α tan φ / F)",
    "fellenius": "c l + (W cos α − k_h W sin α − u l) tan φ",
}


def circle_table(circles: Sequence[SlipCircle]) -> ResultTable:
    return ResultTable(
        "slip_circles",
        say("Critical slip circles"),
        (
            Column(say("Combination")),
            Column("x_c", LENGTH),
            Column("z_c", LENGTH),
            Column("R", LENGTH),
            Column("F / γ_R", decimals=3),
            Column(say("By Spencer"), decimals=3),
            Column(say("Required")),
        ),
        tuple(
            (c.combination, *c.centre, c.radius, c.safety_factor, c.spencer, c.required)
            for c in circles
        ),
        say("Spencer's factor is also divided by γR, and is blank where it has no solution."),
    )


def slice_table(circle: SlipCircle) -> ResultTable:
    def row(part: Slice) -> tuple[float, ...]:
        (left, _), (right, _) = part.outline[:2]
        soil = (part.pore_pressure, part.cohesion, part.friction_angle, part.drive, part.resistance)
        return ((left + right) / 2, math.fabs(right - left), part.inclination, part.weight, *soil)

    return ResultTable(
        "slices",
        say("Slices of the critical circle"),
        (
            Column("x", LENGTH),
            Column("b", LENGTH, 3),
            Column("α", ANGLE, 1),
            Column("W", FORCE_PER_LENGTH, 2),
            Column("u", PRESSURE, 1),
            Column("c", PRESSURE, 1),
            Column("φ", ANGLE, 1),
            Column("T", FORCE_PER_LENGTH, 2),
            Column("S", FORCE_PER_LENGTH, 2),
        ),
        tuple(row(part) for part in circle.slices),
        say(
            "Design values for {combination}. W includes structures, water, loads and kv. "
            "T = W sin α, times γG under design approach 2. S = {strength}.",
            strength=_STRENGTHS[circle.method],
            combination=circle.combination,
        ),
    )
