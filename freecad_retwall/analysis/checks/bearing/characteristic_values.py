"""The characteristic strengths that came from test results, with their statistics."""

import statistics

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
from freecad_retwall.units.quantities import ANGLE, NUMBER, PRESSURE

_FEW_TESTS = 5
_UNITS = {"friction_angle": ANGLE, "cohesion": PRESSURE, "undrained_strength": PRESSURE}


def characteristic_findings(model: Founded) -> Findings:
    lines, warnings = [], []
    for group in ("backfill", "foundation"):
        for number, layer in enumerate(getattr(model, group, ()), 1):
            if not isinstance(layer, WithTestResults):
                continue
            for strength in filter(layer.tests_of, STRENGTHS):
                results, path = layer.tests_of(strength), f"{group}[{number}].{strength}"
                found = max(characteristic(results, layer.characteristic_value), 0.0)
                of_mean = layer.characteristic_value == "mean"
                lines.append(
                    (
                        path,
                        _UNITS[strength],
                        len(results),
                        statistics.fmean(results),
                        statistics.stdev(results),
                        say("mean, t/√n") if of_mean else say("5 % fractile"),
                        deviations_below_mean(len(results), layer.characteristic_value),
                        found,
                        getattr(layer, strength),
                    )
                )
                if getattr(layer, strength) < found * (1 - 1e-6):
                    warnings.append(
                        say(
                            "{field} is lower than the {value:.1f} that its tests give, and is "
                            "kept. Leave it out to use the tests.",
                            field=path,
                            value=found,
                        )
                    )
                if len(results) < _FEW_TESTS and not of_mean:
                    warnings.append(
                        say("{field}: so few tests give an uncertain 5 % fractile.", field=path)
                    )
    if not lines:
        return Findings()
    table = ResultTable(
        "characteristic_values",
        say("Characteristic values from tests"),
        (
            Column(say("Input")),
            Column(say("Unit")),
            Column(say("Tests"), NUMBER, 0),
            Column(say("Mean")),
            Column(say("Standard deviation")),
            Column(say("Estimate")),
            Column("k", NUMBER, 3),
            Column(say("Characteristic value")),
            Column(say("Value used")),
        ),
        tuple(lines),
        say("The mean less k standard deviations. Every check uses it, or a lower typed value."),
    )
    return Findings(warnings=tuple(warnings), tables=(table,))
