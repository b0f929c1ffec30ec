import math

import numpy as np
import pytest
from ifcopenshell.util import unit
from ifcopenshell.util.element import get_pset, get_psets
from support.exported_models import relabelled, verified
from support.ifc_files import enclosed_volume, exported, named, reopened, triangles_of

from freecad_retwall.analysis.checks.supports.support_results import SupportRow
from freecad_retwall.model.mapping import walk
from freecad_retwall.model.project import Position


def assembly_of(file):
    return file.by_type("IfcElementAssembly")[0]


def in_si_units(file, owner, set_name, name):
    """As a reader that honours the file's units sees it."""
    members = file.by_id(get_pset(owner, set_name)["id"]).HasProperties
    (entry,) = (member for member in members if member.Name == name)
    declared = unit.get_property_unit(entry, file)
    parts = [(declared, 1)]
    if declared.is_a("IfcDerivedUnit"):
        parts = [(part.Unit, part.Exponent) for part in declared.Elements]
    scale = math.prod(unit.get_prefix_multiplier(part.Prefix) ** power for part, power in parts)
    return entry.NominalValue.is_a(), entry.NominalValue.wrappedValue * scale


@pytest.mark.parametrize("name", ["gravity", "failing", "pad-footing", "excavation"])
def test_every_check_is_there_and_true_stays_true(name):
    """Guards against true written as false, and the reverse."""
    result, sets = verified(name), get_psets(assembly_of(exported(name)))
    assert sets["RetWall_Result"]["Passes"] is result.ok
    assert sets["RetWall_Result"]["Fingerprint"] == result.fingerprint
    for check in result.checks.values():
        written = sets[f"RetWall_Check_{check.name}"]
        assert written["Passes"] is bool(check.ok)
        assert written["Utilisation"] == pytest.approx(check.utilisation)
        assert written.get("Combination", "") == check.combination
        assert written["Clause"] == check.clause
        assert {value.key for value in check.values} <= set(written)


def test_a_failing_wall_says_so_on_the_project_and_on_every_element():
    file = exported("failing")
    assert "FAILS: Overturning" in file.by_type("IfcProject")[0].Description
    for element in file.by_type("IfcElement"):
        if not element.is_a("IfcBuildingElementProxy"):
            assert get_pset(element, "RetWall_Result", "Verdict") == "FAIL"
    assert "overturning" in get_pset(named(file, "Stem"), "RetWall_Result", "FailingChecks")


def test_a_check_that_could_not_be_computed_shows_its_reason_and_no_resistance():
    checks = [check for check in verified("failing").checks.values() if check.reason]
    written = get_pset(assembly_of(exported("failing")), f"RetWall_Check_{checks[0].name}")
    assert written["Reason"] == checks[0].reason
    assert "Resistance" not in written


def test_values_carry_their_units():
    file, checks = exported("plain"), verified("plain").checks
    wall = assembly_of(file)
    expected = {
        ("Check_sliding", "Demand"): ("IfcLinearForceMeasure", checks["sliding"].demand * 1e3),
        ("Check_overturning", "Demand"): (
            "IfcLinearMomentMeasure",
            checks["overturning"].demand * 1e3,
        ),
        ("Inputs", "foundation[1].cohesion"): ("IfcPressureMeasure", 5e3),
        ("Inputs", "concrete.aggregate_size"): ("IfcLengthMeasure", 0.02),
    }
    for (set_name, name), (measure, value) in expected.items():
        written = in_si_units(file, wall, f"RetWall_{set_name}", name)
        assert written == (measure, pytest.approx(value))


@pytest.mark.parametrize("name", ["abutment", "piled", "pad-footing"])
def test_every_input_is_a_property(name):
    written = get_pset(assembly_of(exported(name)), "RetWall_Inputs")
    for path, field, value in walk(verified(name).model):
        if value not in (None, "", ()):
            assert path in written
            if field.kind == "flag":
                assert written[path] is value


def test_an_element_has_its_own_checks_and_not_another_members():
    file = exported("abutment")
    stem, footing = (set(get_psets(named(file, name))) for name in ("Stem", "Footing"))
    assert {"RetWall_Check_stem_bending", "RetWall_Check_sliding"} <= stem
    assert "RetWall_Check_heel_bending" in footing - stem
    assert "RetWall_Check_stem_bending" not in footing


def test_each_panel_has_its_own_results():
    file = exported("bent")
    for entry in verified("bent").panels:
        number = entry.panel.number
        written = get_pset(named(file, f"Stem, panel {number}"), "RetWall_Check_sliding")
        assert written["Demand"] == pytest.approx(entry.section.checks["sliding"].demand)
        chainage = get_pset(named(file, f"Panel {number}"), "RetWall_Panel", "EndChainage")
        assert chainage == pytest.approx(entry.panel.end)


def test_piles_and_anchors_carry_the_results_of_their_row():
    details = verified("piled").panels[0].section.findings.details
    rows = [row for row in details if isinstance(row, SupportRow)]
    assert rows
    for row in rows:
        written = get_pset(named(exported("piled"), f"Pile {row.row}.2"), "RetWall_Pile")
        assert written["Compression"] == pytest.approx(row.checks["pile_compression"].demand)
    row = verified("anchored").panels[0].section.detail(SupportRow)
    written = get_pset(named(exported("anchored"), "Ground anchor 1.1"), "RetWall_Anchor")
    assert written["PullOutResistance"] == pytest.approx(row.checks["anchor_pull_out"].resistance)


def test_the_forces_of_every_governing_combination_are_listed():
    section = verified("abutment").panels[0].section
    sets = get_psets(assembly_of(exported("abutment")))
    listed = {entry["Combination"]: entry for name, entry in sets.items() if "Forces" in name}
    for name in ("sliding", "overturning", "bearing"):
        case = section.cases[section.checks[name].combination]
        for force in case.forces:
            written = [listed[case.name][f"{force.name}.{key}"] for key in ("ForceX", "ForceZ")]
            assert written == pytest.approx([force.force_x, force.force_z])


def resultant(activities):
    """Force and moment about the project's origin."""
    total = np.zeros(6)
    for activity in activities:
        item = activity.Representation.Representations[0].Items[0]
        ends = [item.EdgeStart, item.EdgeEnd] if item.is_a("IfcEdge") else [item]
        points = np.array([end.VertexGeometry.Coordinates for end in ends])
        length = math.dist(*points) if len(points) == 2 else 1.0
        force, couple = np.reshape(list(activity.AppliedLoad)[1:7], (2, 3)) * length
        total += np.append(force, couple + np.cross(points.mean(axis=0), force))
    return total


@pytest.mark.parametrize("name", ["abutment", "piled", "pad-footing", "failing"])
def test_actions_balance_their_reactions_in_the_projects_axes(name):
    moved = relabelled(name, {"position": Position(x=3, y=4, rotation=35)})
    file = reopened(moved, actions=True, bars=False)
    assert file.by_type("IfcStructuralResultGroup")
    for reactions in file.by_type("IfcStructuralResultGroup"):
        acting = resultant(reactions.ResultForLoadGroup.IsGroupedBy[0].RelatedObjects)
        reacting = resultant(reactions.IsGroupedBy[0].RelatedObjects)
        assert acting[2] < 0
        # Twist in plan is outside the analysis.
        assert acting[:5] == pytest.approx(-reacting[:5], rel=1e-6, abs=1e-3)


def test_the_thrust_turns_with_the_wall():
    file = reopened(relabelled("plain", {"position": Position(rotation=90)}), actions=True)
    load = next(
        e for e in file.by_type("IfcStructuralAction") if e.Name == "thrust_soil"
    ).AppliedLoad
    assert load.LinearForceY < 0
    assert load.LinearForceX == pytest.approx(0, abs=1e-6)


def test_an_arrow_is_a_solid_that_ends_at_its_force():
    section = verified("plain").panels[0].section
    for arrow in exported("plain").by_type("IfcBuildingElementProxy"):
        stated = get_pset(arrow, "RetWall_Force")
        forces = {force.name: force for force in section.cases[stated["Combination"]].forces}
        force, triangles = forces[stated["Force"]], triangles_of(arrow)
        corners = triangles.reshape(-1, 3)
        tip = corners[np.argmax(corners @ (force.force_x, 0, force.force_z))]
        assert (tip[0], tip[2]) == pytest.approx((force.x, force.z), abs=1e-6)
        assert enclosed_volume(triangles) > 0


def test_actions_and_arrows_are_left_out_by_default():
    file = reopened(verified("gravity"))
    assert not file.by_type("IfcStructuralActivity")
    assert not file.by_type("IfcBuildingElementProxy")
