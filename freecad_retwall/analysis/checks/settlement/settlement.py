"""Settlement and heave under the serviceability loads, for a wall or a footing of its own."""

from dataclasses import replace

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.actions.wall.wall_base import wall_base
from freecad_retwall.analysis.checks.bearing.reasons import off_base_reason
from freecad_retwall.analysis.checks.foundation_details import SettlementProfile
from freecad_retwall.analysis.checks.settlement import tables
from freecad_retwall.analysis.checks.settlement.compressible_ground import (
    DEEPEST,
    compressible_depth,
    missing_stiffness,
    slices_down_to,
)
from freecad_retwall.analysis.checks.settlement.field import SettlementField, westergaard_ratio
from freecad_retwall.analysis.checks.settlement.ground_load import ground_load, service_rows
from freecad_retwall.analysis.checks.settlement.limits import LIMITS, Movement, limit_checks
from freecad_retwall.analysis.checks.settlement.movements import movements
from freecad_retwall.analysis.checks.settlement.pressure_bulb import pressure_bulb
from freecad_retwall.analysis.checks.settlement.ranges import settlement_warnings
from freecad_retwall.analysis.checks.settlement.volume_change import (
    densification_findings,
    heave_findings,
)
from freecad_retwall.analysis.core.checks import Findings, NotRun
from freecad_retwall.model.language import say
from freecad_retwall.model.settlement import Settlement
from freecad_retwall.units.quantities import SMALL_LENGTH

_UNASKED = Settlement()
_FIRM = 75.0  # kPa of cu: a weaker clay needs its stiffness, however far down it lies
_FIRST_SLICE = 0.001  # m


def check_settlement(loading: Loading, quick: bool = False) -> Findings:
    """A wall's settlement and heave. On piles, those that were asked for fail."""
    if loading.assembly.piles:
        reason = say("The settlement of a wall on piles is not computed.")
        return _unable(wall_base(loading), "", reason, heave_too=True)
    return settlement_findings(wall_base(loading), quick)


def settlement_findings(base: BaseRows, quick: bool = False) -> Findings:
    """With no settlement table nothing is checked, and what the soil data allow is reported."""
    asked, options = base.model.settlement, base.model.settlement or _UNASKED
    if quick and not asked:
        return _unable(base, "", say("Add the settlement table, with its limits, to check it."))
    off_base = base.is_off_base(base.loads)
    for row in service_rows(base, options.combination) + service_rows(base, "quasi-permanent"):
        if off_base[row]:
            reason = off_base_reason(base, row)
            return _unable(base, base.combinations.name(row), reason, heave_too=True)
    findings = _settlement(base, options, quick) + heave_findings(base, options)
    if quick:
        return findings
    load = ground_load(base, options.combination)
    bulb = pressure_bulb(load, westergaard_ratio(base, options))
    findings += Findings(details=(bulb,) if bulb else ())
    return findings + tables.subgrade_findings(base) + densification_findings(base)


def _settlement(base: BaseRows, options: Settlement, quick: bool) -> Findings:
    # Most walls give no stiffness at all, and that is known without loading the ground.
    lacking = missing_stiffness(slices_down_to(base, _FIRST_SLICE), options.method)
    if not lacking:
        load = ground_load(base, options.combination, options.backfill)
        depth = compressible_depth(base, load, options)
        field = SettlementField(base, load, options, options.method, depth).by(options.method)
        lower = [] if options.depth else slices_down_to(base, DEEPEST, field.depth)
        soft = [part for part in lower if 0 < (part.layer.undrained_strength or 0) < _FIRM]
        lacking = missing_stiffness(field.parts, options.method)
        lacking = lacking or missing_stiffness(soft, "automatic")
    if lacking:
        name = base.combinations.name(service_rows(base, options.combination)[0])
        return _unable(base, name, say("{field} is not given.", field=lacking))
    found = movements(field)
    if base.model.settlement:
        findings = Findings(checks=limit_checks(base.code, options, found))
    else:
        reason = say(
            "It is {settlement:.0f}. Add the settlement table and its limits to check it.",
            settlement=SMALL_LENGTH(found["settlement"].size),
        )
        findings = _unable(base, "", reason)
    findings += Findings(warnings=tuple(settlement_warnings(field)))
    if quick:
        return findings
    worst = replace(field, load=load.only(field.deepest[0]))
    findings += Findings(tables=(tables.movement_table(found),), details=(_profile(worst),))
    return findings + tables.one_case_findings(worst)


def _unable(base: BaseRows, combination: str, reason: str, heave_too: bool = False) -> Findings:
    """What the user asked for fails; what they did not is listed as not run."""
    options = base.model.settlement
    if options is None:
        return Findings(not_run=(NotRun("settlement", say("Settlement"), reason),))
    names = [name for name in LIMITS if heave_too or name != "heave"]
    unknown = dict.fromkeys(names, Movement(combination, reason=reason))
    return Findings(checks=limit_checks(base.code, options, unknown))


def _profile(field: SettlementField) -> SettlementProfile:
    across = np.linspace(0.0, field.base.assembly.width, 2 if field.rigid else 13).tolist()
    settled = field.at([(x, field.load.centre[1]) for x in across])[0].tolist()
    points = tuple(zip(across, settled, strict=True))
    return SettlementProfile(field.load.names[0], points, float(field.tilts[0][0]))
