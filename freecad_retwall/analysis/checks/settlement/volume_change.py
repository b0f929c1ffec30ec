"""Movements that the load does not cause: heave of swelling clay, and seismic densification."""

import math

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.settlement.compressible_ground import slices_down_to
from freecad_retwall.analysis.checks.settlement.ground_load import ground_load
from freecad_retwall.analysis.checks.settlement.limits import Movement, limit_checks
from freecad_retwall.analysis.core.checks import Findings, NotRun
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.geometry.outlines.section import layer_levels
from freecad_retwall.mechanics import compression
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.foundation_layer import FoundationLayer
from freecad_retwall.model.language import say
from freecad_retwall.model.settlement import Settlement
from freecad_retwall.units.quantities import (
    COUNT,
    FINE_PERCENTAGE,
    LENGTH,
    PERCENTAGE,
    PRESSURE,
    SETTLEMENT,
    SMALL_LENGTH,
)

_DENSIFYING_DEPTH = 30.0  # m, for a last layer that has no bottom
_MOST_SWELL = 0.2
_FREE_SWELLS = {
    "johnson-snethen": compression.johnson_snethen_swell,
    "oneill-ghazzaly": compression.oneill_ghazzaly_swell,
}


def heave_findings(base: BaseRows, options: Settlement) -> Findings:
    """Under the centre, with the lightest quasi-permanent load."""
    if unable := _why_no_heave(base, options):
        return _against_limit(base, options, Movement("", reason=unable))
    layers, load = base.model.foundation, ground_load(base, "quasi-permanent")
    case, working, lines = int(load.mean_pressure.argmin()), Working(), []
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
        free = {
            name: PERCENTAGE.from_metric(swell(layer.liquid_limit, layer.water_content))
            for name, swell in _FREE_SWELLS.items()
        }
        swell = free.get(options.heave_method, max(free.values()))
        heave = _layer_heave(working, number, swell, stress, thickness)
        lines.append((number, thickness, *free.values(), stress, heave))
    total, formula = sum(line[-1] for line in lines), " + ".join(f"h_{line[0]}" for line in lines)
    working.add("heave", say("Heave"), "h", total, SMALL_LENGTH, formula)
    found = Movement(load.names[case], working.at())
    return _heave_table(lines) + _against_limit(base, options, found)


def _against_limit(base: BaseRows, options: Settlement, heave: Movement) -> Findings:
    if options.heave_limit:
        return Findings(checks=limit_checks(base.code, options, {"heave": heave}))
    reason = heave.reason or say(
        "It is {heave:.0f}. Give settlement.heave_limit to check it.",
        heave=SMALL_LENGTH(heave.size),
    )
    return Findings(not_run=(NotRun("heave", say("Heave"), reason),))


def _why_no_heave(base: BaseRows, options: Settlement) -> str:
    layers = dict(enumerate(base.model.foundation, 1))
    clays = {n: layer for n, layer in layers.items() if layer.liquid_limit or layer.water_content}
    if not clays:
        return say("No layer has the liquid limit and water content of a swelling clay.")
    for number, layer in clays.items():
        if lacking := _first_missing(number, layer, ("liquid_limit", "water_content")):
            return lacking
        if not (layer.thickness or options.swelling_depth):
            return say("{field} is not given.", field="settlement.swelling_depth")
    return ""


def _first_missing(number: int, layer: FoundationLayer, keys: tuple[str, ...]) -> str:
    paths = [f"foundation[{number}].{key}" for key in keys if getattr(layer, key) is None]
    return say("{field} is not given.", field=layer_input(paths[0])) if paths else ""


def _layer_heave(working: Working, number: int, swell: float, load: float, size: float) -> float:
    working.add(f"swell_{number}", say("Free swell"), f"S_{number}", swell, PERCENTAGE)
    working.add(f"load_{number}", say("Stress on the layer's top"), f"q_{number}", load, PRESSURE)
    working.add(f"thickness_{number}", say("Swelling thickness"), f"d_{number}", size, LENGTH)
    heave = swell * compression.swell_under_load(load) * size
    label = say("Heave of layer {number}", number=number)
    formula = f"10 S_{number} max(1 − 0.0735 √q_{number}, 0) d_{number}"  # in metric units
    return working.add(f"heave_{number}", label, f"h_{number}", heave, SMALL_LENGTH, formula)


def _heave_table(lines: list[tuple[float, ...]]) -> Findings:
    columns = (
        Column(say("Layer"), COUNT),
        Column(say("Swelling thickness"), LENGTH),
        Column(say("Free swell, Johnson and Snethen"), FINE_PERCENTAGE),
        Column(say("Free swell, O'Neill and Ghazzaly"), FINE_PERCENTAGE),
        Column(say("Stress on the layer's top"), PRESSURE),
        Column(say("Heave"), SETTLEMENT),
    )
    warnings = tuple(
        say(
            "Layer {number}: a free swell above {most:.0f} is beyond these correlations. "
            "Test the soil.",
            number=number,
            most=PERCENTAGE(_MOST_SWELL),
        )
        for number, _, *swells, _, _ in lines
        if max(swells) > _MOST_SWELL
    )
    table = ResultTable("heave", say("Heave of swelling layers"), columns, tuple(lines))
    return Findings(warnings=warnings, tables=(table,))


def densification_findings(base: BaseRows) -> Findings:
    """Information only: the formula is unconfirmed, so it never makes a check."""
    layers, lines, title = base.model.foundation, [], say("Seismic densification")
    described = any(layer.minimum_void_ratio or layer.maximum_void_ratio for layer in layers)
    if not (base.earthquake and described):
        return Findings()
    depth = sum(layer.thickness or _DENSIFYING_DEPTH for layer in layers)
    for part in slices_down_to(base, depth):
        keys = ("void_ratio", "minimum_void_ratio", "maximum_void_ratio")
        natural, least, greatest = [getattr(part.layer, key) for key in keys]
        if not (least or greatest):
            continue
        if reason := _first_missing(part.number, part.layer, keys):
            return Findings(not_run=(NotRun("densification", title, reason),))
        below_surface = part.depths + base.model.embedment.depth
        amax = base.earthquake.amax
        strain = compression.densification_strain(natural, least, greatest, amax, below_surface)
        lines.append((part.number, part.bottom - part.top, float(strain @ part.thicknesses)))
    caution = say(
        "Seismic densification follows an unconfirmed reading of Klein and Sperling, which gives "
        "nothing except in very loose sand. It is information, and says nothing of liquefaction."
    )
    columns = (
        Column(say("Layer"), COUNT),
        Column(say("Thickness"), LENGTH),
        Column(say("Settlement"), SETTLEMENT),
    )
    table = ResultTable("densification", title, columns, tuple(lines), caution)
    return Findings(warnings=(caution,), tables=(table,))
