"""Bars that fan out round a bend of the path stand closer on its inside."""

from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.geometry.bars.fan import Fan
from freecad_retwall.mechanics.bond import least_gap
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import SMALL_LENGTH


def crowded_bars(entry: PanelResult) -> tuple[str, ...]:
    """The panel's warning, if it needs one."""
    panel, cage = entry.panel, entry.section.detail(Cage)
    if cage is None or panel.course.is_square:
        return ()
    fan, aggregate = Fan(panel, cage), SMALL_LENGTH.from_metric(panel.wall.concrete.aggregate_size)
    footing = (bar for bar in cage.bars if bar.member == "footing")
    if all(fan.least_gap(bar) >= least_gap(bar.diameter, aggregate) for bar in footing):
        return ()
    return (
        say(
            "The bars fan out, and inside the bend they are closer than the code allows. "
            "Detail that edge of the footing yourself."
        ),
    )
