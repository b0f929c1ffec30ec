"""Settlement, its differences and the tilt, against the user's limits. Shown in mm and mm/m."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from freecad_retwall.analysis.checks.settlement.compressible_ground import modulus_for, uses_indices
from freecad_retwall.analysis.checks.settlement.field import SettlementField
from freecad_retwall.analysis.core.checks import Check
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.rules import DesignCode
from freecad_retwall.mechanics import compression
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.settlement import Settlement
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import LENGTH, NUMBER, PRESSURE, YEARS, already_scaled

MM = 1000.0
METHOD_NAMES = {
    "automatic": say("Oedometric or elastic, by layer"),
    "elastic": say("Elastic"),
    "oedometric": say("Oedometric"),
    "schmertmann": "Schmertmann (1978)",
    "salgado": "Salgado (2008)",
    "lee": say("Lee and others (2008)"),
}
# By the check's name: its label, its limit's key and its unit.
LIMITS = {
    "settlement": (say("Settlement"), "limit", already_scaled("mm")),
    "differential_settlement": (
        say("Differential settlement"),
        "differential_limit",
        already_scaled("mm"),
    ),
    "angular_distortion": (say("Angular distortion"), "distortion_limit", already_scaled("mm/m")),
    "tilt": (say("Tilt"), "tilt_limit", already_scaled("mm/m")),
    "top_movement": (say("Movement of the top"), "top_movement_limit", already_scaled("mm")),
}
Movement = tuple[int, tuple[Value, ...]]  # the worst case, and the working that ends in it


def movements(field: SettlementField) -> dict[str, Movement]:
    found = {
        "settlement": _largest(field),
        "differential_settlement": _between_points(field, per_metre=False),
        "angular_distortion": _between_points(field, per_metre=True),
        "tilt": _tilt(field),
    }
    if isinstance(wall := field.base.model, Wall):
        case, steps = found["tilt"]
        height = Value("height", say("Height above the underside"), "h", wall.top, LENGTH)
        label = LIMITS["top_movement"][0]
        moved = Value(
            "top_movement", label, "u", steps[-1].value * wall.top, already_scaled("mm"), "ω h"
        )
        found["top_movement"] = (case, (*steps, height, moved))
    return found


def limit_checks(field: SettlementField, found: dict[str, Movement]) -> Iterator[Check]:
    for name, (case, steps) in found.items():
        if getattr(field.options, LIMITS[name][1]):
            yield limit_check(field.base.code, field.options, name, field.load.names[case], steps)


def limit_check(
    code: DesignCode,
    options: Settlement,
    name: str,
    combination: str,
    steps: tuple[Value, ...] = (),
    reason: str = "",
) -> Check:
    label, key, unit = LIMITS[name]
    limit = MM * getattr(options, key)
    return Check(
        name=name,
        label=label,
        si_demand=steps[-1].value if steps else 0.0,
        si_resistance=limit,
        quantity=unit,
        clause=joined([code.clause("service"), METHOD_NAMES[options.method]], "; "),
        combination=combination,
        values=(*steps, Value("limit", say("Limit"), "C_d", limit, unit)),
        reason=reason,
        advice=say("Widen the base, centre the load on it, or improve the ground."),
    )


def _largest(field: SettlementField) -> Movement:
    case, point = (
        int(n) for n in np.unravel_index(field.at_points.argmax(), field.at_points.shape)
    )
    load = field.load
    steps = [
        Value("overburden", say("Effective overburden"), "q_0", load.overburden, PRESSURE),
        Value(
            "net_pressure",
            say("Mean pressure, net of the overburden"),
            "q",
            float(load.mean_pressure[case]),
            PRESSURE,
            "",
            "characteristic",
        ),
        Value("depth", say("Compressible depth"), "z_max", field.parts[-1].bottom, LENGTH),
        *_strain_influence(field, case),
        *_layers(field, case),
    ]
    terms = [f"s_{part.number}" for part in field.parts]
    if field.secondary:
        label = say("Secondary compression after {years:g} years", years=field.options.years)
        steps.append(Value("secondary", label, "s_s", MM * field.secondary, already_scaled("mm")))
        terms.append("s_s")
    if field.by_strain_influence:
        steps.append(Value("years", say("Time"), "t", field.options.years, YEARS))
        formula = "1 + 0.2 log10(t / 0.1)"
        steps.append(Value("factor", say("Creep factor"), "f", field.factor, NUMBER, formula))
    else:
        steps.append(Value("factor", say("Factor for the base's rigidity"), "f", field.factor))
    centre, largest = MM * float(field.at_centre[case]), MM * float(field.at_points[case, point])
    formula = f"f ({' + '.join(terms)})"
    steps.append(
        Value(
            "centre", say("Settlement of the centre"), "s_0", centre, already_scaled("mm"), formula
        )
    )
    label = say("Largest settlement: {point}", point=list(field.points)[point])
    more = Value(
        "offset", say("Added away from the centre"), "s_e", largest - centre, already_scaled("mm")
    )
    return case, (
        *steps,
        more,
        Value("settlement", label, "s_max", largest, already_scaled("mm"), "s_0 + s_e"),
    )


def _strain_influence(field: SettlementField, case: int) -> Iterator[Value]:
    if not field.by_strain_influence:
        return
    diagram, side = field.diagram, field.base.side
    pressure = max(float(field.load.mean_pressure[case]), 0.0)
    correction = float(compression.embedment_correction(field.load.overburden, pressure))
    formula = "max(1 − 0.5 q_0 / q, 0.5)" if pressure else ""
    yield Value("embedment_factor", say("Embedment factor"), "C_1", correction, NUMBER, formula)
    yield Value("influence_base", say("Strain influence at the base"), "I_z0", diagram.at_base)
    peak = float(field.peak_influence[case])
    yield Value("influence_peak", say("Strain influence at its peak"), "I_zp", peak)
    yield Value("peak_depth", say("Depth of the peak"), "z_p", diagram.peak_depth * side, LENGTH)
    yield Value("end_depth", say("Depth at which it ends"), "z_0", diagram.end_depth * side, LENGTH)


def _layers(field: SettlementField, case: int) -> Iterator[Value]:
    for part, settled in zip(field.parts, field.by_layer[case], strict=True):
        number, size = part.number, MM * float(settled)
        if uses_indices(part.layer, field.method):
            label = say("Layer {number}, the sum of Δz Δe / (1 + e0)", number=number)
        else:
            modulus = modulus_for(part.layer, field.base, field.method) or 0.0
            label = say("Modulus of layer {number}", number=number)
            yield Value(f"modulus_{number}", label, f"E_{number}", modulus, PRESSURE)
            label = say("Layer {number}, the sum of Δz Δσ / E", number=number)
            if field.by_strain_influence:
                label = say("Layer {number}, the sum of C1 q Iz Δz / E", number=number)
        yield Value(f"layer_{number}", label, f"s_{number}", size, already_scaled("mm"))


def _between_points(field: SettlementField, per_metre: bool) -> Movement:
    names, places = list(field.points), np.array(list(field.points.values()))
    first, second = np.array(list(combinations(range(len(names)), 2))).T
    distances = np.hypot(*(places[first] - places[second]).T)
    differences = MM * np.abs(field.at_points[:, first] - field.at_points[:, second])
    measure = (
        differences / np.where(distances > 1e-3, distances, np.inf) if per_metre else differences
    )
    case, pair = (int(n) for n in np.unravel_index(measure.argmax(), measure.shape))
    steps = [
        Value(
            key,
            names[point],
            symbol,
            MM * float(field.at_points[case, point]),
            already_scaled("mm"),
        )
        for key, symbol, point in (("first", "s_a", first[pair]), ("second", "s_b", second[pair]))
    ]
    label, size = LIMITS["differential_settlement"][0], float(differences[case, pair])
    steps.append(Value("difference", label, "Δs", size, already_scaled("mm"), "|s_a − s_b|"))
    if per_metre:
        label, size = LIMITS["angular_distortion"][0], float(measure[case, pair])
        steps.append(Value("distance", say("Their distance"), "l", float(distances[pair]), LENGTH))
        steps.append(Value("distortion", label, "β", size, already_scaled("mm/m"), "Δs / l"))
    return case, tuple(steps)


def _tilt(field: SettlementField) -> Movement:
    across, along = (MM * tilt for tilt in field.tilts)
    sizes = np.hypot(across, along)
    case = int(sizes.argmax())
    label = say("Rotation across the width, positive toward the front")
    steps = [Value("tilt_width", label, "ω_B", float(across[case]), already_scaled("mm/m"))]
    if field.base.length:
        label = say("Rotation along the length")
        steps.append(Value("tilt_length", label, "ω_L", float(along[case]), already_scaled("mm/m")))
    formula = "√(ω_B² + ω_L²)" if field.base.length else "|ω_B|"
    return case, (
        *steps,
        Value("tilt", say("Tilt"), "ω", float(sizes[case]), already_scaled("mm/m"), formula),
    )
