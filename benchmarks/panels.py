"""How the work on a wall along a path grows from 40 to 400 different panels, without FreeCAD.

`benchmarks/document.py` times the same in FreeCAD. `--quick` leaves out the 400 panels.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from freecad_retwall.analysis.verify import verify
from freecad_retwall.geometry.paths.panels import panels_of
from freecad_retwall.model.examples import example
from freecad_retwall.model.path import PathLevel, PathPoint
from freecad_retwall.structures.registry import bodies_of


def winding_wall(count):
    """The road wall on lines and arcs in turn, 4 panels each, rising from end to end."""
    road = example("road-wall")
    points = [PathPoint(x=23.95 * n, y=0, arc=(0, 15, 0, -15)[n % 4]) for n in range(count // 4)]
    points.append(PathPoint(x=23.95 * count / 4, y=0))
    levels = [
        PathLevel(chainage=0, top=1.5, front=0),
        PathLevel(chainage=6 * count, top=6, front=0),
    ]
    return replace(road, path=replace(road.path, point=points, level=levels, joint_spacing=6))


def main():
    verify(example("cantilever"))  # imports are not timed
    totals = []
    for count in (40,) if "--quick" in sys.argv else (40, 400):
        wall, total = winding_wall(count), 0.0
        for name, step in (("cut", panels_of), ("bodies", bodies_of), ("verify", verify)):
            start = time.perf_counter()
            step(wall)
            seconds = time.perf_counter() - start
            total += seconds
            different = len({panel.section for panel in panels_of(wall)})
            print(f"{different} different panels, {name}: {seconds:.2f} s")
        totals.append(total)
    if len(totals) == 2:
        print(f"400 panels take {totals[1] / totals[0]:.1f} times as long as 40")


if __name__ == "__main__":
    main()
