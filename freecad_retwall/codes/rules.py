"""A design code as the analysis sees it: resolved once, with a rule for each question."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from freecad_retwall.codes.factor_sets import FactorSet, Group
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.loads import CombinationFactors

Psi = tuple[float, float, float]

# NTC table 2.5.I, which agrees with EN 1990 table A1.1. Road traffic is NTC table 5.1.VI's tandem,
# with the 0.2 that heavy traffic keeps in an earthquake.
_PSI: Mapping[str, Psi] = {
    "dwellings": (0.7, 0.5, 0.3),
    "offices": (0.7, 0.5, 0.3),
    "crowds": (0.7, 0.7, 0.6),
    "shops": (0.7, 0.7, 0.6),
    "storage": (1.0, 0.9, 0.8),
    "light-vehicles": (0.7, 0.7, 0.6),
    "heavy-vehicles": (0.7, 0.5, 0.3),
    "maintenance": (0.0, 0.0, 0.0),
    "wind": (0.6, 0.2, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "mountain-snow": (0.7, 0.5, 0.2),
    "road-traffic": (0.75, 0.75, 0.2),
}


class NotCoveredError(RetWallError):
    """The code has no rule for this. The check that asked fails, with this as its reason."""


@dataclass(frozen=True, kw_only=True)
class DesignCode:
    name: str
    title: str
    family: str  # NTC2018, NTC2008, EC7, DM1996 or global
    sets: tuple[FactorSet, ...]
    # By purpose; "" is for the rest, and "seismic" for any purpose that has no seismic clause.
    clauses: Mapping[str, str] = field(hash=False)
    pad_factors: Mapping[str, Group] = field(default_factory=dict, hash=False)
    applies_own_rules: bool = True  # ψ by category
    reduces_wall_friction: bool = True  # tan δ takes the factor of tan φ′
    seismic_wall_friction: float = 1.0  # the most δ / φ′ in an earthquake
    passive_share: float = 0.5  # the most that may be counted
    seismic_point: str = "static"  # of the increment of thrust, on a wall that is free to move
    unfactored_geometry: bool = False  # eccentricity and inclination from unfactored actions
    factors_on_effects: bool = False  # on a slip circle, γG multiplies the driving moment only
    unplanned_excavation: bool = True
    concrete: str  # the name of its rules in `concrete_rules`; empty where it has none
    values: Mapping[str, float] = field(hash=False)  # the national values, in m and kPa
    warnings: tuple[str, ...] = ()

    def clause(self, purpose: str, seismic: bool = False) -> str:
        if seismic:
            return self.clauses.get(f"seismic {purpose}", self.clauses["seismic"])
        return self.clauses.get(purpose, self.clauses[""])

    def psi(self, load: CombinationFactors) -> Psi:
        from_code = _PSI[load.category] if load.category and self.applies_own_rules else (1.0,) * 3
        typed = (load.psi0, load.psi1, load.psi2)
        first, second, third = (
            b if a is None else a for a, b in zip(typed, from_code, strict=True)
        )
        return first, second, third
