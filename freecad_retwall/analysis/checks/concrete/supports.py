"""What piles and anchors ask of the concrete: steel to span between them, punching, and cages."""

from collections.abc import Iterator

import numpy as np

from freecad_retwall.analysis.actions.piles.pile_group import pile_loads
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.concrete import punching
from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.checks.concrete.links import Links
from freecad_retwall.analysis.checks.concrete.pile_cages import PileDesign
from freecad_retwall.analysis.checks.concrete.strips import PileLoad, Rows, stem_thickness
from freecad_retwall.analysis.checks.supports.anchors import design_loads
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.codes.concrete_rules import ConcreteRules
from freecad_retwall.geometry.bars.cage import PileCage
from freecad_retwall.geometry.solids.supports import pile_axes
from freecad_retwall.structures.cantilever.bar_layout import Covers, Layout


class Supports:
    """`rows` are the combinations for strength."""

    def __init__(self, loading: Loading, covers: Covers, rules: ConcreteRules, rows: Rows) -> None:
        self.loading, self.covers, self.rules = loading, covers, rules
        self.anchors = design_loads(loading)
        self.piles = [
            PileLoad(
                rows,
                load.axial[rows],
                np.abs(load.shear[rows]),
                np.abs(load.head_moment[rows]),
                np.maximum(np.abs(load.moment[rows]), np.abs(load.head_moment[rows])),
            )
            for load in pile_loads(loading)
        ]

    def spanning_steel(self) -> dict[str, float]:
        """By member: the steel along the wall, for the row that asks most."""
        wall = self.loading.wall
        footing = (
            self._spanning(
                float(np.abs(load.axial).max()),
                row.spacing,
                wall.width / len(self.piles),
                wall.stem_foot - wall.underside(row.offset),
            )
            for row, load in zip(wall.piles.row if wall.piles else (), self.piles, strict=True)
        )
        stem = (
            self._spanning(
                force,
                row.spacing,
                wall.stem.height / len(self.anchors),
                stem_thickness(wall, row.level),
            )
            for row, force in zip(wall.anchor, self.anchors, strict=True)
        )
        return {"footing": max(footing, default=0.0), "stem": max(stem, default=0.0)}

    def _spanning(self, force: float, spacing: float, band: float, thickness: float) -> float:
        """For a moment of P s / 10, on a band of at most 0.8 s."""
        covers, rules = self.covers, self.rules
        stress = rules.allowable.steel if rules.allowable else rules.fyd
        depth = max(thickness - max(covers.cover, covers.underside_cover) - 0.035, 0.01)
        return force * spacing / 10 / min(0.8 * spacing, band) / (LEVER * depth * stress)

    def cap_punching(self, layout: Layout, links: Links | None) -> Iterator[Check]:
        return punching.cap_punching(self.loading, layout, self.rules, self.piles, links)

    def anchor_punching(self, layout: Layout) -> Iterator[Check]:
        return punching.anchor_punching(layout, self.rules, self.anchors)

    def pile_cages(self) -> tuple[tuple[PileCage, ...], tuple[Check, ...]]:
        """A pile with a steel tube has none."""
        wall = self.loading.wall
        if not wall.piles or wall.piles.tube:
            return (), ()
        designs = [
            PileDesign(self.loading, self.covers, self.rules, wall.piles, axis, load).design()
            for axis, load in zip(pile_axes(wall), self.piles, strict=True)
        ]
        return (
            tuple(cage for cage, _ in designs if cage),
            tuple(check for _, checks in designs for check in checks),
        )
