"""How long it takes to detail a section and to schedule a wall, and bending against a peer."""

import dataclasses
import math
import time
from collections.abc import Callable

from shapely import box
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.checks.concrete.reinforce import check_concrete
from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.verify import verify
from freecad_retwall.mechanics.concrete_bending import bending_resistance
from freecad_retwall.model.examples import example
from freecad_retwall.model.wall import Wall


def milliseconds(work: Callable[[], object], repeats: int = 15) -> float:
    """The best of several runs, in processor time."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def detailing(name: str) -> None:
    wall = example(name)
    assert isinstance(wall, Wall)
    loading = load_wall(wall)
    quick = milliseconds(lambda: check_concrete(loading, quick=True))
    full = milliseconds(lambda: check_concrete(loading))
    print(
        f"detail and check a section, {name}, {len(loading.combinations)} combinations: "
        f"{quick:.1f} ms; {full:.1f} ms with tables and plots"
    )


def scheduling(name: str) -> None:
    result = verify(example(name), quick=True)
    schedule = bar_schedule(result)
    taken = milliseconds(lambda: bar_schedule(dataclasses.replace(result)), 5)
    print(f"schedule, {name}, {schedule.count} bars in {len(schedule.marks)} marks: {taken:.1f} ms")


def bending() -> None:
    concrete = ConcreteEC2_2004(25, alpha_cc=0.85, gamma_c=1.5)
    steel = ReinforcementEC2_2004(
        450, 200000, 450, 0.075, 1.15, constitutive_law="elasticperfectlyplastic"
    )
    strip = SurfaceGeometry(box(-500, -200, 500, 200), concrete)
    section = BeamSection(add_reinforcement(strip, (0, -150), math.sqrt(6000 / math.pi), steel))
    peer = milliseconds(lambda: section.section_calculator.calculate_bending_strength(n=-50e3))
    ours = milliseconds(lambda: bending_resistance(0.4, [(0.0015, 0.35)], 50.0, 14167, 391304))
    print(f"bending resistance of one section: {peer / ours:.0f} times as fast as structuralcodes")


if __name__ == "__main__":
    for example_name in ("cantilever", "abutment", "piled", "gravity"):
        detailing(example_name)
    for example_name in ("cantilever", "piled"):
        scheduling(example_name)
    bending()
