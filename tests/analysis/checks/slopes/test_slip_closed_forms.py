"""What loads, piles and factors do to one slip circle in clay, where it is a sum of moments."""

import math

import pytest
from pytest import approx
from support.plain_walls import plain_wall

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.slopes.global_stability import check_global_stability

WATER = 9.81
CLAY = {"unit_weight": 20.0, "undrained_strength": 70.0}
ARC = 11 * (math.acos(7 / 11) + math.acos(3 / 11))


def circle_check(**tables):
    """Its centre is at (2, 9) and its radius is 11 m."""
    circle = {"circle": [2.0, 9.0, 11.0], "slices": 400}
    soils = {"backfill": [CLAY], "foundation": [CLAY], "embedment": {"depth": 2.0}}
    rule = {"assumptions": {"unplanned_excavation": "never"}}
    wall = plain_wall(global_stability=circle, **soils | rule | tables)
    return max(check_global_stability(load_wall(wall)).checks, key=lambda check: check.utilisation)


def drive_on_clay(**tables):
    return circle_check(**tables).demand


POND = {"behind": -9, "front": 3.5}
POND_EDGE = 2 - math.sqrt(11**2 - 7**2)
POND_WEIGHT = WATER * 1.5 * (1.0 - POND_EDGE) * (2 - (POND_EDGE + 1.0) / 2)
POND_PUSH = WATER * 1.5**2 / 2 * (9 - 2.5)


def test_water_in_front_holds_a_circle_by_its_weight_and_its_push():
    assert drive_on_clay() - drive_on_clay(water=POND) == approx(POND_WEIGHT + POND_PUSH, rel=0.01)


def test_water_in_front_pulls_at_a_circle_in_an_earthquake():
    seismic = {"kh": 0.3, "kv": 0}
    shaken = drive_on_clay(water=POND, seismic=seismic) - drive_on_clay(seismic=seismic)
    still = drive_on_clay(water=POND) - drive_on_clay()
    assert shaken - still == approx(7 / 12 * 0.3 * WATER * 1.5**2 * (9 - 2.6), rel=2e-3)


def test_a_parapet_shakes_away_from_the_fill():
    parapet, seismic = [{"nature": "permanent", "vertical": 40, "height": 1}], {"kh": 0.3, "kv": 0}
    shaken = drive_on_clay(top_load=parapet, seismic=seismic) - drive_on_clay(seismic=seismic)
    assert shaken == approx(40 * (1.25 - 2) + 0.3 * 40 * (9 - 7), abs=0.5)


def test_saturated_soil_on_the_heel_drives_with_its_extra_weight():
    def drive(saturated):
        fill = [CLAY | {"saturated_unit_weight": saturated}]
        return drive_on_clay(backfill=fill, water={"behind": 3.0, "front": -9})

    # On the heel, 2.5 m by 2 m; behind it, from z = 0 to 3 out to the arc.
    behind = ((11**2 - 2**2) * 3 - (9**3 - 6**3) / 3) / 2
    assert drive(24) - drive(20) == approx(4 * (5 * 0.75 + behind), rel=5e-3)


def heavier(**tables):
    factors = [{"name": "static", "fill_unfavourable": 1.35}]
    return circle_check(code={"name": "global", "factors": factors}, **tables)


def test_a_factor_on_the_weights_raises_the_drive_and_never_the_clays_resistance():
    assert heavier().demand == approx(1.35 * drive_on_clay())
    assert heavier().resistance == approx(70 * ARC * 11, rel=2e-3)


@pytest.mark.parametrize(
    ("find", "divisor"),
    [
        (circle_check, 2.5),
        (heavier, 2.5),
        (lambda **tables: circle_check(code={"name": "NTC2018"}, **tables), 1.3 * 1.7 * 1.1),
    ],
)
def test_a_piles_shear_across_the_circle_takes_its_factors(find, divisor):
    piles = {"diameter": 0.6, "length": 2.5, "row": [{"offset": 2.0, "spacing": 3.0}]}
    # The 0.5 m below the circle turns as a short free pile: H = (√2 − 1) × 9 cu D L.
    shear = (math.sqrt(2) - 1) * 9 * 70 * 0.6 * 0.5
    gain = find(piles=piles).resistance - find().resistance
    assert gain == approx(shear / divisor / 3.0 * 11, rel=0.03)
