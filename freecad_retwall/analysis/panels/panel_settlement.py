"""Differential settlement and angular distortion between the panels of a wall along a path."""

from collections.abc import Sequence
from itertools import pairwise

from freecad_retwall.analysis.checks.foundation_details import SettlementProfile
from freecad_retwall.analysis.checks.settlement.limits import LIMITS, MM, limit_check
from freecad_retwall.analysis.core.checks import Findings, worst_by_name
from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.analysis.core.tables import Column, Curve, Plot
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.registry import design_code
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import LENGTH, already_scaled


def settlement_between_panels(wall: Wall, panels: Sequence[PanelResult]) -> Findings:
    """Each panel's largest settlement stands at its middle. A quick result has none to compare."""
    settled = [
        (
            entry.panel.number,
            (entry.panel.start + entry.panel.end) / 2,
            MM * max(s for _, s in found.points),
        )
        for entry in panels
        if (found := entry.section.detail(SettlementProfile))
    ]
    if len(settled) < 2:
        return Findings()
    checks, options, code = [], wall.settlement, design_code(wall.code)
    for (first, start, near), (second, end, far) in pairwise(settled):
        between = say("Panels {first} and {second}", first=first, second=second)
        difference, distance = abs(near - far), end - start
        steps = (
            Value(
                "first",
                say("Settlement of panel {number}", number=first),
                "s_a",
                near,
                already_scaled("mm"),
            ),
            Value(
                "second",
                say("Settlement of panel {number}", number=second),
                "s_b",
                far,
                already_scaled("mm"),
            ),
            Value(
                "difference",
                say("Differential settlement"),
                "Δs",
                difference,
                already_scaled("mm"),
                "|s_a − s_b|",
            ),
        )
        turning = (
            Value("distance", say("Their distance"), "l", distance, LENGTH),
            Value(
                "distortion",
                say("Angular distortion"),
                "β",
                difference / distance,
                already_scaled("mm/m"),
                "Δs / l",
            ),
        )
        workings = {"differential_settlement": steps, "angular_distortion": steps + turning}
        checks += [
            limit_check(code, options, name, between, working)
            for name, working in workings.items()
            if options and getattr(options, LIMITS[name][1])
        ]
    plot = Plot(
        "settlement_along_wall",
        say("Settlement along the wall"),
        Column(say("Chainage"), LENGTH),
        Column(say("Settlement"), already_scaled("mm"), 1),
        (
            Curve(
                say("Largest of each panel"), tuple((middle, size) for _, middle, size in settled)
            ),
        ),
        downward=True,
    )
    worst = worst_by_name(checks).values()
    return Findings(checks=tuple(worst), plots=(plot,))
