"""The verification of a strip or pad footing of its own."""

import numpy as np

from freecad_retwall.analysis.actions.pad.pad_cases import PadCases, base_actions
from freecad_retwall.analysis.actions.pad.pad_loading import PadLoading, load_pad, seismic_steps
from freecad_retwall.analysis.checks.bearing.bearing import bearing_findings
from freecad_retwall.analysis.checks.reliability.reliability import pad_reliability
from freecad_retwall.analysis.checks.rigid_body.pad_stability import stability_checks
from freecad_retwall.analysis.checks.settlement.settlement import settlement_findings
from freecad_retwall.analysis.core.checks import Findings, NotRun
from freecad_retwall.analysis.core.result import SectionResult
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting


def verify_pad(footing: SpreadFooting, quick: bool = False) -> SectionResult:
    loading = load_pad(footing)
    findings = bearing_findings(loading.base, quick) + Findings(stability_checks(loading))
    findings += settlement_findings(loading.base, quick)
    if not quick:
        findings += pad_reliability(loading)
    findings += Findings(not_run=_left_out(footing), warnings=_warnings(loading))
    actions = {"base": base_actions(loading)}
    return SectionResult(findings, PadCases(loading), actions, seismic_steps(loading))


def _left_out(footing: SpreadFooting) -> tuple[NotRun, ...]:
    reason = say("The footing's bending, shear and punching are not checked, and it has no bars.")
    left_out = [NotRun("concrete", say("Concrete"), reason)]
    if footing.embedment.slope:
        reason = say("The slope in front is not searched for slip circles. Model it as a slope.")
        left_out.append(NotRun("global_stability", say("Global stability"), reason))
    return tuple(left_out)


def _warnings(loading: PadLoading) -> tuple[str, ...]:
    footing, above = loading.footing, loading.footing.superstructure
    found = list(loading.earthquake.warnings) if loading.earthquake else []
    factors_differ = any(s.variable != s.permanent_unfavourable for s in loading.code.sets)
    if factors_differ and not (footing.load.factored or footing.further_load):
        found.append(
            say(
                "The whole load is factored as permanent. Give its variable part as a further load."
            )
        )
    if footing.load.factored and (footing.settlement or footing.reliability or footing.seismic):
        found.append(
            say("The factored load also stands for the service load and for the seismic weight.")
        )
    sideways = np.any(loading.base.loads.shear) or np.any(loading.base.loads.shear_length)
    turning = np.any(loading.base.loads.moment) or np.any(loading.base.loads.moment_length)
    if footing.load.factored and (sideways or turning or any(loading.heads)):
        found.append(
            say(
                "The factored load also holds the footing down against sliding, overturning and "
                "uplift. Check your lightest combination too."
            )
        )
    top = max(footing.footing.thickness, min(footing.embedment.depth, footing.back_depth))
    if footing.water and max(footing.water.behind, footing.water.front_level) > top:
        found.append(
            say(
                "Water stands above the ground. Its whole uplift is taken off, so the load must "
                "include the weight of the water over the footing."
            )
        )
    if loading.earthquake and above.inertia != "typed" and not above.mass_height:
        found.append(
            say(
                "The earthquake gives no moment. Give superstructure.mass_height, or seismic loads."
            )
        )
    if above.inertia == "spectrum" and loading.earthquake:
        found += loading.earthquake.spectrum_warnings
    plan = footing.width * (footing.footing.length or 1.0)
    own_weight = footing.concrete.unit_weight * plan * footing.footing.thickness
    if footing.load.vertical < own_weight:
        found.append(
            say(
                "The load is less than the footing's own weight of {weight:.1f} {unit}, "
                "which it should include.",
                weight=own_weight,
                unit=loading.assembly.force.metric.symbol,
            )
        )
    return tuple(found)
