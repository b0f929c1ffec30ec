"""One section against the checks, by the functions that verification uses."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from freecad_retwall.analysis.actions.wall.loading import Loading, load_wall
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.checks.reliability.reliability import check_reliability
from freecad_retwall.analysis.checks.rigid_body.seismic_displacement import check_displacement
from freecad_retwall.analysis.checks.settlement.settlement import check_settlement
from freecad_retwall.analysis.checks.slopes.global_stability import check_global_stability
from freecad_retwall.analysis.checks.supports.anchors import check_anchors
from freecad_retwall.analysis.concrete.quantities import cost_per_metre
from freecad_retwall.analysis.core.checks import Check, worst_by_name
from freecad_retwall.analysis.panels.local_checks import base_checks
from freecad_retwall.analysis.sizing.grid import Dimensions
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.reinforcement import is_reinforced
from freecad_retwall.model.wall import Wall

# A panel's governing section with these dimensions, then its local sections.
Builder = Callable[[Dimensions], tuple[Wall, ...]]
Stage = Callable[[Loading], Sequence[Check]]


def _concrete(loading: Loading) -> Sequence[Check]:
    return check_concrete(loading, quick=True).checks


def _displacement(loading: Loading) -> Sequence[Check]:
    return check_displacement(loading).checks


_LOCAL_STAGES: tuple[Stage, ...] = (base_checks, _displacement)
_STAGES: tuple[Stage, ...] = (
    base_checks,
    lambda loading: check_anchors(loading).checks if loading.wall.anchor else (),
    lambda loading: check_global_stability(loading).checks,
    _concrete,
    lambda loading: check_settlement(loading, quick=True).checks,
    _displacement,
    lambda loading: check_reliability(loading).checks,
)


@dataclass(frozen=True)
class Demand:
    """One stage of checks on one section of one panel."""

    panel: int
    end: int  # 0 is the governing section
    stage: Stage


@dataclass(frozen=True)
class Trial:
    dimensions: Dimensions
    shares: dict[tuple[Demand, str], float]  # utilisations over their limit, but for the bars'
    worst: Check
    worst_share: float
    worst_panel: int
    bars_pass: bool | None  # None where an earlier check failed, or the wall has none
    steel: float  # kg/m; 0 where there are no bars
    cost: float  # per metre of the leading panel; infinite unless it passes


class Problem:
    """Panels that share a section. The first leads: the cost is its own.

    Trials run only the `demands` that have been seen to matter; `confirm` runs them all.
    """

    def __init__(self, builders: Sequence[Builder], lead: Wall, utilisation: float) -> None:
        self._builders = [lru_cache(maxsize=8)(builder) for builder in builders]
        self._utilisation, self.has_bars = utilisation, is_reinforced(lead)
        self.height, self.steel_price = lead.top, lead.prices.steel
        self.demands = [Demand(0, 0, base_checks), Demand(0, 0, _concrete)]
        # What one search learns of bars serves the next.
        self.designed: dict[Dimensions, Trial] = {}

    def cost_without_steel(self, dimensions: Dimensions) -> float | None:
        """None where the section cannot be built on one of the panels."""
        try:
            panels = sorted({demand.panel for demand in self.demands})
            sections = [self._builders[panel](dimensions) for panel in panels]
        except InputError:
            return None
        return cost_per_metre(sections[0][0])

    def trial(self, dimensions: Dimensions) -> Trial:
        """Bars are designed only for a section that stands."""
        loading = lru_cache(maxsize=None)(self._loading)
        shares: dict[tuple[Demand, str], float] = {}
        judged: list[tuple[float, int, Check]] = []
        with_bars = [d for d in self.demands if d.stage is _concrete and self.has_bars]
        for demand in self.demands:
            if demand not in with_bars:
                checks = demand.stage(loading(dimensions, demand.panel, demand.end))
                for name, check in worst_by_name(checks).items():
                    shares[demand, name] = self._share(demand, check)
                    judged.append((shares[demand, name], demand.panel, check))
        bars_pass, steel = None, 0.0
        if with_bars and max(shares.values(), default=0.0) <= 1:
            found = [check_concrete(loading(dimensions, d.panel, 0), quick=True) for d in with_bars]
            for demand, findings in zip(with_bars, found, strict=True):
                judged += [(check.severity, demand.panel, check) for check in findings.checks]
            bars_pass = all(check.ok for findings in found for check in findings.checks)
            steel = sum(detail.mass for detail in found[0].details if isinstance(detail, Cage))
        share, panel, worst = max(judged, key=lambda entry: entry[0])
        lead = self._builders[0](dimensions)[0]
        cost = cost_per_metre(lead, steel) if share <= 1 else math.inf
        trial = Trial(dimensions, shares, worst, share, panel, bars_pass, steel, cost)
        if bars_pass is not None:
            self.designed[dimensions] = trial
        return trial

    def confirm(
        self, dimensions: Dimensions, tick: Callable[[], None], lead_only: bool = False
    ) -> bool:
        """Whether every panel passes every check. If not, the worst failure joins the demands."""
        failures: list[tuple[float, Demand]] = []
        seen: set[tuple[Wall, ...]] = set()
        for panel, builder in enumerate(self._builders[:1] if lead_only else self._builders):
            tick()
            try:
                ends = builder(dimensions)
            except InputError:
                self.demands.append(Demand(panel, 0, base_checks))
                return False
            if ends in seen:
                continue
            seen.add(ends)
            for end, section in enumerate(ends):
                if section in ends[:end]:
                    continue
                loading = load_wall(section)
                for stage in _LOCAL_STAGES if end else _STAGES:
                    if (demand := Demand(panel, end, stage)) not in self.demands:
                        failures += [(self._share(demand, c), demand) for c in stage(loading)]
            if max((share for share, _ in failures), default=0.0) > 1 and panel == 0:
                break  # the others are seldom worse than the leader
        share, demand = max(failures, key=lambda entry: entry[0], default=(0.0, self.demands[0]))
        if share > 1:
            self.demands.append(demand)
            if demand.stage is _concrete:
                self.designed.clear()
        return share <= 1

    def _loading(self, dimensions: Dimensions, panel: int, end: int) -> Loading:
        return load_wall(self._builders[panel](dimensions)[end])

    def _share(self, demand: Demand, check: Check) -> float:
        return check.utilisation / (1.0 if demand.stage is _concrete else self._utilisation)
