"""Points and vectors in space."""

import math

Point3 = tuple[float, float, float]
UP: Point3 = (0.0, 0.0, 1.0)


def between(start: Point3, end: Point3, share: float) -> Point3:
    """The point at a share of the way from start (0) to end (1), or beyond them."""
    return (
        start[0] + share * (end[0] - start[0]),
        start[1] + share * (end[1] - start[1]),
        start[2] + share * (end[2] - start[2]),
    )


def difference(end: Point3, start: Point3) -> Point3:
    """The vector from start to end."""
    return (end[0] - start[0], end[1] - start[1], end[2] - start[2])


def dot(a: Point3, b: Point3) -> float:
    """The scalar product."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Point3, b: Point3) -> Point3:
    """The right-handed vector product a × b."""
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(vector: Point3) -> Point3:
    """The same direction with a length of 1. The vector must not be zero."""
    size = math.hypot(*vector)
    return (vector[0] / size, vector[1] / size, vector[2] / size)
