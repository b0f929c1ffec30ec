"""The wall as a rigid body: overturning, sliding, eccentricity and flotation."""

from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.actions.wall.thrust_values import thrust_working
from freecad_retwall.analysis.checks.rigid_body.sliding import sliding_terms, sliding_working
from freecad_retwall.analysis.core.checks import Check, Findings, NotRun, governing, utilisation_of
from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.analysis.core.load_case import Force
from freecad_retwall.analysis.core.working import Basis, Value, value_at
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH

_THRUSTS = ("thrust_", "water_behind", "water_crack")
_FROM_TABLE = say("from the table of forces")


def check_stability(loading: Loading) -> Findings:
    if loading.wall.piles:
        reason = say("The piles carry the wall: see their checks.")
        labels = {
            "overturning": say("Overturning"),
            "sliding": say("Sliding"),
            "bearing": say("Bearing"),
        }
        return Findings(
            not_run=tuple(NotRun(name, label, reason) for name, label in labels.items())
        )
    checks = [_overturning(loading), _sliding(loading), _eccentricity(loading)]
    if loading.combinations.of("flotation").any():
        checks.append(_flotation(loading))
    return Findings(checks=tuple(checks))


def sliding_rows(loading: Loading) -> tuple[Array, Array]:
    """Demand and design resistance in every row."""
    terms = sliding_terms(loading)
    return terms.demand, terms.resistance


def overturning_rows(loading: Loading) -> tuple[Array, Array]:
    """Demand and design resistance in every row, about the underside of the toe's edge."""
    demand, stabilising = np.zeros((2, len(loading.combinations)))
    for force in loading.forces:
        if not force.sliding_only:
            turning, holding = moments_about_toe(loading, force)
            demand += turning
            stabilising += holding
    return demand, stabilising / loading.combinations.factor("overturning")


def moments_about_toe(loading: Loading, force: Force | ForceRows) -> tuple[Numbers, Numbers]:
    """A force's part in the overturning moment, and its part in the stabilising one."""
    if force.kind == "weight":
        return 0.0, -force.x * force.force_z
    if force.kind == "inertia" or force.name == "uplift":
        return force.moment, 0.0
    vertical, horizontal = force.x * force.force_z, force.couple - force.z * force.force_x
    if not force.name.startswith(_THRUSTS):
        turning = np.maximum(vertical, 0.0) + np.maximum(horizontal, 0.0)
        return turning, turning - vertical - horizontal
    if loading.wall.assumptions.vertical_thrust == "stabilises":
        return horizontal, -vertical
    return horizontal + vertical, 0.0


@dataclass(frozen=True)
class _Worst:
    """The combination of highest utilisation for one check."""

    loading: Loading
    name: str
    row: int
    demand: float
    resistance: float
    required: float

    def check(
        self, label: str, unit: Quantity, values: list[Value], advice: str, reason: str = ""
    ) -> Check:
        combinations = self.loading.combinations
        return Check(
            name=self.name,
            label=label,
            si_demand=self.demand,
            si_resistance=self.resistance,
            required=self.required,
            quantity=unit,
            clause=self.loading.code.clause(self.name, bool(combinations.seismic[self.row])),
            combination=combinations.name(self.row),
            values=tuple(values),
            reason=reason,
            advice=advice,
        )


def _worst(loading: Loading, name: str, demand: Array, resistance: Array) -> _Worst:
    combinations, own = loading.combinations, name != "eccentricity"
    required = combinations.factor(f"required_{name}") if own else np.ones(len(combinations))
    # Among rows with no demand at all, the one nearest to having one is shown.
    order = utilisation_of(demand, resistance, required) + 1e-12 * np.minimum(demand, 0.0)
    row = governing(order, combinations.of(name if own else "bearing"))
    numbers = (max(float(demand[row]), 0.0), float(resistance[row]), float(required[row]))
    return _Worst(loading, name, row, *numbers)


def _overturning(loading: Loading) -> Check:
    worst = _worst(loading, "overturning", *overturning_rows(loading))
    row, values = worst.row, thrust_working(loading, worst.row)
    sides: tuple[list[str], list[str]] = ([], [])
    for force in loading.forces:
        if force.sliding_only:
            continue
        for side, moment in enumerate(moments_about_toe(loading, force.at(row))):
            if abs(float(moment)) > 1e-9:
                symbol = f"M_{'s' if side else 'o'},{force.symbol}"
                key = f"{'stabilising' if side else 'overturning'}_{force.name}"
                label = say("Moment about the toe: {force}", force=force.label)
                values.append(
                    Value(
                        key, label, symbol, float(moment), MOMENT_PER_LENGTH, _FROM_TABLE, "design"
                    )
                )
                sides[side].append(symbol)
    factor = value_at(loading.combinations.factor("overturning"), row)
    turning, holding = (" + ".join(side) for side in sides)
    turning = f"max({turning}, 0)" if turning and not worst.demand else turning
    values += [
        Value(
            "overturning_moment",
            say("Overturning moment"),
            "M_o",
            worst.demand,
            MOMENT_PER_LENGTH,
            turning,
            "design",
        ),
        Value(
            "stabilising_moment",
            say("Stabilising moment"),
            "M_s",
            worst.resistance * factor,
            MOMENT_PER_LENGTH,
            holding,
            "design",
        ),
        Value("resistance_factor", say("Resistance factor"), "γ_R", factor),
        Value(
            "resistance",
            say("Design resistance"),
            "M_Rd",
            worst.resistance,
            MOMENT_PER_LENGTH,
            "M_s / γ_R",
            "design",
        ),
    ]
    advice = say("Lengthen the toe or the heel, or drain the fill.")
    return worst.check(say("Overturning"), MOMENT_PER_LENGTH, values, advice)


def _sliding(loading: Loading) -> Check:
    terms = sliding_terms(loading)
    worst = _worst(loading, "sliding", terms.demand, terms.resistance)
    values = thrust_working(loading, worst.row) + sliding_working(loading, terms, worst.row)
    advice = say(
        "Lengthen the heel, incline the base, or raise the base friction by casting on the soil."
    )
    return worst.check(say("Sliding"), FORCE_PER_LENGTH, values, advice)


def _eccentricity(loading: Loading) -> Check:
    base, limit = loading.base_for_geometry, loading.combinations.factor("eccentricity_limit")
    worst = _worst(loading, "eccentricity", np.abs(base.eccentricity), limit * base.width)
    row = worst.row
    unfactored = base is not loading.base and not loading.combinations.seismic[row]
    basis: Basis = "characteristic" if unfactored else "design"
    values = [
        Value(
            "normal",
            say("Normal force on the base"),
            "N",
            float(base.normal[row]),
            FORCE_PER_LENGTH,
            _FROM_TABLE,
            basis,
        ),
        Value(
            "moment",
            say("Moment about the base's centre"),
            "M",
            float(base.moment[row]),
            MOMENT_PER_LENGTH,
            _FROM_TABLE,
            basis,
        ),
        Value(
            "eccentricity",
            say("Eccentricity"),
            "e",
            float(base.eccentricity[row]),
            LENGTH,
            "M / N",
            basis,
        ),
        Value("width", say("Width of the base"), "B", base.width, LENGTH),
        Value(
            "limit",
            say("Largest eccentricity allowed"),
            "e_max",
            worst.resistance,
            LENGTH,
            f"{limit[row]:.3g} × B",
        ),
    ]
    reason = "" if base.normal[row] > 0 else say("Nothing presses on the base: the wall lifts.")
    toward_toe = base.eccentricity[row] >= 0
    advice = say("Lengthen the toe.") if toward_toe else say("Lengthen the heel.")
    return worst.check(say("Eccentricity"), LENGTH, values, advice, reason)


def _flotation(loading: Loading) -> Check:
    """Friction on the faces and the pull of anchors are left out."""
    lifting, holding = np.zeros((2, len(loading.combinations)))
    for force in loading.forces:
        if force.kind in ("weight", "load", "deck", "water"):
            lifting += np.maximum(force.force_z, 0.0)
            holding += np.maximum(-force.force_z, 0.0) * (force.name != "water_crack")
    worst = _worst(loading, "flotation", lifting, holding)
    values = [
        Value(
            "uplift", say("Upward forces"), "V_dst", worst.demand, FORCE_PER_LENGTH, basis="design"
        ),
        Value(
            "weight",
            say("Downward forces"),
            "G_stb",
            worst.resistance,
            FORCE_PER_LENGTH,
            basis="design",
        ),
    ]
    return worst.check(
        say("Flotation"), FORCE_PER_LENGTH, values, say("Add weight, or lower the water.")
    )
