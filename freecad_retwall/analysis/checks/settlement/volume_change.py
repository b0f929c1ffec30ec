"""Movements that the load does not cause: heave of swelling clay, and seismic densification."""

import math

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.settlement.compressible_ground import slices_down_to
from freecad_retwall.analysis.checks.settlement.ground_load import base_load
from freecad_retwall.analysis.core.checks import Check, Findings, NotRun
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics import compression
from freecad_retwall.model.language import say
from freecad_retwall.model.settlement import Settlement
from freecad_retwall.units.quantities import LENGTH, NUMBER, PRESSURE, already_scaled

_DENSIFYING_DEPTH = 30.0  # m, for a last layer that has no bottom


def heave_findings(base: BaseRows, options: Settlement) -> Findings:
    """Under the centre, with the lightest quasi-permanent load."""
    if unable := _why_no_heave(base, options):
        if options.heave_limit:
            return Findings(checks=(heave_check(base, options, "", (), unable),))
        return Findings(not_run=(NotRun("heave", say("Heave"), unable),))
    layers, load = base.model.foundation, base_load(base, "quasi-permanent")
    case, lines, steps = int(load.mean_pressure.argmin()), [], []
    clay, clay_top = None, 0.0
    for number, (low, high) in enumerate(layer_levels(layers, 0.0), 1):
        layer, top = layers[number - 1], max(-high, 0.0)
        if clay != (layer.liquid_limit, layer.water_content):
            # The load is that on the whole clay's top, so that splitting it changes nothing.
            clay, clay_top = (layer.liquid_limit, layer.water_content), top
        bottom = top + layer.thickness if layer.thickness else -low
        thickness = min(bottom, options.swelling_depth or math.inf) - top
        if not (layer.liquid_limit and layer.water_content) or thickness <= 0:
            continue
        added = load.from_base(*load.centre, max(clay_top, 1e-6), None)[case]
        stress = max(float(base.in_service.stress(clay_top) + added), 0.0)
        swells = {
            "johnson-snethen": compression.johnson_snethen_swell,
            "oneill-ghazzaly": compression.oneill_ghazzaly_swell,
        }
        free = {name: of(layer.liquid_limit, layer.water_content) for name, of in swells.items()}
        swell = free.get(options.heave_method, max(free.values()))
        heave = 10 * swell * compression.swell_under_load(stress) * thickness
        lines.append((number, thickness, *free.values(), stress, heave))
        steps += _layer_steps(number, swell, stress, thickness, heave)
    total = sum(line[-1] for line in lines)
    formula = " + ".join(f"h_{line[0]}" for line in lines)
    steps.append(Value("heave", say("Heave"), "h", total, already_scaled("mm"), formula))
    findings = Findings(tables=(_heave_table(lines),), warnings=_heave_warnings(lines))
    if options.heave_limit:
        return findings + Findings((heave_check(base, options, load.names[case], tuple(steps)),))
    reason = say(
        "It is {heave:.0f}. Give settlement.heave_limit to check it.",
        heave=already_scaled("mm")(total),
    )
    return findings + Findings(not_run=(NotRun("heave", say("Heave"), reason),))


def heave_check(
    base: BaseRows,
    options: Settlement,
    combination: str,
    steps: tuple[Value, ...],
    reason: str = "",
) -> Check:
    limit = 1000 * (options.heave_limit or 0.0)
    return Check(
        name="heave",
        label=say("Heave"),
        si_demand=steps[-1].value if steps else 0.0,
        si_resistance=limit,
        quantity=already_scaled("mm"),
        clause=base.code.clause("service"),
        combination=combination,
        values=(*steps, Value("limit", say("Limit"), "C_d", limit, already_scaled("mm"))),
        reason=reason,
        advice=say("Found below the swelling soil, or replace it."),
    )


def _why_no_heave(base: BaseRows, options: Settlement) -> str:
    layers = base.model.foundation
    described = [
        n for n, layer in enumerate(layers, 1) if layer.liquid_limit or layer.water_content
    ]
    if not described:
        return say("No layer has the liquid limit and water content of a swelling clay.")
    for number in described:
        layer = layers[number - 1]
        for key in ("liquid_limit", "water_content"):
            if getattr(layer, key) is None:
                return say(
                    "{field} is not given.", field=layer_input(f"foundation[{number}].{key}")
                )
        if not (layer.thickness or options.swelling_depth):
            return say("{field} is not given.", field="settlement.swelling_depth")
    return ""


def _layer_steps(number: int, swell: float, load: float, size: float, heave: float) -> list[Value]:
    formula = f"10 S_{number} max(1 − 0.0735 √q_{number}, 0) d_{number}"
    return [
        Value(f"swell_{number}", say("Free swell"), f"S_{number}", swell, already_scaled("%")),
        Value(f"load_{number}", say("Stress on the layer's top"), f"q_{number}", load, PRESSURE),
        Value(f"thickness_{number}", say("Swelling thickness"), f"d_{number}", size, LENGTH),
        Value(
            f"heave_{number}",
            say("Heave of layer {number}", number=number),
            f"h_{number}",
            heave,
            already_scaled("mm"),
            formula,
        ),
    ]


def _heave_table(lines: list[tuple[float, ...]]) -> ResultTable:
    columns = (
        Column(say("Layer"), NUMBER, 0),
        Column(say("Swelling thickness"), LENGTH),
        Column(say("Free swell, Johnson and Snethen"), already_scaled("%")),
        Column(say("Free swell, O'Neill and Ghazzaly"), already_scaled("%")),
        Column(say("Stress on the layer's top"), PRESSURE, 1),
        Column(say("Heave"), already_scaled("mm"), 1),
    )
    return ResultTable("heave", say("Heave of swelling layers"), columns, tuple(lines))


def _heave_warnings(lines: list[tuple[float, ...]]) -> tuple[str, ...]:
    return tuple(
        say(
            "Layer {number}: a free swell above 20 % is beyond these correlations. Test the soil.",
            number=line[0],
        )
        for line in lines
        if max(line[2:4]) > 20
    )


def densification_findings(base: BaseRows) -> Findings:
    """Information only: the formula is unconfirmed, so it never makes a check."""
    layers, lines = base.model.foundation, []
    described = any(layer.minimum_void_ratio or layer.maximum_void_ratio for layer in layers)
    if not (base.earthquake and described):
        return Findings()
    depth = sum(layer.thickness or _DENSIFYING_DEPTH for layer in layers)
    for part in slices_down_to(base, depth):
        keys = ("void_ratio", "minimum_void_ratio", "maximum_void_ratio")
        natural, least, greatest = ratios = [getattr(part.layer, key) for key in keys]
        if not (least or greatest):
            continue
        if None in ratios:
            lacking = f"foundation[{part.number}].{keys[ratios.index(None)]}"
            reason = say("{field} is not given.", field=layer_input(lacking))
            return Findings(
                not_run=(NotRun("densification", say("Seismic densification"), reason),)
            )
        below_surface = part.depths + base.model.embedment.depth
        amax = base.earthquake.amax
        strain = compression.densification_strain(natural, least, greatest, amax, below_surface)
        lines.append(
            (part.number, part.bottom - part.top, 1000 * float(np.dot(strain, part.thicknesses)))
        )
    caution = say(
        "Seismic densification follows an unconfirmed reading of Klein and Sperling, which gives "
        "nothing except in very loose sand. It is information, and says nothing of liquefaction."
    )
    columns = (
        Column(say("Layer"), NUMBER, 0),
        Column(say("Thickness"), LENGTH),
        Column(say("Settlement"), already_scaled("mm"), 1),
    )
    table = ResultTable(
        "densification", say("Seismic densification"), columns, tuple(lines), caution
    )
    return Findings(warnings=(caution,), tables=(table,))
