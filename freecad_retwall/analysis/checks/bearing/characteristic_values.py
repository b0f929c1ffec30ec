"""The characteristic strengths that came from test results, with their statistics."""

from collections.abc import Iterator
from statistics import fmean, stdev

from freecad_retwall.analysis.actions.base_rows import Founded
from freecad_retwall.analysis.core.checks import Findings
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.model.language import say
from freecad_retwall.model.tested_strengths import (
    STRENGTHS,
    WithTestResults,
    characteristic,
    deviations_below_mean,
)
from freecad_retwall.units.measures import BareMeasure
from freecad_retwall.units.quantities import ANGLE, COUNT, FINE_NUMBER, PRESSURE

_FEW_TESTS = 5
_QUANTITIES = {"friction_angle": ANGLE, "cohesion": PRESSURE, "undrained_strength": PRESSURE}
_COLUMNS = (
    Column(say("Input")),
    Column(say("Unit")),
    Column(say("Tests"), COUNT),
    Column(say("Mean")),
    Column(say("Standard deviation")),
    Column(say("Estimate")),
    Column("k", FINE_NUMBER),
    Column(say("Characteristic value")),
    Column(say("Value used")),
)


def characteristic_findings(model: Founded) -> Findings:
    """A table with a line for each tested strength of the backfill and the foundation."""
    lines, warnings = [], []
    for path, layer, strength in _tested(model):
        results, estimate = layer.tests_of(strength), layer.characteristic_value
        quantity, count = _QUANTITIES[strength], len(results)
        found, used = max(characteristic(results, estimate), 0.0), getattr(layer, strength)
        sample = (count, quantity(fmean(results)), quantity(stdev(results)))
        name = say("mean, t/√n") if estimate == "mean" else say("5 % fractile")
        below = deviations_below_mean(count, estimate)
        lines.append((path, quantity, *sample, name, below, quantity(found), quantity(used)))
        if used < found * (1 - 1e-6):
            warnings.append(
                say(
                    "{field} is lower than the {value:.1f} that its tests give, and is "
                    "kept. Leave it out to use the tests.",
                    field=path,
                    value=BareMeasure(found, quantity),
                )
            )
        if count < _FEW_TESTS and estimate != "mean":
            warnings.append(
                say("{field}: so few tests give an uncertain 5 % fractile.", field=path)
            )
    title = say("Characteristic values from tests")
    note = say("The mean less k standard deviations. Every check uses it, or a lower typed value.")
    table = ResultTable("characteristic_values", title, _COLUMNS, tuple(lines), note)
    return Findings(warnings=tuple(warnings), tables=(table,) if lines else ())


def _tested(model: Founded) -> Iterator[tuple[str, WithTestResults, str]]:
    for group in ("backfill", "foundation"):
        for number, layer in enumerate(getattr(model, group, ()), 1):
            if isinstance(layer, WithTestResults):
                for strength in filter(layer.tests_of, STRENGTHS):
                    yield f"{group}[{number}].{strength}", layer, strength
