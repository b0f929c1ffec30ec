"""A simple wall to vary, and short ways to read its forces."""

from math import cos, radians, sin, sqrt

from support.single_steps import cases_by_name, check_stability

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.model.wall_file import model_from_mapping

SAND = {"unit_weight": 20.0, "friction_angle": 30.0}
# 6 m high and 4 m wide. Weights: stem 62.5, footing 100 and soil on the heel 250 kN/m.
PLAIN = {
    "code": {"name": "global"},
    "stem": {"height": 5.0, "top_thickness": 0.5},
    "footing": {"toe": 1.0, "heel": 2.5, "thickness": 1.0},
    "backfill": [SAND],
    "foundation": [SAND],
    "base": {"friction_angle": 30.0},
}
WEIGHT = 412.5


def plain_wall(**tables):
    inputs = PLAIN | tables
    return model_from_mapping({key: value for key, value in inputs.items() if value is not None})


def textbook_wall(assumptions=None, **tables):
    """With the thrust on the one plane for which the closed forms are written."""
    return plain_wall(**tables, assumptions={"thrust_plane": "vertical"} | (assumptions or {}))


def cases_of(wall, *words, without=()):
    """The combinations whose names hold all of `words`."""
    cases = cases_by_name(load_wall(wall))
    return [
        cases[name]
        for name in cases
        if all(word in name for word in words) and not any(word in name for word in without)
    ]


def forces_of(wall, *words, without=()):
    return {force.name: force for force in cases_of(wall, *words, without=without)[0].forces}


def thrust_of(wall, *words, without=()):
    """The earth's whole horizontal thrust, and its moment about the underside."""
    parts = [f for n, f in forces_of(wall, *words, without=without).items() if n[:6] == "thrust"]
    return -sum(f.force_x for f in parts), sum(f.couple - f.force_x * f.z for f in parts)


def stability_of(wall):
    return {check.name: check for check in check_stability(load_wall(wall)).checks}


def mononobe_okabe(friction_angle, tilt=0.0, slope=0.0, passive=False):
    """On a smooth, upright face: EN 1998-5 E.4. The tilt and the slope are in radians."""
    friction, sign = radians(friction_angle), -1 if passive else 1
    root = sqrt(sin(friction) * sin(friction - sign * slope - tilt) / cos(tilt) / cos(slope))
    return (cos(friction - tilt) / cos(tilt) / (1 + sign * root)) ** 2
