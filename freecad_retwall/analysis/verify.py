"""A model in, a result out."""

from collections.abc import Callable
from functools import lru_cache

from freecad_retwall.analysis.actions.action_summary import summarise_actions
from freecad_retwall.analysis.actions.wall.loading import Loading, load_wall
from freecad_retwall.analysis.actions.wall_cases import WallCases
from freecad_retwall.analysis.checks.bearing.bearing import check_bearing
from freecad_retwall.analysis.checks.bearing.characteristic_values import characteristic_findings
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.checks.rigid_body.seismic_displacement import check_displacement
from freecad_retwall.analysis.checks.rigid_body.stability import check_stability
from freecad_retwall.analysis.checks.settlement.settlement import check_settlement
from freecad_retwall.analysis.checks.slopes.global_stability import check_global_stability
from freecad_retwall.analysis.checks.wall_warnings import wall_warnings
from freecad_retwall.analysis.core.checks import Check, Findings
from freecad_retwall.analysis.core.result import PanelResult, Result, SectionResult
from freecad_retwall.analysis.panels.panel_summary import summarise_panels
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import assembly_of
from freecad_retwall.units.quantities import MOMENT_PER_LENGTH

Progress = Callable[[int, int], None]


def verify(model: Model, progress: Progress | None = None, quick: bool = False) -> Result:
    """Run every check. `progress(done, total)` may raise `CancelledError`.

    A quick run leaves out what is slow, and so never passes a wall.
    """
    panels, results = panels_of(model), []
    for done, panel in enumerate(panels):
        if progress:
            progress(done, len(panels))
        section = verify_section(panel.section, quick)
        if isinstance(model, Wall) and model.path:
            from freecad_retwall.analysis.panels.local_checks import with_local_checks

            section = with_local_checks(panel, section)
        results.append(PanelResult(panel, section))
    return Result(
        model, assembly_of(model).code, tuple(results), summarise_panels(model, tuple(results))
    )


@lru_cache(maxsize=64)
def verify_section(model: Model, quick: bool = False) -> SectionResult:
    # What few models need is imported when it is needed: loading takes longer than verifying.
    if isinstance(model, SpreadFooting):
        from freecad_retwall.analysis.checks.pad import verify_pad

        return verify_pad(model, quick)
    if isinstance(model, Slope):
        from freecad_retwall.analysis.checks.slopes.bare_slope import verify_slope

        return verify_slope(model)
    loading = load_wall(model)
    findings = Findings(warnings=wall_warnings(loading)) + check_stability(loading)
    if model.piles:
        from freecad_retwall.analysis.checks.supports.piles import check_piles

        findings += check_piles(loading)
        findings += characteristic_findings(model)
    else:
        findings += check_bearing(loading, quick)
    if model.anchor:
        from freecad_retwall.analysis.checks.supports.anchors import check_anchors

        findings += check_anchors(loading)
    if quick:
        findings += _pending(loading)
    else:
        findings += check_global_stability(loading)
    findings += check_concrete(loading, quick)
    findings += check_settlement(loading, quick)
    if not quick:
        findings += check_displacement(loading)
    if model.reliability and not quick:
        from freecad_retwall.analysis.checks.reliability.reliability import check_reliability

        findings += check_reliability(loading)
    steps = loading.earthquake.steps if loading.earthquake else ()
    return SectionResult(findings, WallCases(loading), summarise_actions(loading), steps)


def _pending(loading: Loading) -> Findings:
    check = Check(
        name="global_stability",
        label=say("Global stability"),
        si_demand=0.0,
        si_resistance=0.0,
        quantity=MOMENT_PER_LENGTH,
        clause=loading.code.clause("global_stability"),
        combination="",
        reason=say("Not computed yet."),
        pending=True,
    )
    return Findings(checks=(check,))
