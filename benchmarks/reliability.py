"""100,000 samples of a wall's reliability, and the cost of bearing and settlement alone."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from freecad_retwall.analysis.actions.wall.wall_base import wall_base
from freecad_retwall.analysis.checks.bearing.capacity import capacity_of

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.single_steps import verify_pad

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.reliability.reliability import check_reliability
from freecad_retwall.model.examples import example
from freecad_retwall.model.wall import Wall
from freecad_retwall.model.wall_file import model_from_mapping

FILL = {"unit_weight": 19.0, "friction_angle": 32.0, "wall_friction": 20.0}
UNCERTAIN = [
    {"input": "backfill[1].friction_angle", "variation": 0.08},
    {"input": "backfill[1].unit_weight", "variation": 0.05},
    {"input": "foundation[1].friction_angle", "distribution": "lognormal", "variation": 0.08},
    {"input": "ground[1].surcharge", "distribution": "triangular", "minimum": 0, "maximum": 25},
]
WALLS = {
    "trial wedge": {},
    "Coulomb": {"assumptions": {"earth_pressure": "coulomb"}},
    "trial wedge, with an earthquake": {"seismic": {"amax": 0.2}},
    "trial wedge, two layers, broken ground and water": {
        "backfill": [FILL | {"thickness": 2.0}, FILL | {"friction_angle": 30.0}],
        "ground": [
            {"length": 3.0, "rise": 0.8, "surcharge": 10.0},
            {"length": 20.0, "surcharge": 10.0},
        ],
        "water": {"behind": 1.0},
    },
    "the same, with a load that ends just behind the heel": {
        "backfill": [FILL | {"thickness": 2.0}, FILL | {"friction_angle": 30.0}],
        "ground": [{"length": 3.0, "rise": 0.8, "surcharge": 10.0}, {"length": 20.0}],
        "water": {"behind": 1.0},
    },
}
PAD_LOADS = [
    {"vertical": 100.0},
    {"vertical": 60.0},
    {"vertical": 50.0, "horizontal": -10.0},
    {"vertical": 80.0, "moment_width": -20.0},
    {"horizontal": 30.0, "moment_width": 60.0},
    {"horizontal_length": 25.0, "moment_length": 50.0},
]
BUSY_PAD = {
    "kind": "footing",
    "footing": {"width": 1.8, "length": 2.2},
    "load": {"vertical": 700.0},
    "further_load": [load | {"category": "offices"} for load in PAD_LOADS],
    "foundation": [{"unit_weight": 18.0, "friction_angle": 30.0, "undrained_strength": 80.0}],
    "embedment": {"depth": 1.0},
    "seismic": {"amax": 0.15},
    "reliability": {
        "samples": 100_000,
        "variable": [
            {"input": "foundation[1].friction_angle", "variation": 0.08},
            {"input": "foundation[1].undrained_strength", "variation": 0.2},
            {"input": "further_load[5].horizontal", "variation": 0.3},
        ],
    },
}


def wall(changes: dict[str, object]) -> Wall:
    usual = {
        "format": 1,
        "stem": {"height": 4.0, "top_thickness": 0.35},
        "footing": {"toe": 0.8, "heel": 2.0, "thickness": 0.5},
        "backfill": [FILL],
        "foundation": [{"unit_weight": 19.0, "friction_angle": 33.0}],
        "ground": [{"length": 30.0, "surcharge": 10.0}],
        "embedment": {"depth": 0.8},
        "reliability": {"samples": 100_000, "variable": UNCERTAIN},
    }
    return model_from_mapping(usual | changes)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def main() -> None:
    for name, changes in WALLS.items():
        work = partial(check_reliability, load_wall(wall(changes)))
        spent = seconds(work)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(f"reliability, 100,000 samples, {name}: {spent:.2f} s, {peak:.0f} MB allocated")
    loading = load_wall(wall({"seismic": {"amax": 0.2}}))
    wall_base(loading)  # the forces are not timed
    spent = seconds(lambda: capacity_of(wall_base(loading)).resistance, 200)
    print(f"bearing, {len(loading.combinations)} combinations of a wall: {1000 * spent:.2f} ms")
    spent = seconds(partial(verify_pad, example("pad-footing")), 5)
    print(f"the example pad, with settlement: {1000 * spent:.0f} ms")
    spent = seconds(partial(verify_pad, model_from_mapping(BUSY_PAD)))
    print(f"reliability, 100,000 samples, a pad with six variable loads, seismic: {spent:.2f} s")


if __name__ == "__main__":
    main()
