"""The largest settlement, its differences and the tilt, each with its working."""

from collections.abc import Mapping, Sequence

import numpy as np

from freecad_retwall.analysis.checks.settlement.field import SettlementField
from freecad_retwall.analysis.checks.settlement.limits import Movement
from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.language import say
from freecad_retwall.structures.assembly import RetainingAssembly
from freecad_retwall.units.quantities import LENGTH, NUMBER, PRESSURE, SMALL_LENGTH, TILT, YEARS


def movements(field: SettlementField) -> dict[str, Movement]:
    """Each in its own worst case, by the name of its check."""
    between = movements_between(field.points, field.at_points, field.load.names)
    return {"settlement": _largest(field), **between, **_tilts(field)}


def movements_between(
    points: Mapping[str, Point], settled: Array, cases: Sequence[str]
) -> dict[str, Movement]:
    """The worst difference and distortion of any two points. `settled` is cases × points, in m."""
    names, places = list(points), np.array(list(points.values()))
    first, second = np.triu_indices(len(names), 1)
    distances = np.hypot(*(places[first] - places[second]).T)
    differences = np.abs(settled[:, first] - settled[:, second])
    apart = np.where(distances > 1e-3, distances, np.inf)
    # Pairs on a rigid base tie but for rounding, so the unit of the ranks picks the one shown.
    ranks = SMALL_LENGTH.to_metric(differences)

    def worst(ranks: Array, over_distance: bool) -> Movement:
        case, pair = map(int, np.unravel_index(ranks.argmax(), ranks.shape))
        add = (working := Working()).add
        add("first", names[first[pair]], "s_a", settled[:, first], SMALL_LENGTH)
        add("second", names[second[pair]], "s_b", settled[:, second], SMALL_LENGTH)
        label = say("Differential settlement")
        add("difference", label, "Δs", differences, SMALL_LENGTH, "|s_a − s_b|")
        if over_distance:
            add("distance", say("Their distance"), "l", distances, LENGTH)
            add("distortion", say("Angular distortion"), "β", differences / apart, TILT, "Δs / l")
        return Movement(cases[case], working.at(case, pair))

    return {
        "differential_settlement": worst(ranks, over_distance=False),
        "angular_distortion": worst(ranks / apart, over_distance=True),
    }


def _largest(field: SettlementField) -> Movement:
    load, (case, point), working = field.load, field.deepest, Working()
    add, terms = working.add, [f"s_{part.number}" for part in field.parts]
    add("overburden", say("Effective overburden"), "q_0", load.overburden, PRESSURE)
    label = say("Mean pressure, net of the overburden")
    add("net_pressure", label, "q", load.mean_pressure, PRESSURE, "", "characteristic")
    add("depth", say("Compressible depth"), "z_max", field.parts[-1].bottom, LENGTH)
    if field.by_strain_influence:
        _strain_influence(working, field, case)
    _layers(working, field)
    if field.secondary:
        label = say("Secondary compression after {years:g} years", years=field.options.years)
        add("secondary", label, "s_s", field.secondary, SMALL_LENGTH)
        terms.append("s_s")
    if field.by_strain_influence:
        add("years", say("Time"), "t", field.options.years, YEARS)
        add("factor", say("Creep factor"), "f", field.factor, NUMBER, "1 + 0.2 log10(t / 0.1)")
    else:
        add("factor", say("Factor for the base's rigidity"), "f", field.factor)
    centre, largest, formula = field.at_centre, field.at_points[:, point], " + ".join(terms)
    add("centre", say("Settlement of the centre"), "s_0", centre, SMALL_LENGTH, f"f ({formula})")
    add("offset", say("Added away from the centre"), "s_e", largest - centre, SMALL_LENGTH)
    label = say("Largest settlement: {point}", point=list(field.points)[point])
    add("settlement", label, "s_max", largest, SMALL_LENGTH, "s_0 + s_e")
    return Movement(load.names[case], working.at(case))


def _strain_influence(working: Working, field: SettlementField, case: int) -> None:
    diagram, side, add = field.diagram, field.base.side, working.add
    formula = "max(1 − 0.5 q_0 / q, 0.5)" if field.load.mean_pressure[case] > 0 else ""
    add("embedment_factor", say("Embedment factor"), "C_1", field.embedment_factor, NUMBER, formula)
    add("influence_base", say("Strain influence at the base"), "I_z0", diagram.at_base)
    add("influence_peak", say("Strain influence at its peak"), "I_zp", field.peak_influence)
    add("peak_depth", say("Depth of the peak"), "z_p", diagram.peak_depth * side, LENGTH)
    add("end_depth", say("Depth at which it ends"), "z_0", diagram.end_depth * side, LENGTH)


def _layers(working: Working, field: SettlementField) -> None:
    for part, settled in zip(field.parts, field.by_layer.T, strict=True):
        number = part.number
        if part.uses_indices(field.method):
            label = say("Layer {number}, the sum of Δz Δe / (1 + e0)", number=number)
        else:
            modulus = part.modulus(field.method) or 0.0
            label = say("Modulus of layer {number}", number=number)
            working.add(f"modulus_{number}", label, f"E_{number}", modulus, PRESSURE)
            label = say("Layer {number}, the sum of Δz Δσ / E", number=number)
            if field.by_strain_influence:
                label = say("Layer {number}, the sum of C1 q Iz Δz / E", number=number)
        working.add(f"layer_{number}", label, f"s_{number}", settled, SMALL_LENGTH)


def _tilts(field: SettlementField) -> dict[str, Movement]:
    """The base's, and what it does to the top of a wall."""
    assembly, (across, along), working = field.base.assembly, field.tilts, Working()
    add, is_pad = working.add, bool(field.base.length)
    label = say("Rotation across the width, positive toward the front")
    add("tilt_width", label, "ω_B", across, TILT)
    add("tilt_length", say("Rotation along the length"), "ω_L", along, TILT, where=is_pad)
    formula = "√(ω_B² + ω_L²)" if is_pad else "|ω_B|"
    tilts = add("tilt", say("Tilt"), "ω", np.hypot(across, along), TILT, formula)
    case = int(tilts.argmax())
    found = {"tilt": Movement(field.load.names[case], working.at(case))}
    if isinstance(assembly, RetainingAssembly):
        top = add("height", say("Height above the underside"), "h", assembly.boundary.top, LENGTH)
        add("top_movement", say("Movement of the top"), "u", tilts * top, SMALL_LENGTH, "ω h")
        found["top_movement"] = Movement(field.load.names[case], working.at(case))
    return found
