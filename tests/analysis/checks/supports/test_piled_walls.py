"""Walls on piles: loads, resistances with the codes' factors, solids and bad input."""

import math

import numpy as np
import pytest
from support.slip_models import CLAY, SAND, wall_with

from freecad_retwall.analysis.actions.piles.pile_group import pile_loads, pile_reactions
from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.supports.piles import check_piles
from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.paths.course import straight_course
from freecad_retwall.geometry.paths.panels import Frame, Panel
from freecad_retwall.geometry.solids.supports import support_bodies
from freecad_retwall.model.errors import InputError

ROWS = [{"offset": 0.5, "spacing": 2.0}, {"offset": 2.5, "spacing": 2.0}]
PILES = {"diameter": 0.6, "length": 12.0, "row": ROWS}
AREA, SKIN = math.pi * 0.09, math.pi * 0.6
PULLED = {"top_load": [{"horizontal": 40, "nature": "permanent"}]}


def piled(code="global", wall=None, **changes):
    return wall_with(code={"name": code}, piles=PILES | changes, **wall or {})


def checks(wall):
    return {check.name: check for check in check_piles(load_wall(wall)).checks}


def test_free_heads_share_the_load_as_statics_says():
    front, back = pile_loads(load_wall(piled(head="free")))
    thrust = 0.5 * math.tan(math.radians(29)) ** 2 * 19 * 5**2
    weights = {1.5: 3 * 0.5 * 25, 1.0: 0.4 * 4.5 * 25, 2.1: 1.8 * 4.5 * 19}  # by their x
    on_back = (sum(weight * (x - 0.5) for x, weight in weights.items()) - thrust * 5 / 3) / 2.0
    assert back.axial[0] == pytest.approx(2.0 * on_back, rel=2e-3)
    assert front.axial[0] + back.axial[0] == pytest.approx(2.0 * sum(weights.values()))
    assert front.shear[0] + back.shear[0] == pytest.approx(2.0 * thrust, rel=1e-3)
    assert front.head_moment[0] == 0 < front.moment[0]


@pytest.mark.parametrize(
    "rows", [ROWS[:1], [ROWS[0] | {"rake": 15}, {"offset": 2.4, "spacing": 3, "rake": -5}]]
)
def test_the_reactions_balance_every_combination(rows):
    both = SAND | {"undrained_strength": 70}
    others = {
        "seismic": {"amax": 0.2},
        "water": {"behind": 2},
        "base": {"inclination": 5},
        "foundation": [both],
    }
    loading = load_wall(piled("NTC2018", others, row=rows))
    forces = [force for force in loading.forces + pile_reactions(loading) if not force.sliding_only]
    for part in ("force_x", "force_z", "moment"):
        assert np.abs(sum(getattr(force, part) for force in forces)).max() < 1e-6


def test_axial_resistance_adds_up_through_sand_and_clay():
    ground = {"foundation": [SAND | {"thickness": 5}, CLAY | {"undrained_strength": 100}]}
    check = checks(piled(wall=ground))["pile_compression"]
    beta = (1 - math.sin(math.radians(32))) * math.tan(math.radians(32))
    shaft = SKIN * (beta * 19 * (1 + 2.5) * 5 + (0.3 + 0.17 * 1.013) * 100 * 7)
    assert check.value("shaft") == pytest.approx(shaft)
    assert check.value("base") == pytest.approx(AREA * (9 * 100 + 19 * 13))
    assert check.demand == pytest.approx(check.value("head_load") + AREA * 12 * 25)
    assert check.required == 2.5


def test_water_lowers_the_friction_in_sand():
    dry = checks(piled())["pile_compression"].value("shaft")
    wet = checks(piled(wall={"water": {"behind": 1, "front": 1}}))["pile_compression"].value(
        "shaft"
    )
    assert wet / dry == pytest.approx((19 - 9.81) / 19)


def test_a_soft_layer_just_below_the_tip_sets_the_base():
    ground = {"foundation": [SAND | {"thickness": 13}, CLAY | {"undrained_strength": 20}]}
    base = checks(piled(wall=ground))["pile_compression"].value("base")
    assert base == pytest.approx(AREA * (6.5 * 20 + 19 * 13))


@pytest.mark.parametrize(
    ("code", "kind", "soundings", "base", "shaft", "correlation"),
    [
        ("NTC2018", "bored", 1, 1.35, 1.15, 1.70),
        ("NTC2018", "driven", 6, 1.15, 1.15, 1.50),
        ("NTC2008", "cfa", 12, 1.30, 1.15, 1.40),
        ("EC7-DA1", "bored", 1, 1.6, 1.3, 1.40),
        ("EC7-DA2", "bored", 3, 1.1, 1.1, 1.33),
        ("EC7-DA3", "bored", 1, 1.4, 1.4, 1.40),
    ],
)
def test_each_code_applies_its_resistance_and_correlation_factors(
    code, kind, soundings, base, shaft, correlation
):
    typed = {"shaft_friction": [30], "base_pressure": 6000, "group_efficiency": 1}
    check = checks(piled(code, type=kind, soundings=soundings, **typed))["pile_compression"]
    assert check.resistance == pytest.approx(
        (AREA * 6000 / base + SKIN * 12 * 30 / shaft) / correlation
    )


def test_a_pile_in_tension_passes_when_its_shaft_holds_it():
    """Guards against piles in tension that always fail."""
    long = checks(piled("NTC2018", PULLED, length=20, shaft_friction=[60], group_efficiency=1))[
        "pile_tension"
    ]
    assert long.ok and long.demand > 50
    assert long.resistance == pytest.approx(0.7 * SKIN * 20 * 60 / 1.25 / 1.7 + AREA * 20 * 25)
    assert not checks(piled("NTC2018", PULLED, length=3))["pile_tension"].ok


def test_the_lateral_check_is_bromss_long_pile_over_the_codes_factors():
    wide = [row | {"spacing": 4.0} for row in ROWS]
    check = checks(piled("NTC2018", {"foundation": [CLAY]}, diameter=0.3, row=wide))["pile_lateral"]
    strength = check.value("yield_moment") / (50 * 0.3**3)
    ultimate = 50 * 0.3**2 * (-13.5 + math.sqrt(182.25 + 36 * strength))
    assert check.resistance == pytest.approx(ultimate / 1.3 / 1.7, rel=5e-3)


def test_close_piles_resist_less_and_say_so():
    close = piled(row=[row | {"spacing": 0.9} for row in ROWS])
    for name in ("pile_compression", "pile_lateral"):
        assert checks(close)[name].resistance < 0.9 * checks(piled())[name].resistance
    assert any("three diameters" in text for text in check_piles(load_wall(close)).warnings)


def test_a_micropiles_tube_is_checked_with_its_plastic_section():
    tube = {"diameter": 139.7, "thickness": 10}
    found = checks(piled("NTC2018", type="micro", diameter=0.22, tube=tube))
    assert found["pile_compression"].value("base") == 0
    # EN 10210-2 lists 40.7 cm² and 169 cm³ for this tube.
    assert found["pile_tube"].value("axial_resistance") == pytest.approx(
        4.07 * 355 / 1.05, rel=3e-3
    )
    assert found["pile_tube"].value("moment_resistance") == pytest.approx(
        0.169 * 355 / 1.05, rel=3e-3
    )


def test_piles_replace_sliding_and_bearing_and_restrain_the_wall():
    wall = piled("NTC2018", {"seismic": {"amax": 0.2}})
    names = set(verify(wall).checks)
    assert {"pile_compression", "pile_lateral"} <= names and not names & {"sliding", "bearing"}
    assert load_wall(wall).earthquake.kh == 0.2


def test_the_solids_stand_no_further_apart_than_verified():
    wall = piled(row=[ROWS[0] | {"rake": 12.5}, ROWS[1]])
    panel = Panel(3, wall, 0.0, 9.0, Frame((0, 0, 100)), path_course=straight_course(9.0))
    raked, _ = support_bodies(panel)
    assert (raked.role, raked.panel, raked.index) == ("pile", 3, 1)
    assert [rod.axis[0][1] for rod in raked.solids] == pytest.approx([0.9, 2.7, 4.5, 6.3, 8.1])
    rake = math.radians(12.5)
    assert raked.solids[0].axis[1] == pytest.approx(
        (0.5 - 12 * math.sin(rake), 0.9, 100 - 12 * math.cos(rake))
    )


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"row": [ROWS[0], {"offset": 2.9, "spacing": 2}]}, "piles.row[2].offset"),
        ({"row": [ROWS[0], {"offset": 0.8, "spacing": 2}]}, "piles.row[2].offset"),
        ({"row": [{"offset": 1, "spacing": 0.4}]}, "piles.row[1].spacing"),
        ({"row": ROWS[:1], "head": "free"}, "piles.head"),
        ({"method": "fhwa"}, "piles.blow_counts"),
        ({"shaft_friction": [40, 60]}, "piles.shaft_friction"),
        ({"tube": {"diameter": 700, "thickness": 20}}, "piles.tube.diameter"),
        ({"length": 2}, "piles.length"),
    ],
)
def test_bad_piles_are_refused_by_name(changes, field):
    with pytest.raises(InputError) as refusal:
        piled(**changes)
    assert refusal.value.field == field


def test_a_group_over_soft_clay_punches_through_as_a_block():
    layers = [SAND | {"thickness": 9}, CLAY | {"undrained_strength": 12}]
    wall = piled(wall={"foundation": layers}, length=6.0, base_pressure=4000, group_efficiency=1)
    check = checks(wall)["pile_compression"]
    # The strip is 2.6 m wide and spreads over 3 m of sand. A metre of wall has one pile.
    base = 5 * (1 + 0.2 * 9 / 5.6) * 12 * 5.6 + 19 * 7 * AREA
    sides = 2 * 6 * (1 - math.sin(math.radians(32))) * math.tan(math.radians(32)) * 19 * 4
    assert check.resistance == pytest.approx(base + sides, rel=1e-3)
    assert check.resistance < check.value("base")


def test_a_close_group_in_clay_fails_along_its_outer_sides():
    rows = [{"offset": offset, "spacing": 1.0} for offset in (0.5, 1.5, 2.5)]
    wall = piled(wall={"foundation": [CLAY]}, row=rows, group_efficiency=1)
    block = 2 * 12 * 50 + 7.5 * 50 * 2.6
    assert checks(wall)["pile_compression"].resistance == pytest.approx(block / 3 + 19 * 13 * AREA)


def test_typed_factors_take_the_place_of_the_codes_in_the_sets_named():
    own = [{"correlation": 1.5}, {"name": "A2+M2+R1", "base": 2, "shaft": 2.5, "transverse": 3}]
    found = checks(piled("EC7-DA1", factors=own))
    axial, lateral = found["pile_compression"], found["pile_lateral"]
    calculated = axial.value("base") / 2 + axial.value("shaft") / 2.5
    assert axial.resistance == pytest.approx(axial.value("efficiency") * calculated / 1.5)
    assert lateral.resistance == pytest.approx(lateral.value("ultimate") / 3 / 1.5)
    assert checks(piled(factors=[{"required": 3}]))["pile_compression"].required == 3


def test_typed_factors_for_a_set_that_the_code_lacks_are_refused_by_name():
    with pytest.raises(InputError) as refusal:
        checks(piled("NTC2018", factors=[{"name": "R4", "base": 2}]))
    assert refusal.value.field == "piles.factors[1].name"


def test_a_typed_factor_on_the_tube_is_its_whole_margin():
    tube = {"diameter": 200, "thickness": 10, "steel_factor": 1.8}
    check = checks(piled(tube=tube))["pile_tube"]
    assert check.value("moment_resistance") == pytest.approx(355e3 * (0.2**3 - 0.18**3) / 6 / 1.8)
    assert check.required == 1
