"""Walls and slopes for the tests of global stability, and a brute-force search to judge ours by."""

import numpy as np

from freecad_retwall.mechanics.slip_region import arcs_of
from freecad_retwall.model.wall_file import model_from_mapping

SAND = {"unit_weight": 19.0, "friction_angle": 32.0}
CLAY = {"unit_weight": 19.0, "undrained_strength": 50.0}
RAMP = [[-30.0, 0.0], [0.0, 0.0], [20.0, 10.0], [60.0, 10.0]]


def wall_with(**changes):
    """5 m high on a 3 m base, with no partial factors."""
    inputs = {
        "code": {"name": "global"},
        "stem": {"height": 4.5, "top_thickness": 0.4},
        "footing": {"toe": 0.8, "heel": 1.8, "thickness": 0.5},
        "embedment": {"depth": 1.0},
        "backfill": [SAND],
        "foundation": [SAND],
    }
    return model_from_mapping(inputs | changes)


def slope_with(soil=None, top=RAMP, code="global", seismic=None, **changes):
    layer = (soil or SAND | {"cohesion": 10.0}) | {"top": top}
    inputs = {"kind": "slope", "code": {"name": code}, "slope": {"layer": [layer]} | changes}
    return model_from_mapping(inputs | ({"seismic": seismic} if seismic else {}))


def _random_soil(random, clay_share):
    soil = {"unit_weight": random.uniform(17, 21), "saturated_unit_weight": 21.5}
    if random.random() < clay_share:
        return soil | {"undrained_strength": random.uniform(20, 120)}
    cohesion = random.choice([0.0, random.uniform(0, 25)])
    return soil | {"friction_angle": random.uniform(20, 40), "cohesion": cohesion}


def random_wall(seed):
    random = np.random.default_rng(seed)
    between, chance = random.uniform, lambda share: random.random() < share
    height, heel = between(2, 9), between(0.1, 0.7)
    footing = {"toe": between(0.3, 1.5), "heel": heel * height, "thickness": 0.6}
    inputs = {
        "code": {"name": str(random.choice(["NTC2018", "global", "EC7-DA1", "EC7-DA2"]))},
        "stem": {"height": height, "top_thickness": 0.4, "front_batter": between(0, 0.4)},
        "footing": footing,
        "embedment": {"depth": between(0, 1.8)},
        "backfill": [
            _random_soil(random, 0.0) | {"thickness": between(1, 4)}
            for _ in range(random.integers(1, 3))
        ],
        "foundation": [
            _random_soil(random, 0.35) | {"thickness": between(0.5, 5)}
            for _ in range(random.integers(1, 5))
        ],
        "ground": [
            {"length": run, "rise": run * between(0, 0.4) * chance(0.6), "surcharge": load}
            for run, load in between((2, 0), (15, 30), (random.integers(0, 3), 2))
        ],
        "global_stability": {"method": "fellenius" if chance(0.15) else "bishop"},
    }
    if chance(0.3):
        inputs["embedment"] |= {"slope": between(8, 25), "slope_height": between(1, 8)}
    if chance(0.3):
        inputs["key"] = {"depth": between(0.3, 1.2), "width": 0.4, "offset": between(0, 0.5)}
    if chance(0.4):
        inputs["water"] = {"behind": between(-2, height / 2), "front": between(-2, 2)}
    if chance(0.5):
        inputs["seismic"] = {"amax": between(0.05, 0.35)}
    if chance(0.3):
        strip = {"pressure": between(20, 150), "width": between(0.5, 4)}
        load = strip if chance(0.6) else {"force": between(20, 200)}
        inputs["surcharge"] = [load | {"distance": between(0, 2 * height)}]
    if chance(0.2):
        inputs["deck"] = {"vertical": between(50, 300), "horizontal": 20, "offset": 0.2}
    if chance(0.4):
        inputs["global_stability"]["floor"] = -between(3, 15)
    if chance(0.2):
        row = {"level": 0.6 + 0.8 * height, "spacing": 2.5, "lock_off_load": between(100, 500)}
        lengths = {"free_length": between(4, 12), "bond_length": between(4, 9)}
        inputs["anchor"] = [row | lengths | {"bond_strength": 250}]
    if chance(0.2):
        back = footing["toe"] + footing["heel"] + 0.2
        rows = [{"offset": 0.2, "spacing": 1.2, "rake": 10}, {"offset": back, "spacing": 1.2}]
        inputs["piles"] = {"diameter": 0.38, "length": between(3, 10), "row": rows}
    return model_from_mapping(inputs)


def random_slope(seed):
    random = np.random.default_rng(seed)
    corners = [[-30.0, 0.0], [0.0, 0.0]]
    for _ in range(random.integers(1, 4)):
        rise, (x, z) = random.uniform(1.5, 7), corners[-1]
        crest = x + rise * random.uniform(0.3, 3)
        corners += [[crest, z + rise], [crest + random.uniform(1, 6), z + rise]]
    corners[-1][0] += 30
    x, z = np.array(corners).T
    layers, level = [], z[-1]
    for _ in range(random.integers(1, 4)):
        outcrop = [np.interp(level, z, x)] if 0 < level < z[-1] else []
        places = np.sort([*x, *outcrop])
        top = np.column_stack((places, np.minimum(np.interp(places, x, z), level)))
        soil = _random_soil(random, 0.25)
        if "cohesion" in soil:
            soil["cohesion"] += 2
        layers.append(soil | {"top": top.tolist()})
        level -= random.uniform(1, 6)
    changes = {"layer": layers, "floor": -random.uniform(1, 10)}
    if random.random() < 0.4:
        changes["piezometric"] = [[0.0, -0.5], [x[-1], z[-1] * random.uniform(0, 0.6)]]
    if random.random() < 0.4:
        changes["surcharge"] = [{"start": x[-2] + random.uniform(0, 4), "width": 4, "pressure": 40}]
    return slope_with(seismic={"amax": 0.2} if random.random() < 0.3 else None, **changes)


def brute_force(problem, count=34):
    """The least score over a dense grid of circles, then over finer ones around the best.

    It shares the slices and their limits with the product, but none of its search.
    """
    region, every_row = problem.region, np.arange(len(problem.cases))[:, None]

    def scores(places):
        exits, entries = (
            np.interp(places[:, axis] * (len(ends.grid) - 1), range(len(ends.grid)), ends.grid)
            for axis, ends in enumerate((region.exits, region.entries))
        )
        chords = region.chords(exits, entries)
        least, most = region.limits(chords)
        possible = np.flatnonzero(most >= least)
        circles = chords.circles((least + places[:, 2] * (most - least))[possible], possible)
        found = np.full(len(places), np.inf)
        rows = every_row + np.zeros(len(circles), dtype=int)
        found[possible] = np.fmin.reduce(problem.scores(circles, rows, 40), initial=np.inf)
        return found

    def cube(*counts):
        axes = np.meshgrid(*(np.linspace(0, 1, each) for each in counts))
        return np.stack(axes, axis=-1).reshape(-1, 3)

    places = cube(count, count, 22)
    found, lowest, random = scores(places), np.inf, np.random.default_rng(0)
    for _ in range(4):
        best, value = places[found.argmin()], found.min()
        found[np.abs(places - best).max(axis=1) < 0.12] = np.inf
        for half in 0.08 * 0.6 ** np.arange(9):
            near = np.clip(best + half * random.uniform(-1, 1, (350, 3)), 0, 1)
            values = scores(near)
            if values.min() < value:
                best, value = near[values.argmin()], values.min()
        lowest = min(lowest, value)
    return lowest


def least_by_centres(problem, across, up, radii):
    """The least score over a grid of centres and radii: it shares not even the circles' limits."""
    x, z, radius = (axis.ravel() for axis in np.meshgrid(across, up, radii))
    arcs, _ = arcs_of(problem.region, x, z, radius)
    arcs = arcs.pick(problem.admits(arcs))
    return np.nanmin(problem.scores(arcs, np.zeros((1, len(arcs)), dtype=int), 50))
