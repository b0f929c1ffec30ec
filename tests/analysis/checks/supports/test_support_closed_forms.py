"""Piles, anchors and sections in which a deliberate slip went unnoticed, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from support.plain_walls import plain_wall
from support.single_steps import member_parts

from freecad_retwall.analysis.actions.piles.pile_ground import pile_section
from freecad_retwall.analysis.actions.piles.pile_group import pile_loads, pile_reactions
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.concrete.links import Links
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.checks.concrete.strips import ULTIMATE, strips_of
from freecad_retwall.analysis.checks.supports.anchor_bond import bond_cover
from freecad_retwall.analysis.checks.supports.anchors import check_anchors
from freecad_retwall.analysis.checks.supports.piles import check_piles
from freecad_retwall.codes.registry import design_code
from freecad_retwall.codes.rules import concrete_rules
from freecad_retwall.geometry.solids.supports import anchor_axes
from freecad_retwall.mechanics.concrete_bending import bending_resistance
from freecad_retwall.mechanics.cracked_section import peak_stress
from freecad_retwall.mechanics.pile_resistance import adhesion_factor
from freecad_retwall.mechanics.round_section import Round, moment_resistance, ultimate_domains
from freecad_retwall.model.design_code import CodeChoice

ROWS = [{"offset": 0.5, "spacing": 2.0}, {"offset": 3.5, "spacing": 2.0}]
PILES = {"diameter": 0.6, "length": 12.0, "row": ROWS}
TUBE = {"type": "micro", "diameter": 0.25, "tube": {"diameter": 200, "thickness": 10}}
ANCHOR = {
    "level": 4.5,
    "inclination": 20,
    "spacing": 2.0,
    "lock_off_load": 100,
    "free_length": 9,
    "bond_length": 6,
    "bond_strength": 150,
}


def code_named(name):
    return design_code(CodeChoice(name=name.replace("EC7", "EC7-DA1")))


def checks(find, **tables):
    return {check.name: check for check in find(load_wall(plain_wall(**tables))).checks}


def test_a_piles_own_weight_takes_the_factor_on_permanent_loads():
    check = checks(check_piles, code={"name": "NTC2018"}, piles=PILES)["pile_compression"]
    assert check.demand - check.value("head_load") == approx(1.3 * 25 * math.pi * 0.3**2 * 12)


def test_a_tube_has_the_stiffness_of_its_ring():
    wall = plain_wall(piles=PILES | TUBE)
    section = pile_section(wall, wall.piles, code_named("global"))
    assert section.bending_stiffness == approx(210e6 * math.pi / 4 * (0.1**4 - 0.09**4))
    assert section.axial_stiffness == approx(210e6 * math.pi * (0.1**2 - 0.09**2))


def test_a_tube_in_tension_is_used_as_much_as_one_in_compression():
    lifted = [{"nature": "permanent", "vertical": -2000, "offset": 1.0}]
    tables = {"code": {"name": "NTC2018"}, "piles": PILES | TUBE, "top_load": lifted}
    check = checks(check_piles, **tables)["pile_tube"]
    pulls = [-row.axial.min() for row in pile_loads(load_wall(plain_wall(**tables)))]
    assert check.demand > max(pulls) / (math.pi * (0.1**2 - 0.09**2) * 355e3 / 1.05) > 1


def test_a_high_shear_takes_its_share_of_a_tube():
    thin = TUBE | {"tube": {"diameter": 100, "thickness": 5}}
    check = checks(check_piles, code={"name": "NTC2018"}, piles=PILES | thin)["pile_tube"]
    axial, moment, shear = (
        check.value(key) / check.value(f"{key}_resistance") for key in ("axial", "moment", "shear")
    )
    assert shear > 0.5
    assert check.demand == approx(axial + moment + (2 * shear - 1) ** 2)


def test_a_piles_moment_is_at_least_bromss_with_the_sand_at_its_limit():
    """M = M0 + 2/3 H f, with H = 1.5 γ D Kp f². Stiff springs alone would give far less."""
    one_row = PILES | {"row": [{"offset": 2.6, "spacing": 6.0}], "lateral_modulus": 5e6}
    (loads,) = pile_loads(load_wall(plain_wall(piles=one_row)))
    shear, head = loads.shear[0], loads.head_moment[0]
    depth = math.sqrt(shear / (1.5 * 20 * 0.6 * 3))
    assert head > 100
    assert loads.moment[0] == approx(head + 2 / 3 * shear * depth, rel=0.01)


def test_an_anchors_load_takes_the_users_own_factor_where_it_is_larger():
    code = {"name": "NTC2018", "factors": [{"name": "A1+M1+R3", "permanent_unfavourable": 1.5}]}
    assert checks(check_anchors, code=code, anchor=[ANCHOR])["anchor_pull_out"].demand == 150


def test_the_cover_over_a_bond_is_least_under_a_ditch():
    ground = [{"length": 9.5}, {"length": 1, "rise": -3}, {"length": 1, "rise": 3}]
    wall = plain_wall(ground=ground, anchor=[ANCHOR])
    cover = bond_cover(load_wall(wall).boundary, anchor_axes(wall)[0])
    assert cover == approx(3 - (4.5 - 11 * math.tan(math.radians(20))))


def test_a_bond_lies_beyond_the_seismic_wedge_where_that_is_the_further():
    check = checks(check_anchors, anchor=[ANCHOR], seismic={"kh": 0.25, "kv": 0})
    planes = np.radians(np.linspace(10, 60, 50001))
    plane = planes[((np.tan(planes - math.radians(30)) + 0.25) / np.tan(planes)).argmax()]
    dip = math.radians(20)
    crossing = (3 * math.sin(plane) + 4.5 * math.cos(plane)) / math.sin(plane + dip)
    assert check["anchor_free_length"].demand == approx(crossing + 1.5, rel=2e-3)


def test_plain_shear_toward_the_fill_is_a_demand_too():
    pushed = [{"nature": "permanent", "horizontal": -150, "moment": 500}]
    block = {"stem": {"height": 3.0, "top_thickness": 12.0}, "footing": None, "top_load": pushed}
    assert checks(check_concrete, **block)["stem_shear"].demand > 100


def test_plain_concrete_under_eurocode_2_has_four_fifths_of_its_strength():
    rules = concrete_rules(plain_wall(), code_named("EC7"))
    assert rules.plain_compression == approx(0.8 * 25e3 / 1.5)


def test_the_peak_stress_past_the_middle_third_is_that_of_a_triangle():
    assert peak_stress(300.0, 0.15, 0.5) == approx(2 * 300 / (3 * 0.1))


@pytest.mark.parametrize(("stress", "stands"), [(399e3, True), (401e3, False)])
def test_bars_in_pure_compression_stop_at_the_concretes_peak_strain(stress, stands):
    layers = [(0.002, 0.05), (0.002, 0.35)]
    normal = np.array(15e3 * 0.4 + stress * 0.004)
    moment, *_ = bending_resistance(0.4, layers, normal, 15e3, 435e3)
    assert np.isfinite(moment) == stands


@pytest.mark.parametrize(("service", "share"), [("permanent", 0.6), ("temporary", 0.75)])
def test_under_unfactored_loads_a_tendon_works_at_a_share_of_its_yield_load(service, share):
    check = checks(check_anchors, anchor=[ANCHOR | {"service": service}])["anchor_tendon"]
    assert check.utilisation == approx(100 / (share * 4 * 139 * 1.6))


def test_masonry_in_compression_takes_its_material_factor():
    block = {"stem": {"height": 3.0, "top_thickness": 2.0}, "footing": None}
    masonry = {"material": "masonry", "masonry_strength": 3.0, "masonry_factor": 2.5}
    found = checks(check_concrete, code={"name": "NTC2018"}, concrete=masonry, **block)
    assert found["stem_compression"].value("strength") == approx(3.0 / 2.5)


def test_the_stem_is_checked_on_both_sides_of_an_anchors_head():
    """The shear jumps there, and is greatest just under a head that is high on the stem."""
    anchor = ANCHOR | {"level": 5.23, "inclination": 0, "lock_off_load": 240}
    stem = strips_of(load_wall(plain_wall(anchor=[anchor])), {})["stem"]
    near = stem.effects[ULTIMATE].shear[0, np.abs(stem.positions - 5.23) < 0.01]
    above = 20 / 3 * 0.77**2 / 2
    assert near == approx([above - 120, above], abs=0.01)


@pytest.mark.parametrize(("spacing", "spans"), [(2.0, True), (6.0, False)])
def test_a_pile_cap_needs_steel_along_the_wall_to_span_between_its_piles(spacing, spans):
    """At 6 m, P s / 12 is 1,900 kNm; the most steel on offer gives half the cap 1,400."""
    piles = PILES | {"row": [row | {"spacing": spacing} for row in ROWS], "diameter": 0.6}
    found = checks(check_concrete, piles=piles, deck={"vertical": 400, "offset": 0.2})
    assert found["distribution_steel"].ok is spans


def test_a_piles_yield_moment_has_its_bars_inside_the_cover_and_the_hoops():
    wall = plain_wall(piles=PILES | {"steel_ratio": 1.0})
    strength = pile_section(wall, wall.piles, code_named("NTC2018")).yield_moment(0.0)
    bars = ultimate_domains(
        Round(0.6, 0.3 - 0.075 - 0.025, 6, 0.01 * math.pi * 0.09 / 6), 14167, 391304
    )
    assert strength == approx(moment_resistance(bars, 0.0), rel=1e-3)


def allowable_moment(steel_ratio, turn):
    """Of a 0.6 m pile of Rck 30 by method n, in thin fibres, with the concrete at 9.75 MPa."""
    z = np.linspace(-0.3, 0.3, 2001)
    fibres, bars = (
        2 * np.sqrt(0.09 - z**2 + 1e-15) * 3e-4,
        0.2 * np.cos(np.pi / 3 * (np.arange(6) + turn)),
    )
    axes = np.linspace(-0.1, 0.25, 351)[:, None]
    steel = 15 * steel_ratio * math.pi * 0.09 / 6 * (bars - axes)
    concrete, gradient = np.maximum(z - axes, 0) * fibres, 9750 / (0.3 - axes[:, 0])
    normal = concrete.sum(axis=1) + steel.sum(axis=1)
    return np.interp(0, -normal, gradient * (concrete @ z + steel @ bars))


def test_under_allowable_stresses_a_hinge_over_the_margin_keeps_within_them():
    wall = plain_wall(piles=PILES | {"steel_ratio": 4.0})
    strength = pile_section(wall, wall.piles, code_named("DM1996")).yield_moment(0.0)
    assert strength / 2.5 == approx(
        min(allowable_moment(0.04, turn) for turn in (0, 0.5)), rel=2e-3
    )


def test_under_allowable_stresses_bond_is_three_times_the_allowable_shear():
    wall = plain_wall(
        concrete={"strength_class": "C50/60"}, reinforcement={"allowable_stress": 400}
    )
    bond = concrete_rules(wall, code_named("DM1996")).bond
    assert bond.bond / bond.steel == approx(3 * (0.4 + 45 / 75) / 400)


@pytest.mark.parametrize(("strength", "alpha"), [(25, 1.0), (64, 0.625), (1600, 0.25)])
def test_a_driven_piles_adhesion_follows_api_rp_2a(strength, alpha):
    """α = 0.5 ψ^−0.5 up to ψ = cu / σ′v = 1, and 0.5 ψ^−0.25 beyond."""
    assert adhesion_factor(strength, 100.0, driven=True) == approx(alpha)


def test_the_wedge_that_an_anchor_must_pass_starts_at_the_low_end_of_an_inclined_base():
    check = checks(check_anchors, anchor=[ANCHOR], base={"inclination": 10})["anchor_free_length"]
    plane, drop = math.radians(60), 4.5 + 4 * math.tan(math.radians(10))
    crossing = (3 * math.sin(plane) + drop * math.cos(plane)) / math.sin(math.radians(80))
    assert check.demand == approx(crossing + 1.5, rel=2e-3)


def test_a_piles_push_on_an_inclined_cap_bends_it_about_the_cuts_own_middle():
    loading = load_wall(plain_wall(piles=PILES, base={"inclination": 10}))
    pile = pile_reactions(loading)[0].at(0)
    part = next(p for p in member_parts(loading, "toe", np.array([1.0])) if p.name == "pile_1")
    middle = (1 - math.tan(math.radians(10))) / 2
    overturning = (pile.x - 1) * pile.force_z - (pile.z - middle) * pile.force_x + pile.couple
    assert part.moment[0, 0] == approx(-overturning)


@pytest.mark.parametrize(
    ("family", "struts"), [("NTC2018", 0.5 * 0.85 * 25e3 / 1.5 / 2), ("DM1996", 1400 + 15e3 / 35)]
)
def test_any_number_of_links_resists_no_more_than_the_struts(family, struts):
    links = Links(0.016, 0.05, 0.05, 0.8, concrete_rules(plain_wall(), code_named(family)))
    assert links.resistance == approx(0.8 * struts)


def test_a_round_piles_depth_in_shear_reaches_the_centroid_of_half_its_ring_of_bars():
    own = [
        {"name": "pile_main", "diameter": 20, "count": 8},
        {"name": "pile_hoops", "diameter": 10},
    ]
    found = checks(check_concrete, piles=PILES, reinforcement={"group": own})
    # EN 1992-1-1 2.3.4.2 takes 30 mm off this bore.
    depth = 570 / 2 + 2 / math.pi * (300 - 75 - 10 - 10)
    assert found["pile_shear"].value("effective_depth") == approx(depth)


def test_a_tube_at_half_its_squash_load_keeps_the_cosine_of_its_plastic_moment():
    wall = plain_wall(piles=PILES | TUBE)
    section, steel = pile_section(wall, wall.piles, code_named("NTC2018")), 355e3 / 1.05
    half, plastic = steel * math.pi * (0.1**2 - 0.09**2) / 2, steel * (0.2**3 - 0.18**3) / 6
    assert section.yield_moment(half) == approx(plastic * math.cos(math.pi / 4), rel=1e-3)


def test_a_pile_pushed_toward_the_fill_has_bromss_moment_too():
    one_row = PILES | {"row": [{"offset": 2.0, "spacing": 3.0}], "lateral_modulus": 5e6}
    pushed = [{"nature": "permanent", "horizontal": -300}]
    (loads,) = pile_loads(load_wall(plain_wall(piles=one_row, top_load=pushed)))
    shear, head = -loads.shear[0], -loads.head_moment[0]
    assert shear == approx(3 * (300 - 120), rel=1e-3)
    depth = math.sqrt(shear / (1.5 * 20 * 0.6 * 3))
    assert loads.moment[0] == approx(head + 2 / 3 * shear * depth, rel=0.01)
