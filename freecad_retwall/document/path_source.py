"""A path's points and arcs, in metres, from the edges of a sketch, a wire or any shape."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import Part

from freecad_retwall.document.placement import container_placement
from freecad_retwall.document.shapes import MILLIMETRES
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import LENGTH

Links = Sequence[tuple[Any, Sequence[str]]]  # objects, each with its picked edges or none

_GAP = 1.0  # mm: ends that are closer than this are joined
_SAG = 100.0  # mm between a free curve and the chords of the arcs that stand for it


def path_points(links: Links, to_model: Any) -> list[dict[str, float]]:
    """The rows of `path.point`, in the direction of the first edge."""
    runs = []
    for source, names in links:
        placement = to_model * container_placement(source)
        runs += [_run(edge, placement) for edge in _edges(source, names)]
    line = _joined(runs)
    if (line[0] - line[-1]).Length < _GAP:
        line[-1] = line[0]
    # Every second point is the middle of a piece, and gives its arc.
    arcs = [_arc(*line[start : start + 3]) for start in range(0, len(line) - 1, 2)]
    return [
        {**dict(zip("xyz", (round(at / MILLIMETRES, 9) for at in point), strict=True)), "arc": arc}
        for point, arc in zip(line[::2], [*arcs, 0.0], strict=True)
    ]


def _edges(source: Any, names: Sequence[str]) -> list[Any]:
    shapes = [Part.getShape(source, name, needSubElement=True) for name in names if name]
    shapes = shapes or [Part.getShape(source)]
    if any(shape.isNull() or not shape.Edges for shape in shapes):
        raise InputError("path", say("{name} has no such edges to follow.", name=source.Label))
    return [edge for shape in shapes for edge in shape.Edges]


def _run(edge: Any, placement: Any) -> list[Any]:
    """The ends and the middle of each piece of an edge."""
    first, last = edge.FirstParameter, edge.LastParameter
    curve = edge.Curve
    if isinstance(curve, Part.Line | Part.LineSegment):
        pieces = 1
    elif (
        isinstance(curve, Part.Circle) and abs(placement.Rotation.multVec(curve.Axis).z) > 1 - 1e-9
    ):
        pieces = 1 if last - first < 1.5 * math.pi else 2
    else:
        pieces = len(edge.discretize(Deflection=_SAG))
    points = [placement.multVec(point) for point in edge.discretize(Number=2 * pieces + 1)]
    runs_forward = (points[0] - placement.multVec(edge.valueAt(first))).Length < _GAP
    return points if runs_forward == (edge.Orientation != "Reversed") else points[::-1]


def _joined(runs: list[list[Any]]) -> list[Any]:
    line, loose = runs[0], runs[1:]
    while loose:
        found = _meeting(loose, line[-1])
        if found:
            line += found[1:]
        elif found := _meeting(loose, line[0]):
            line = found[:0:-1] + line
        else:
            chainage = sum((end - start).Length for start, end in pairwise(line)) / MILLIMETRES
            problem = say(
                "the edges must form one line, but it breaks or branches "
                "before chainage {chainage:.1f}.",
                chainage=LENGTH(chainage),
            )
            raise InputError("path", problem)
    return line


def _meeting(loose: list[list[Any]], point: Any) -> list[Any]:
    """Take out the run that touches `point`, turned to start there."""
    for index, run in enumerate(loose):
        for turned in (run, run[::-1]):
            if (turned[0] - point).Length < _GAP:
                del loose[index]
                return turned
    return []


def _arc(start: Any, middle: Any, end: Any) -> float:
    """Degrees turned in plan by the arc through three points, positive to the left."""
    one, two = middle - start, end - middle
    between = math.atan2(one.x * two.y - one.y * two.x, one.x * two.x + one.y * two.y)
    angle = round(math.degrees(2 * between), 8)
    return angle if abs(angle) > 1e-4 else 0.0
