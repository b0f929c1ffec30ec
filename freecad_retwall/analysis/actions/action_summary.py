"""The worst actions on the base, at the stem's foot and at the roots of the toe and the heel."""

from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.members.member_actions import member_parts
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.actions.wall.thrust_values import thrust_values
from freecad_retwall.analysis.core.checks import governing
from freecad_retwall.analysis.core.result import Actions
from freecad_retwall.analysis.core.working import Value, value_at
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.language import say
from freecad_retwall.units.measures import Quantity
from freecad_retwall.units.quantities import FORCE_PER_LENGTH, MOMENT_PER_LENGTH, NUMBER, PRESSURE


def summarise_actions(loading: Loading) -> dict[str, Actions]:
    wall, section = loading.wall, loading.section
    actions = {
        "base": _base(loading),
        "stem": _cut(loading, "stem", say("Foot of the stem"), wall.stem_foot),
    }
    if wall.toe:
        actions["toe"] = _cut(loading, "toe", say("Root of the toe"), section.stem_front)
    if wall.heel:
        actions["heel"] = _cut(loading, "heel", say("Root of the heel"), section.stem_back)
    return actions


def _line(key: str, label: str, symbol: str, numbers: Array, unit: Quantity, row: int) -> Value:
    return Value(key, label, symbol, float(numbers.ravel()[row]) + 0.0, unit, basis="design")


def _base(loading: Loading) -> Actions:
    base, combinations = loading.base, loading.combinations
    peak = np.maximum(base.pressure_toe, base.pressure_heel)
    # A resultant outside the base, or a wall that lifts, is worse than any pressure.
    row = governing(np.where(base.contact_ratio > 0, peak, 1e30), combinations.of("bearing"))
    values = [
        _line("normal", say("Normal force"), "N", base.normal, FORCE_PER_LENGTH, row),
        _line("shear", say("Shear force"), "V", base.shear, FORCE_PER_LENGTH, row),
        _line("moment", say("Moment about the centre"), "M", base.moment, MOMENT_PER_LENGTH, row),
    ]
    if not loading.wall.piles and base.contact_ratio[row] > 0:
        values += [
            _line(
                "pressure_toe",
                say("Pressure at the toe"),
                "σ_toe",
                base.pressure_toe,
                PRESSURE,
                row,
            ),
            _line(
                "pressure_heel",
                say("Pressure at the heel"),
                "σ_heel",
                base.pressure_heel,
                PRESSURE,
                row,
            ),
            _line(
                "contact_ratio",
                say("Share of the base in contact"),
                "L/B",
                base.contact_ratio,
                NUMBER,
                row,
            ),
        ]
    return Actions(say("Base"), combinations.name(row), tuple(values))


def _cut(loading: Loading, member: str, label: str, position: float) -> Actions:
    """For the structural combination of largest moment, with each force's part in that moment."""
    combinations = loading.combinations
    parts = list(member_parts(loading, member, np.array([position])))
    normal, shear, moment = (
        sum((getattr(part, key) for part in parts), np.zeros((1, len(combinations))))[0]
        for key in ("normal", "shear", "moment")
    )
    row = governing(np.abs(moment), combinations.of("structure"))
    values, symbols = [], []
    if member == "stem":
        shaking = [part.shear for part in parts if part.name.startswith("inertia")]
        inertia = sum(value_at(np.ravel(push), row) for push in shaking)
        values += thrust_values([part.force for part in loading.stem.pressures], row, inertia)
    for part in parts:
        if abs(share := value_at(np.ravel(part.moment), row)) > 1e-9:
            symbols.append(f"M_{part.symbol}")
            of_force = say("Moment: {force}", force=part.label)
            values.append(
                Value(
                    f"moment_{part.name}",
                    of_force,
                    symbols[-1],
                    share,
                    MOMENT_PER_LENGTH,
                    basis="design",
                )
            )
    values += [
        replace(
            _line("moment", say("Moment"), "M", moment, MOMENT_PER_LENGTH, row),
            formula=" + ".join(symbols),
        ),
        _line("shear", say("Shear force"), "V", shear, FORCE_PER_LENGTH, row),
        _line("normal", say("Normal force"), "N", normal, FORCE_PER_LENGTH, row),
    ]
    return Actions(label, combinations.name(row), tuple(values))
