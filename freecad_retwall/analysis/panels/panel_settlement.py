"""Differential settlement and angular distortion between the panels of a wall along a path."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from freecad_retwall.analysis.checks.foundation_details import SettlementProfile
from freecad_retwall.analysis.checks.settlement.limits import limit_checks
from freecad_retwall.analysis.checks.settlement.movements import movements_between
from freecad_retwall.analysis.core.checks import Check, Findings, worst_by_name
from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.analysis.core.tables import Column, Curve, Plot
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import assembly_of
from freecad_retwall.units.quantities import LENGTH, SETTLEMENT


def settlement_between_panels(wall: Wall, panels: Sequence[PanelResult]) -> Findings:
    """Each panel's largest settlement stands at its middle. A quick result has none to compare."""
    settled = {}  # by the panel's number: its chainage and its settlement
    for entry in panels:
        if profile := entry.section.detail(SettlementProfile):
            middle = (entry.panel.start + entry.panel.end) / 2
            settled[entry.panel.number] = (middle, max(size for _, size in profile.points))
    if len(settled) < 2:
        return Findings()
    checks, code = list[Check](), assembly_of(wall).code
    for pair in pairwise(settled):
        points = {say("Settlement of panel {number}", number=n): (settled[n][0], 0.0) for n in pair}
        between = say("Panels {first} and {second}", first=pair[0], second=pair[1])
        found = movements_between(points, np.array([[settled[n][1] for n in pair]]), [between])
        checks += limit_checks(code, wall.settlement, found) if wall.settlement else ()
    axes = (Column(say("Chainage"), LENGTH), Column(say("Settlement"), SETTLEMENT))
    curves = (Curve(say("Largest of each panel"), tuple(settled.values())),)
    title = say("Settlement along the wall")
    plot = Plot("settlement_along_wall", title, *axes, curves, downward=True)
    return Findings(checks=tuple(worst_by_name(checks).values()), plots=(plot,))
