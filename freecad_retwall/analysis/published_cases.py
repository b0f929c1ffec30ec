"""Published worked examples, recomputed by this very copy of the program."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.result_json import result_to_mapping
from freecad_retwall.analysis.verify import verify
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.locations import RESOURCES
from freecad_retwall.model.wall_file import read_wall_file
from freecad_retwall.units.quantities import COUNT, FINE_NUMBER, FINE_PERCENTAGE

FOLDER = RESOURCES / "validation"


@dataclass(frozen=True)
class Comparison:
    """One published figure beside ours, both in the units of the JSON result."""

    case: str
    source: str
    path: str  # in the JSON result
    label: str
    published: float
    computed: float
    tolerance: float  # relative

    @property
    def difference(self) -> float:
        """As a share of the published figure."""
        return (self.computed - self.published) / (abs(self.published) or 1.0)

    @property
    def agrees(self) -> bool:
        """Whether it is within its tolerance."""
        return abs(self.computed - self.published) <= self.tolerance * abs(self.published) + 1e-6


@cache
def comparisons() -> tuple[Comparison, ...]:
    """Every figure of every published case, computed now."""
    cases = tomllib.loads((FOLDER / "published.toml").read_text(encoding="utf-8"))
    return tuple(found for name, case in cases.items() for found in _compared(name, case))


def recompute_published_cases() -> ResultTable:
    """One row for each case: the figure that differs most from its source."""
    by_case: dict[str, list[Comparison]] = {}
    for comparison in comparisons():
        by_case.setdefault(comparison.case, []).append(comparison)
    rows = []
    for found in by_case.values():
        worst = max(found, key=lambda comparison: abs(comparison.difference))
        verdict = say("agrees") if all(entry.agrees for entry in found) else say("DIFFERS")
        numbers = (worst.published, worst.computed, worst.difference)
        rows.append((worst.source, float(len(found)), worst.label, *numbers, verdict))
    columns = (
        Column(say("Source")),
        Column(say("Figures"), COUNT),
        Column(say("Largest difference in")),
        Column(say("Published"), FINE_NUMBER),
        Column(say("Computed"), FINE_NUMBER),
        Column(say("Difference"), FINE_PERCENTAGE),
        Column(say("Verdict")),
    )
    return ResultTable("published_cases", say("Published against computed"), columns, tuple(rows))


def _compared(name: str, case: dict[str, Any]) -> Iterator[Comparison]:
    model = read_wall_file(FOLDER / f"{name}.toml")
    result = verify(model, quick=True)
    mapping = result_to_mapping(result)
    for path, stated in case["figures"].items():
        published, tolerance = stated if isinstance(stated, list) else (stated, case["tolerance"])
        found: Any = mapping
        for key in path.split("."):
            found = found[key]
        label = _label(result, *path.split("."))
        yield Comparison(
            name, case["source"], path, label, float(published), float(found), tolerance
        )


def _label(result: Result, group: str, name: str, *keys: str) -> str:
    owner = result.checks[name] if group == "checks" else result.worst_panel.section.actions[name]
    labels = {value.key: (value.label, value.unit) for value in owner.values}
    if isinstance(owner, Check) and len(keys) == 1:
        labels = {
            "demand": (say("Demand"), owner.unit),
            "resistance": (say("Resistance"), owner.unit),
        }
    label, unit = labels.get(keys[-1], (say("Safety factor"), ""))
    return joined([owner.label, label, unit] if unit else [owner.label, label])
