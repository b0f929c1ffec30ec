"""How long sizing takes, and how near it comes to the cost found by exhaustive search.

`--quick` leaves out the exhaustive search, which takes about two minutes.
"""

import statistics
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT), str(ROOT / "tests")]

from support.exhaustive_sizing import least_cost, metre_cost  # noqa: E402
from support.path_walls import sizing_problem  # noqa: E402

from freecad_retwall.analysis.sizing import size_wall  # noqa: E402
from freecad_retwall.model.examples import example  # noqa: E402

LIMITS = {"boundary_behind": 2.6, "boundary_in_front": 1.2, "maximum_thickness": 0.45}
LOCKS = {"lock_key": True, "lock_top_thickness": True}
# Seeds and limits that leave one to five thousand sections, which is what can all be tried.
PROBLEMS = {
    1: LIMITS | LOCKS,
    **{seed: LIMITS | LOCKS | {"length_step": 0.2} for seed in (3, 4, 8)},
    14: LIMITS | {"length_step": 0.3, "lock_key": True},
    **{
        seed: LOCKS
        | {"boundary_behind": 5.0, "boundary_in_front": 1.8, "maximum_thickness": 0.8}
        | {"length_step": 0.4, "thickness_step": 0.1}
        for seed in (5, 9)
    },
}


def timed(action, argument):
    start = time.perf_counter()
    answer = action(argument)
    return answer, time.perf_counter() - start


def main():
    size_wall(example("gravity"))  # imports are not timed
    print(
        f"size the seismic NTC 2018 cantilever: {timed(size_wall, example('cantilever'))[1]:.2f} s"
    )
    seismic = [wall for wall in map(sizing_problem, range(20)) if wall.seismic]
    times = [timed(size_wall, wall)[1] for wall in seismic]
    print(
        f"size {len(times)} seeded seismic NTC 2018 sections of 3 to 8 m: "
        f"median {statistics.median(times):.2f} s, longest {max(times):.2f} s"
    )
    print(f"size the road wall, 20 panels: {timed(size_wall, example('road-wall'))[1]:.1f} s")
    if "--quick" in sys.argv:
        return
    for seed, limits in PROBLEMS.items():
        wall = sizing_problem(seed, **limits)
        (sized, searching), (least, trying_all) = timed(size_wall, wall), timed(least_cost, wall)
        if not sized.ok:
            print(f"seed {seed}: nothing passes; exhaustive search finds a cost of {least:.0f}")
            continue
        print(
            f"seed {seed}: {metre_cost(sized.result) / least - 1:+.2%} on the cost by exhaustive "
            f"search, in 1/{trying_all / searching:.0f} of its time"
        )


if __name__ == "__main__":
    main()
