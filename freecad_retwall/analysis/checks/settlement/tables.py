"""What settlement reports beside its checks: points, methods, time, stresses and springs."""

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.settlement.compressible_ground import (
    Sublayers,
    missing_stiffness,
    uses_indices,
    youngs_modulus,
)
from freecad_retwall.analysis.checks.settlement.field import SettlementField
from freecad_retwall.analysis.checks.settlement.limits import (
    LIMITS,
    METHOD_NAMES,
    MM,
    Movement,
)
from freecad_retwall.analysis.core.checks import Findings
from freecad_retwall.analysis.core.deferred import Deferred
from freecad_retwall.analysis.core.tables import Column, Curve, Plot, ResultTable
from freecad_retwall.mechanics import compression
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import (
    LENGTH,
    NUMBER,
    PRESSURE,
    UNIT_WEIGHT,
    YEARS,
    already_scaled,
)

_HALF, _NINE_TENTHS = 0.197, 0.848  # time factors


def movement_table(field: SettlementField, found: dict[str, Movement]) -> ResultTable:
    return ResultTable(
        "movements",
        say("Movements under service loads"),
        (
            Column(say("Movement")),
            Column(say("Size")),
            Column(say("Unit")),
            Column(say("Combination")),
        ),
        tuple(
            (LIMITS[name][0], steps[-1].value, LIMITS[name][2], field.load.names[case])
            for name, (case, steps) in found.items()
        ),
    )


def one_case_findings(field: SettlementField) -> Findings:
    """For a field of one case: the one that settles most."""
    tables = (_point_table(field), _layer_table(field), _method_table(field))
    return Findings(tables=tables, plots=(_stress_plot(field),)) + _against_time(field)


def _note(field: SettlementField) -> str:
    return say("For {combination}.", combination=field.load.names[0])


def _point_table(field: SettlementField) -> ResultTable:
    places = zip(field.points.items(), field.at_points[0], strict=True)
    return ResultTable(
        "settlement_points",
        say("Settlement of each point"),
        (
            Column(say("Point")),
            Column("x", LENGTH),
            Column("y", LENGTH),
            Column(say("Settlement"), already_scaled("mm"), 1),
        ),
        tuple(
            (name, x, y if field.base.length else None, MM * float(settled))
            for (name, (x, y)), settled in places
        ),
        _note(field),
    )


def _layer_table(field: SettlementField) -> ResultTable:
    lines = []
    for part, settled in zip(field.parts, field.by_layer[0], strict=True):
        added = field.load.stress(*field.load.centre, part.depths, field.poisson)[0]
        means = (float(np.average(s, weights=part.thicknesses)) for s in (part.initial, added))
        lines.append((part.number, part.top, part.bottom, *means, MM * float(settled)))
    return ResultTable(
        "settlement_layers",
        say("Compression of each layer under the centre"),
        (
            Column(say("Layer"), NUMBER, 0),
            Column(say("From"), LENGTH),
            Column(say("To"), LENGTH),
            Column(say("Mean initial stress"), PRESSURE, 1),
            Column(say("Mean added stress"), PRESSURE, 1),
            Column(say("Primary compression"), already_scaled("mm"), 1),
        ),
        tuple(lines),
        _note(field),
    )


def _method_line(field: SettlementField) -> tuple[float | str | None, ...]:
    name = METHOD_NAMES[field.method]
    if lacking := missing_stiffness(field.parts, field.base, field.method):
        return name, None, say("needs {field}", field=layer_input(lacking))
    return name, MM * float(field.at_centre[0]), ""


def _method_table(field: SettlementField) -> ResultTable:
    lines = Deferred(lambda: (_method_line(field.by(method)) for method in METHOD_NAMES))
    columns = (
        Column(say("Method")),
        Column(say("Settlement of the centre"), already_scaled("mm"), 1),
        Column(say("Note")),
    )
    title = say("Settlement by every method")
    return ResultTable("settlement_methods", title, columns, lines, _note(field))


def _stress_plot(field: SettlementField) -> Plot:
    base, load = field.base, field.load
    depths = field.parts[-1].bottom * np.linspace(0.02, 1.0, 40) ** 2
    poisson = base.model.foundation[0].poisson_ratio
    stresses = {
        say("Boussinesq, centre"): load.stress(*load.centre, depths, None)[0],
        say("Westergaard, centre"): load.stress(*load.centre, depths, poisson)[0],
        say("A tenth of the ground's own"): base.in_service.stress(depths) / 10,
    }
    further = list(field.points.items())[len(field.points) - len(field.options.points) :]
    stresses |= {name: load.stress(x, y, depths, field.poisson)[0] for name, (x, y) in further}
    return Plot(
        "stress_with_depth",
        say("Added vertical stress with depth"),
        Column(say("Stress"), PRESSURE, 0),
        Column(say("Depth below the underside"), LENGTH),
        tuple(
            Curve(name, tuple(zip(stress.tolist(), depths.tolist(), strict=True)))
            for name, stress in stresses.items()
        ),
        downward=True,
    )


def _time_scale(part: Sublayers, is_last: bool) -> float | None:
    """H²/cv in years, with H from the whole layer even where only part of it settles."""
    layer = part.layer
    if not layer.consolidation_coefficient:
        return None
    thickness = part.bottom - part.top if is_last and not layer.thickness else layer.thickness
    path = (thickness or 0.0) / (2 if layer.drained_faces == "both" else 1)
    return path**2 / layer.consolidation_coefficient


def _against_time(field: SettlementField) -> Findings:
    scales = [_time_scale(part, part is field.parts[-1]) for part in field.parts]
    if field.by_strain_influence or not any(scales):
        return Findings()
    lacking = tuple(
        say(
            "foundation[{number}].consolidation_coefficient is missing: against time, that layer "
            "is shown as settling at once.",
            number=part.number,
        )
        for part, scale in zip(field.parts, scales, strict=True)
        if not scale and uses_indices(part.layer, field.method)
    )
    horizon, lines = field.options.years, []
    shown = horizon if field.secondary else min(horizon, 2 * max(filter(None, scales)))
    years = shown * np.linspace(0.0, 1.0, 61) ** 3
    primary = np.zeros_like(years)
    for part, scale, settled in zip(field.parts, scales, field.by_layer[0], strict=True):
        degree = (
            compression.degree_of_consolidation(years / scale) if scale else np.ones(len(years))
        )
        primary += MM * field.factor * settled * degree
        if scale:
            reached = 100 * float(compression.degree_of_consolidation(horizon / scale))
            lines.append((part.number, _HALF * scale, _NINE_TENTHS * scale, reached))
    curves = {say("Primary"): primary}
    if field.secondary:
        so_far = np.log10(1 + years) / np.log10(1 + horizon)
        curves[say("With secondary")] = primary + MM * field.factor * field.secondary * so_far
    table = ResultTable(
        "consolidation_times",
        say("Time to consolidate"),
        (
            Column(say("Layer"), NUMBER, 0),
            Column(say("To 50 %"), YEARS, 2),
            Column(say("To 90 %"), YEARS, 2),
            Column(say("After {years:g} years", years=horizon), already_scaled("%"), 0),
        ),
        tuple(lines),
        say("The checks take consolidation as complete."),
    )
    plot = Plot(
        "settlement_against_time",
        say("Settlement of the centre against time"),
        Column(say("Time"), YEARS, 1),
        Column(say("Settlement"), already_scaled("mm"), 1),
        tuple(
            Curve(name, tuple(zip(years.tolist(), values.tolist(), strict=True)))
            for name, values in curves.items()
        ),
        downward=True,
    )
    return Findings(warnings=lacking, tables=(table,), plots=(plot,))


def subgrade_findings(base: BaseRows) -> Findings:
    model, layer = base.model, base.model.foundation[0]
    modulus = youngs_modulus(layer, base)
    if not modulus:
        return Findings()
    thickness = (
        (model.stem_foot or model.top) if isinstance(model, Wall) else model.footing.thickness
    )
    concrete = 22e6 * ((model.concrete.cylinder_strength + 8) / 10) ** 0.3  # Ecm, EN 1992-1-1
    soil = (modulus, layer.poisson_ratio, base.side)
    full = compression.subgrade_modulus(*soil, concrete * base.side * thickness**3 / 12)
    simplified = compression.subgrade_modulus(*soil)
    zones = (
        say("Inner zone, the middle half of each side"),
        say("Middle zone, out to three quarters"),
        say("Outer zone"),
    )
    by_zone = (compression.pseudo_coupled_moduli(k, not base.length) for k in (full, simplified))
    table = ResultTable(
        "subgrade_modulus",
        say("Modulus of subgrade reaction (Vesic 1961)"),
        (
            Column(say("Springs")),
            Column(say("Full formula"), UNIT_WEIGHT, 0),
            Column(say("Simplified"), UNIT_WEIGHT, 0),
        ),
        ((say("Uniform"), full, simplified), *zip(zones, *by_zone, strict=True)),
        say(
            "From the first layer alone, with E = {modulus:.0f}. The zones are pseudo-coupled.",
            modulus=PRESSURE(modulus),
        ),
    )
    return Findings(tables=(table,))
