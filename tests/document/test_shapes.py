import math

import pytest

from freecad_retwall.document.shapes import shape_of
from freecad_retwall.geometry.paths.panels import Frame
from freecad_retwall.geometry.solids.bodies import Polyhedron, Prism, Rod

ELL = ((0, 0), (3, 0), (3, 1), (1, 1), (1, 2), (0, 2))


def ell_block(east, north):
    """A concave outline of 4 m², 5 m high."""
    corners = tuple((east + x, north + y, z) for z in (0.0, 5.0) for x, y in ELL)
    sides = [(at, (at + 1) % 6, (at + 1) % 6 + 6, at + 6) for at in range(6)]
    return Polyhedron(corners, ((5, 4, 3, 2, 1, 0), (8, 9, 10, 11, 6, 7), *sides))


@pytest.mark.parametrize(
    ("solid", "volume"),
    [
        (Prism(ELL, Frame((1.0, 2.0, 3.0), 0.4), 5.0), 20.0),
        (ell_block(0.0, 0.0), 20.0),
        (ell_block(412_345.678, 5_012_345.678), 20.0),
        (Rod(((0, 0, 0), (3, 4, 0)), 0.2), 5 * math.pi * 0.01),
        (
            Rod(((0, 0, 0), (3, 4, 0), (3, 4, 0), (6, 8, 0), (6, 9, 0), (6, 9, 2)), 0.2),
            13 * math.pi * 0.01,
        ),
    ],
    ids=["prism", "polyhedron", "on the national grid", "rod", "bent rod"],
)
def test_each_kind_of_solid_is_valid_and_has_its_volume(solid, volume):
    shape = shape_of(solid)
    assert (shape.ShapeType, shape.isValid(), shape.isClosed()) == ("Solid", True, True)
    assert shape.Volume / 1e9 == pytest.approx(volume)
