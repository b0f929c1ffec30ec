"""How the drawing, the IFC and the 3D view show forces: which, in what colour, and which way."""

from collections.abc import Mapping
from typing import NamedTuple

from freecad_retwall.analysis.core.load_case import Force, ForceKind, LoadCase

NEGLIGIBLE = 0.05  # kN, kNm or kPa: it would be written as 0.0


class ForceStyle(NamedTuple):
    """One kind of force in each medium. Only the 3D view has a legend, and so a colour for each."""

    layer: str  # of the drawing, which sets its ink
    ifc_colour: tuple[float, float, float]  # red, green and blue, from 0 to 1
    view_colour: int  # 0xRRGGBB
    pulls: bool = False  # its arrow starts from its point; any other ends there


_RED, _PURPLE, _GREEN = (0.82, 0.15, 0.12), (0.58, 0.20, 0.68), (0.15, 0.58, 0.25)
FORCE_STYLES: Mapping[ForceKind, ForceStyle] = {
    "thrust": ForceStyle("FORCES-EARTH", _RED, 0xD32F2F),
    "surcharge": ForceStyle("FORCES-LOAD", (0.93, 0.52, 0.10), 0xE67700),
    "seismic": ForceStyle("FORCES-SEISMIC", _PURPLE, 0xC2189B),
    "inertia": ForceStyle("FORCES-SEISMIC", _PURPLE, 0x7B3FA0, pulls=True),
    "weight": ForceStyle("FORCES-WEIGHT", (0.25, 0.25, 0.25), 0x37474F, pulls=True),
    "load": ForceStyle("FORCES-LOAD", _RED, 0x8D5524),
    "deck": ForceStyle("FORCES-LOAD", _RED, 0x283593),
    "water": ForceStyle("FORCES-WATER", (0.10, 0.42, 0.85), 0x0B84D8),
    "anchor": ForceStyle("FORCES-LOAD", (0.10, 0.55, 0.55), 0x00838F, pulls=True),
    "passive": ForceStyle("FORCES-REACTION", _GREEN, 0x7A8B00),
    "reaction": ForceStyle("FORCES-REACTION", _GREEN, 0x1E8E3E),
}


def shown_forces(case: LoadCase) -> list[Force]:
    """Those whose size, or either couple, is large enough to be written beside an arrow."""
    return [
        force
        for force in case.forces
        if max(force.magnitude, abs(force.couple), abs(force.couple_length)) >= NEGLIGIBLE
    ]
