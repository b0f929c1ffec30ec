"""Contact pressures under a strip and a rectangle, against closed forms and equilibrium."""

import numpy as np
import pytest
from pytest import approx

from freecad_retwall.mechanics.contact_pressure import contact_pressure
from freecad_retwall.mechanics.pad_contact import contact_plane


@pytest.mark.parametrize(
    ("normal", "eccentricity", "uniform", "expected"),
    [
        (300, 0.25, False, (150, 50, 3)),
        (300, -0.25, False, (150, 50, 3)),
        (300, -1.0, False, (400, 0, 1.5)),
        (300, 0.5, True, (150, 150, 2)),
        (-20, 0.0, False, (0, 0, 3)),
        (300, 2.0, True, (50_000, 50_000, 0.006)),  # as if a thousandth of the width inside
    ],
)
def test_a_strip_takes_a_trapezium_a_triangle_or_a_block(normal, eccentricity, uniform, expected):
    assert contact_pressure(normal, eccentricity, 3.0, uniform) == approx(expected)


@pytest.mark.parametrize(
    "offsets",
    [(0.05, -0.1), (-0.3, 0), (0, 0.2), (0.1, 0.08), (-0.3, 0.05), (0.04, -0.35), (-0.2, -0.22)],
)
def test_the_pressure_under_a_rectangle_balances_its_load(offsets):
    plane, side = contact_plane(*offsets), (np.arange(400) + 0.5) / 400 - 0.5
    across, along = side[:, None], side[None, :]
    pressure = plane.at(across, along)
    resultant = (pressure.mean(), (pressure * across).mean(), (pressure * along).mean())
    assert resultant == approx((1, *offsets), abs=1e-4)
    assert plane.contact_ratio == approx((pressure > 0).mean(), abs=2e-3)
    assert plane.peak == approx(plane.at(*np.copysign(0.5, offsets)))


@pytest.mark.parametrize(("across", "along"), [(0.3, 0.4), (-0.4999, 0.499)])
def test_a_load_near_a_corner_stands_on_a_tetrahedron_of_pressure(across, along):
    area = 4 * (0.5 - abs(across)) * 4 * (0.5 - abs(along)) / 2
    plane = contact_plane(across, along)
    assert (plane.contact_ratio, plane.peak) == approx((area, 3 / area))
