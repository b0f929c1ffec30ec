"""Why a base has no bearing resistance, and what would give it more."""

from freecad_retwall.analysis.actions.base_rows import BaseRows
from freecad_retwall.analysis.checks.bearing.capacity import Capacity, missing_parameter
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.wall_advice import widening_advice
from freecad_retwall.mechanics.working import value_at
from freecad_retwall.model.language import joined, say
from freecad_retwall.structures.assembly import RetainingAssembly
from freecad_retwall.units.measures import BareMeasure


def off_base_reason(base: BaseRows, row: int) -> str:
    """Which of the two it is, in a row that is lifted or has its resultant outside the base."""
    if value_at(base.loads.normal, row) <= 0:
        return say("The base is lifted: nothing presses it on the ground.")
    return say("The resultant falls outside the base, so no area is left to bear it.")


def void_reason(capacity: Capacity, row: int) -> str:
    """Why a row has no resistance; empty if it has some."""
    base, problem = capacity.base, capacity.problem
    if path := missing_parameter(base, problem.formula.name):
        return say("{field} is missing, and the chosen method needs it.", field=layer_input(path))
    if value_at(capacity.off_base, row):
        return off_base_reason(base, row)
    if value_at(capacity.slope_falls, row) and value_at(problem.kh, row):
        return say("The slope in front is steeper than the soil stands in the earthquake.")
    if value_at(capacity.slope_falls, row):
        return say("The slope in front is steeper than the soil's design friction angle.")
    if value_at(capacity.too_inclined, row):
        index = max(n for n, slides in enumerate(capacity.voided_by) if value_at(slides, row))
        return say(
            "The load is too inclined: its shear of {shear:.1f} exceeds the {limit:.1f} "
            "that layer {number} can carry.",
            shear=base.assembly.force(value_at(problem.footprint.shear, row)),
            limit=BareMeasure(value_at(capacity.shear_limits[index], row), base.assembly.force),
            number=problem.strata[index].number,
        )
    if value_at(capacity.resistance, row) <= 0:
        return say("The load's inclination or the earthquake leaves the ground no capacity.")
    return ""


def bearing_advice(base: BaseRows, row: int) -> str:
    """A wall's depends on the side that its resultant is on."""
    if not isinstance(base.assembly, RetainingAssembly):
        return say("Enlarge the footing, or found it deeper.")
    widen = widening_advice(base.assembly, value_at(base.geometry.moment, row) >= 0)
    if base.model.base.allowable_pressure:  # it does not grow with the depth
        return widen
    return joined([widen, say("Higher ground in front may help too.")], " ")
