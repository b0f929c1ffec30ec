"""A polyhedron in Open CASCADE's BREP text format.

Reading this text is some twenty times faster than building each edge and face through Python,
and a wall along a road has tens of thousands of faces.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from freecad_retwall.geometry.vectors import Point3, cross, difference, unit

_TOLERANCE = "1e-05"  # mm


def brep_text(corners: Sequence[Point3], faces: Sequence[Sequence[int]]) -> str:
    """One solid of flat faces, each anticlockwise when seen from outside."""
    loops = [list(pairwise((*face, face[0]))) for face in faces]
    edges = sorted({(min(side), max(side)) for loop in loops for side in loop})
    # Shapes are listed from vertices up to the solid, and numbered from the last, which is 1.
    last_vertex = len(edges) + 2 * len(faces) + 2
    count = len(corners) + last_vertex
    edge_numbers = {edge: last_vertex - index for index, edge in enumerate(edges)}

    shapes = [f"Ve\n{_TOLERANCE}\n{_figures(corner)}\n0 0\n\n0101101\n*" for corner in corners]
    curves = []
    for curve, (start, end) in enumerate(edges, 1):
        length = math.dist(corners[start], corners[end])
        direction = unit(difference(corners[end], corners[start]))
        curves.append(f"1 {_figures(corners[start] + direction)}")
        ends = f"+{count - start} 0 -{count - end} 0"
        shapes.append(f"Ed\n {_TOLERANCE} 1 1 0\n1  {curve} 0 0 {length!r}\n0\n\n0101000\n{ends} *")
    for index, loop in enumerate(loops):
        sides = (
            f"+{edge_numbers[a, b]} 0" if a < b else f"-{edge_numbers[b, a]} 0" for a, b in loop
        )
        wire = 2 * (len(faces) - index) + 2
        shapes.append(f"Wi\n\n0101100\n{' '.join(sides)} *")
        shapes.append(f"Fa\n0  {_TOLERANCE} {index + 1} 0\n\n0101000\n+{wire} 0 *")
    shell = " ".join(f"+{2 * (len(faces) - index) + 1} 0" for index in range(len(faces)))
    shapes += [f"Sh\n\n0101100\n{shell} *", "So\n\n1100000\n+2 0 *"]
    planes = [_plane([corners[corner] for corner in face]) for face in faces]
    sections = [
        "CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 0",
        f"Curves {len(curves)}",
        *curves,
        f"Polygon3D 0\nPolygonOnTriangulations 0\nSurfaces {len(planes)}",
        *planes,
        f"Triangulations 0\n\nTShapes {count}",
        *shapes,
        "\n+1 0\n",
    ]
    return "\n".join(sections)


def _plane(corners: list[Point3]) -> str:
    """Its origin, its normal by Newell's sum, and two axes."""
    ox, oy, oz = corners[0]
    x = y = z = 0.0
    for (ax, ay, az), (bx, by, bz) in pairwise(corners[1:]):
        ax, ay, az, bx, by, bz = ax - ox, ay - oy, az - oz, bx - ox, by - oy, bz - oz
        x, y, z = x + ay * bz - az * by, y + az * bx - ax * bz, z + ax * by - ay * bx
    normal, along = unit((x, y, z)), unit(difference(corners[1], corners[0]))
    return f"1 {_figures(corners[0] + normal + along + cross(normal, along))}"


def _figures(numbers: Sequence[float]) -> str:
    return "%.15g " * len(numbers) % tuple(numbers)
