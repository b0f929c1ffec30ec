"""The peak contact pressure against a typed allowable one, in place of a bearing formula."""

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.bearing.reasons import bearing_advice, off_base_reason
from freecad_retwall.analysis.core.checks import Check, governing
from freecad_retwall.analysis.core.working import Value, value_at
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import LENGTH, PRESSURE

_CLAUSES = {
    "all": say("Typed allowable pressure, against factored and unfactored loads alike"),
    "unfactored": say("Typed allowable pressure, against unfactored and seismic loads"),
}


def allowable_check(base: BaseRows, allowed: float) -> Check:
    """The typed value may be a working or a design one, so all rows meet it until told which."""
    rows, off_base = base.combinations, base.is_off_base(base.loads)
    choice = base.model.bearing.allowable_loads
    # A factored resultant outside the base is a failure whatever the pressure is compared with.
    ultimate = rows.of("bearing") & (rows.seismic | off_base | (choice == "all"))
    among = ultimate | rows.situation("characteristic")
    peaks = base.peak_pressure()
    row = governing(np.where(off_base, np.inf, peaks), among)
    peak = 0.0 if off_base[row] else float(peaks[row])
    normal = value_at(base.loads.normal, row)
    offset = value_at(base.loads.eccentricity, row) if normal > 0 else 0.0
    width = max(base.width - 2 * abs(offset), 0.0) if normal > 0 else 0.0
    return Check(
        name="bearing",
        label=say("Bearing"),
        si_demand=peak,
        si_resistance=allowed,
        quantity=PRESSURE,
        clause=_CLAUSES[choice],
        combination=rows.name(row),
        values=(
            Value(
                "normal",
                say("Effective normal force"),
                "V",
                normal,
                base.assembly.force,
                "",
                "design",
            ),
            Value("width", say("Width of the base"), "B", base.width, LENGTH),
            Value("eccentricity", say("Eccentricity"), "e", offset, LENGTH),
            Value(
                "effective_width",
                say("Effective width"),
                "B′",
                width,
                LENGTH,
                "max(B − 2 |e|, 0)" if normal > 0 else "",
            ),
            Value(
                "peak_pressure",
                say("Peak contact pressure"),
                "σ_max",
                peak,
                PRESSURE,
                "" if off_base[row] else _peak_formula(base, offset),
                "design",
            ),
            Value("ultimate_pressure", say("Allowable pressure"), "σ_adm", allowed, PRESSURE),
        ),
        reason=off_base_reason(base, row) if off_base[row] else "",
        advice=bearing_advice(base, row),
    )


def _peak_formula(base: BaseRows, eccentricity: float) -> str:
    if base.length:
        return ""
    if base.model.assumptions.contact == "uniform":
        return "V / B′"
    return "V / B × (1 + 6 |e| / B)" if abs(eccentricity) <= base.width / 6 else "4 V / (3 B′)"
