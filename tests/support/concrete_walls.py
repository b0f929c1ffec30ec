"""Walls for the tests of sections, bars and quantities."""

import random

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.core.result import PanelResult, Result, SectionResult
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.model.mapping import from_mapping
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.registry import assembly_of

# A smooth, upright back under level sand: Ka = 1/3, so the thrust is 6 z kPa at a depth z.
CANTILEVER = {
    "stem": {"height": 5.0, "top_thickness": 0.4},
    "footing": {"toe": 1.0, "heel": 2.5, "thickness": 0.6},
    "backfill": [{"unit_weight": 18, "friction_angle": 30}],
    "foundation": [{"unit_weight": 19, "friction_angle": 34}],
    "base": {"friction_angle": 30},
}
PILES = {
    "diameter": 0.6,
    "length": 14,
    "row": [{"offset": 0.6, "spacing": 2.0}, {"offset": 3.3, "spacing": 2.0}],
}


def wall(**inputs):
    return from_mapping(Wall, CANTILEVER | inputs)


def own(*groups, **inputs):
    """A `reinforcement` table from (name, diameter, spacing) or (name, diameter, spacing, more)."""
    rows = [
        {"name": name, "diameter": diameter, "spacing": spacing, **(more[0] if more else {})}
        for name, diameter, spacing, *more in groups
    ]
    return {"group": rows, **inputs}


def section(model):
    return SectionResult(check_concrete(load_wall(model)))


def reinforced(model):
    """A result that has the concrete's checks alone."""
    return Result(
        model,
        assembly_of(model).code,
        tuple(PanelResult(p, section(p.section)) for p in panels_of(model)),
    )


def random_section(seed):
    """Any mix of batters, short slabs, keys, backwalls, piles, covers, stocks and codes."""
    draw = random.Random(seed)
    height, top = draw.choice([draw.uniform(0.5, 2), draw.uniform(2, 9)]), draw.uniform(0.22, 1.0)
    toe, heel = (draw.choice([0, draw.uniform(0.05, 0.6), draw.uniform(0.6, 3)]) for _ in range(2))
    front, back = (draw.choice([0, draw.uniform(0, 0.25) * height]) for _ in range(2))
    width = toe + front + top + back + heel
    inputs = {
        "code": {"name": draw.choice(["NTC2018", "NTC2008", "EC7-DA1", "DM1996", "global"])},
        "length": draw.choice([0.8, 3.0, 13.5]),
        "stem": {
            "height": height,
            "top_thickness": top,
            "front_batter": front,
            "back_batter": back,
        },
        "footing": {"toe": toe, "heel": heel, "thickness": draw.uniform(0.28, 1.4)},
        "base": {"friction_angle": 30, "inclination": draw.choice([0, 0, 9])},
        "concrete": {"exposure": draw.choice(["XC2", "XC2", "XS3"])},
        "drainage": {"blinding_thickness": draw.choice([0.1, 0.1, 0])},
        "reinforcement": {
            "stock_length": draw.choice([12, 12, 4.5]),
            "footing_links": draw.choice(["pile-caps", "any-footing"]),
        },
    }
    if top > 0.5 and draw.random() < 0.5:
        inputs["backwall"] = {
            "height": draw.uniform(0.4, 2.5),
            "thickness": draw.uniform(0.25, 0.5),
        }
    if width > 1.2 and draw.random() < 0.4:
        offset = draw.choice([None, 0.0, draw.uniform(0, width - 0.5)])
        inputs["key"] = {"depth": draw.uniform(0.25, 1), "width": 0.45, "offset": offset}
    if width > 2.4 and draw.random() < 0.3:
        rows = [{"offset": 0.5, "rake": draw.choice([0, 15])}, {"offset": width - 0.5}]
        inputs["piles"] = PILES | {"row": [row | {"spacing": 2.0} for row in rows]}
    return wall(**inputs)
