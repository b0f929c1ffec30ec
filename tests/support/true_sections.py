"""Sections cut through a straight panel from a terrain's own formula, with no envelope."""

from dataclasses import replace
from itertools import pairwise

from freecad_retwall.model.loads import GroundSide


def true_section(panel, along, ground_level):
    """The panel runs along y with the fill toward x. The terrain is linear between whole metres."""
    wall, stem, y = panel.wall, panel.wall.stem, panel.start + along
    top = panel.top_at(along)
    share = (top - wall.stem_foot) / stem.height
    thickness = stem.foot_thickness - share * stem.back_batter
    stem = replace(
        stem,
        height=top - wall.stem_foot,
        top_thickness=thickness,
        back_batter=share * stem.back_batter,
    )
    corners = [(thickness, 0.0)]
    corners += [(x, max(ground_level(x, y) - panel.level - top, 0.0)) for x in range(1, 31)]
    sides = [GroundSide(length=b[0] - a[0], rise=b[1] - a[1]) for a, b in pairwise(corners)]
    embedment = replace(wall.embedment, depth=panel.front_at(along))
    return replace(wall, stem=stem, ground=tuple(sides), embedment=embedment)
