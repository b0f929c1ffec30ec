"""The one kind of check, and the other things that a step of the analysis can find."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Mask, Numbers

# Strict JSON has no infinity: a ratio with nothing under it is reported as this.
UNBOUNDED = 999.0
Basis = Literal["design", "characteristic", ""]


@dataclass(frozen=True)
class Value:
    """One line of working, in the order in which a checker follows it."""

    key: str  # in the JSON result; never renamed
    label: str
    symbol: str
    value: float
    unit: str = ""
    formula: str = ""  # in the symbols of earlier lines
    basis: Basis = ""


@dataclass(frozen=True, kw_only=True)
class Check:
    """Passes when resistance / demand is at least `required`, and nothing stopped the sum."""

    name: str  # in the JSON result; never renamed
    label: str
    demand: float
    resistance: float  # after any resistance factor
    required: float = 1.0
    unit: str
    clause: str
    combination: str
    values: tuple[Value, ...] = ()
    reason: str = ""  # why it could not be computed; a check with a reason fails
    advice: str = ""  # what would help, shown when it fails
    pending: bool = False  # left out of a quick run; it has a reason, and so cannot pass
    is_rule: bool = False  # a detailing rule: met or not, and so often at its limit by design

    @property
    def safety_factor(self) -> float:
        if self._is_void:
            return 0.0
        return min(self.resistance / self.demand, UNBOUNDED) if self.demand > 0 else UNBOUNDED

    @cached_property
    def utilisation(self) -> float:
        if self._is_void:
            return UNBOUNDED
        return float(utilisation_of(self.demand, self.resistance, self.required))

    @property
    def ok(self) -> bool:
        return self.utilisation <= 1.0

    @property
    def severity(self) -> float:
        """The utilisation, except that a rule which is met never governs."""
        return 0.0 if self.is_rule and self.ok else self.utilisation

    @property
    def _is_void(self) -> bool:
        sound = math.isfinite(self.demand) and math.isfinite(self.resistance)
        return bool(self.reason) or not sound or self.resistance < 0

    def value(self, key: str) -> float:
        return {value.key: value.value for value in self.values}[key]


@dataclass(frozen=True)
class NotRun:
    """An optional check that lacks its data, or one that does not apply. It blocks nothing."""

    name: str
    label: str
    reason: str


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    decimals: int = 2


@dataclass(frozen=True)
class ResultTable:
    """Shown as it is by the report, the results panel and the JSON."""

    name: str
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[tuple[float | str | None, ...]]
    note: str = ""


@dataclass(frozen=True)
class Curve:
    label: str
    points: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Plot:
    name: str
    title: str
    horizontal: Column
    vertical: Column
    curves: tuple[Curve, ...]
    downward: bool = False  # the vertical axis is a depth or a settlement


@dataclass(frozen=True)
class Findings:
    """What one step of the analysis adds to a section's result."""

    checks: tuple[Check, ...] = ()
    not_run: tuple[NotRun, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: tuple[ResultTable, ...] = ()
    plots: tuple[Plot, ...] = ()
    details: tuple[object, ...] = ()  # typed results, such as the slip circle or the bars

    def __add__(self, other: "Findings") -> "Findings":
        return Findings(
            self.checks + other.checks,
            self.not_run + other.not_run,
            tuple(dict.fromkeys(self.warnings + other.warnings)),
            self.tables + other.tables,
            self.plots + other.plots,
            self.details + other.details,
        )


def utilisation_of(demand: Numbers, resistance: Numbers, required: Numbers = 1.0) -> Array:
    """No capacity under a demand, or a NaN, is the worst case, never the best."""
    effect = np.maximum(demand, 0.0) * required
    share = np.minimum(effect / np.maximum(resistance, 1e-12), UNBOUNDED)
    return np.where(np.isnan(share) | (np.asarray(resistance) < 0), UNBOUNDED, share)


def governing(utilisations: Array, among: Mask) -> int:
    """The row of highest utilisation among those that count."""
    return int(np.argmax(np.where(among, utilisations, -np.inf)))


def worst_by_name(checks: Iterable[Check]) -> Mapping[str, Check]:
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.utilisation > worst[check.name].utilisation:
            worst[check.name] = check
    return worst
