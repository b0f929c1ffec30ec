"""The time of a wall's rigid-body checks, and how a whole verification grows with its inputs."""

import math
import statistics
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace

from support.single_steps import check_stability

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.bearing.bearing import check_bearing
from freecad_retwall.analysis.verify import verify
from freecad_retwall.model.examples import example
from freecad_retwall.model.mapping import with_value
from freecad_retwall.model.soil import Water
from freecad_retwall.model.wall import Wall


def seconds(job: Callable[[Wall], object], wall: Wall, repeats: int) -> float:
    """The median over walls that differ by a micrometre, so that no result is remembered."""
    times = []
    for number in range(repeats + 1):
        other = with_value(wall, "stem.height", wall.stem.height + number * 1e-6)
        start = time.process_time()
        job(other)
        times.append(time.process_time() - start)
    return statistics.median(times[1:])


def megabytes(wall: Wall) -> float:
    tracemalloc.start()
    verify(with_value(wall, "stem.height", wall.stem.height - 1e-6))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def base_checks(wall: Wall) -> object:
    loading = load_wall(wall)
    return check_stability(loading), check_bearing(loading, quick=True)


def with_sides(wall: Wall, count: int) -> Wall:
    side, step = wall.ground[0], 25 / count
    rises = [0.2 * step * math.sin(40 * number / count + 1) for number in range(count)]
    return replace(wall, ground=[replace(side, length=step, rise=rise) for rise in rises])


def with_layers(wall: Wall, count: int) -> Wall:
    def layered(soil, depth):
        return [
            replace(soil, thickness=depth / count, friction_angle=33 + n % 4) for n in range(count)
        ]

    return replace(
        wall, backfill=layered(wall.backfill[0], 4.5), foundation=layered(wall.foundation[0], 8)
    )


if __name__ == "__main__":
    wall = replace(example("cantilever"), water=Water(behind=1.5, front=0.5))
    count = len(load_wall(wall).combinations)
    taken = seconds(base_checks, wall, 100) * 1e3
    print(f"thrust, sliding, overturning and bearing in {count} combinations: {taken:.1f} ms")
    for name, vary, few in (("ground sides", with_sides, 50), ("layers", with_layers, 5)):
        small, large = vary(wall, few), vary(wall, 10 * few)
        times = [seconds(verify, model, 3) for model in (small, large)]
        growth = megabytes(large) / megabytes(small)
        print(
            f"{few} to {10 * few} {name}: {times[0]:.2f} s to {times[1]:.2f} s, "
            f"{times[1] / times[0]:.1f} times; memory {growth:.1f} times"
        )
