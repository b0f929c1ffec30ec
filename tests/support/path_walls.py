"""Walls along paths, for the tests of panels, solids and sizing."""

import math
import random

from freecad_retwall.model.mapping import from_mapping
from freecad_retwall.model.wall import Wall

CANTILEVER = {
    "stem": {"height": 3.5, "top_thickness": 0.3, "back_batter": 0.2},
    "footing": {"toe": 0.8, "heel": 2.0, "thickness": 0.5},
    "embedment": {"depth": 1.0},
    "backfill": [{"unit_weight": 19, "friction_angle": 34, "wall_friction": 22}],
    "foundation": [{"unit_weight": 19, "friction_angle": 34, "cohesion": 5}],
    "base": {"friction_angle": 30},
}


def wall(**inputs):
    """It is 4 m high, 3.3 m wide, and retains 3 m."""
    return from_mapping(Wall, CANTILEVER | inputs)


def path(*points, **inputs):
    keys = ("x", "y", "z", "arc")
    rows = [p if isinstance(p, dict) else dict(zip(keys, p, strict=False)) for p in points]
    return {"point": rows, **inputs}


def levels(*rows):
    return [dict(zip(("chainage", "top", "front"), row, strict=False)) for row in rows]


def terrain(level, xs, ys, **inputs):
    """A grid of triangles, with `level(x, y)` at its corners."""
    count, triangles = len(ys), []
    for first in (i * count + j + 1 for i in range(len(xs) - 1) for j in range(count - 1)):
        triangles += [
            (first, first + count, first + 1),
            (first + 1, first + count, first + count + 1),
        ]
    return {
        "points": [(x, y, level(x, y)) for x in xs for y in ys],
        "triangles": triangles,
        **inputs,
    }


def random_wall(seed):
    """Lines, arcs, corners and slight kinks, with sloping levels and a varied section."""
    draw = random.Random(seed)
    points, x, y, heading = [], 0.0, 0.0, draw.uniform(0, math.tau)
    mean_heading = heading
    for _ in range(draw.randint(2, 4)):
        back = -1 if heading > mean_heading else 1  # so that it never winds into itself
        arc = draw.choice([0, back * draw.uniform(15, 50)])
        chord = draw.uniform(12, 18)
        points.append((x, y, draw.uniform(-0.5, 0.5), arc))
        heading += math.radians(arc) / 2
        x, y = x + chord * math.cos(heading), y + chord * math.sin(heading)
        heading += math.radians(arc) / 2
        kink = draw.choice([0, draw.uniform(1, 9), draw.uniform(20, 90)])
        heading += math.radians(kink) * (-1 if heading > mean_heading else 1)
    fill, fill_under = CANTILEVER["backfill"][0], CANTILEVER["foundation"][0]
    footing = {"toe": draw.uniform(0, 1), "heel": draw.uniform(0, 2.5), "thickness": 0.5}
    return wall(
        stem={
            "height": 3.5,
            "top_thickness": 0.5,
            "front_batter": draw.choice([0, 0.3]),
            "back_batter": draw.choice([0, 0.25]),
        },
        footing=draw.choice([footing, footing, None]),
        key=draw.choice([None, {"depth": 0.4, "width": 0.3}]),
        base={"inclination": draw.choice([0, 0, 6])},
        embedment={"depth": draw.choice([0.4, 1.0]), "slope": draw.choice([0, 0, 20])},
        backfill=draw.choice([[fill], [fill | {"thickness": draw.uniform(0.2, 2)}, fill]]),
        foundation=[fill_under | {"thickness": 0.3}, fill_under],
        ground=draw.choice([[], [{"length": 3, "rise": draw.uniform(-1, 1.5)}]]),
        water=draw.choice([None, {"behind": 1.2, "front": 0.7}]),
        path=path(
            *points,
            (x, y),
            retained_side=draw.choice(["left", "right"]),
            top=draw.choice(["sloping", "sloping", "stepped"]),
            joint_spacing=draw.uniform(6, 12),
            level=levels(*((at, draw.uniform(2, 4.5)) for at in (0, 9, 17, 30, 45))),
        ),
    )


def sizing_problem(seed, **sizing):
    """A straight wall of 3 to 8 m, on varied ground, under varied codes."""
    draw = random.Random(seed)
    height, angle, under = draw.uniform(3, 8), draw.uniform(30, 36), draw.uniform(29, 37)
    face = draw.choice(["front_batter", "back_batter"])
    code = draw.choice(["NTC2018", "NTC2018", "EC7-DA1"])
    return wall(
        code={"name": code},
        stem={"height": round(height - 0.5, 1), "top_thickness": 0.3, face: 0.2},
        embedment={"depth": round(draw.uniform(0.8, 1.4), 1)},
        backfill=[{"unit_weight": 19, "friction_angle": angle, "wall_friction": angle / 2}],
        foundation=[{"unit_weight": 19, "friction_angle": under, "cohesion": draw.choice([0, 8])}],
        base={"friction_angle": under * draw.choice([0.7, 1.0])},
        ground=[{"length": 8, "rise": draw.choice([0, 0, 1.2]), "surcharge": draw.choice([5, 20])}],
        seismic={"amax": draw.uniform(0.1, 0.3)} if code == "NTC2018" else None,
        assumptions={"passive": draw.choice(["none", "none", "rankine"])},
        sizing=sizing,
    )
