"""Slip circles a second beside pyslope, and the time of a whole wall's global stability.

pyslope is installed from PyPI into a virtual environment of its own, under .cache/. Both programs
solve the same circles of ACADS 1(a) by Bishop's method with 50 slices, each in its own process.
"""

import json
import os
import statistics
import subprocess
import sys
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PEER = "pyslope==1.4.0"
PEER_HOME = ROOT / ".cache" / "pyslope"
SLICES = 50
CIRCLES = 3000  # that pyslope is asked to lay out
REPEATS = 60  # RetWall solves them this many times over, for a time that can be measured


def run_peer() -> dict:
    """Runs in pyslope's environment. Its slope falls to the right."""
    from pyslope import Material, Slope

    def acads() -> Slope:
        slope = Slope(height=10, angle=None, length=20)
        slope.set_materials(Material(20, 19.6, 3, 100))
        slope.update_analysis_options(slices=SLICES, iterations=CIRCLES)
        return slope

    layout = acads()
    layout.analyse_slope()
    trials = [(trial["c_x"], trial["c_y"], trial["radius"]) for trial in layout._search]
    slope = acads()
    for trial in trials:
        slope.add_single_circular_plane(*trial)
    start = time.process_time()
    slope.analyse_slope()
    seconds = time.process_time() - start
    return {
        "rate": len(slope._search) / seconds,
        "least": slope.get_min_FOS(),
        "toe": slope.get_bottom_coordinates(),
        "circles": trials,
    }


def run_own(peer: dict) -> dict:
    import numpy as np

    from freecad_retwall.analysis.actions.slope_loading import load_slope
    from freecad_retwall.analysis.checks.slopes.bare_slope import slope_problems
    from freecad_retwall.mechanics.slip_region import arcs_of
    from freecad_retwall.model.wall_file import model_from_mapping
    from freecad_retwall.structures.registry import assembly_of

    soil = {"unit_weight": 20, "friction_angle": 19.6, "cohesion": 3}
    layer = soil | {"top": [[-200, 0], [0, 0], [20, 10], [200, 10]]}
    slope = {"kind": "slope", "code": {"name": "global"}, "slope": {"layer": [layer]}}
    problem = slope_problems(load_slope(assembly_of(model_from_mapping(slope))))[0]
    x, z, radius = np.tile(peer["circles"], (REPEATS, 1)).T
    start = time.process_time()
    arcs, source = arcs_of(problem.region, peer["toe"][0] - x, z - peer["toe"][1], radius)
    scores = problem.scores(arcs, np.zeros((1, len(arcs)), dtype=np.intp), SLICES)
    seconds = time.process_time() - start
    solved = len(np.unique(source[np.isfinite(scores[0])]))
    return {"rate": solved / seconds, "least": float(np.nanmin(scores) * problem.targets[0])}


def peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def wall_milliseconds(name: str) -> float:
    from freecad_retwall.analysis.actions.wall.loading import load_wall
    from freecad_retwall.analysis.checks.slopes.global_stability import check_global_stability
    from freecad_retwall.model.examples import example

    loading, times = load_wall(example(name)), []
    for _ in range(15):
        start = time.perf_counter()
        check_global_stability(loading)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def peer_python() -> Path:
    python = PEER_HOME / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not python.exists():
        venv.create(PEER_HOME, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", PEER], check=True)
    return python


def main() -> None:
    sys.path.insert(0, str(ROOT))
    command = [peer_python(), "-I", __file__, "--peer"]
    quiet = os.environ | {"TQDM_DISABLE": "1"}
    peer = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, env=quiet).stdout)
    own = run_own(peer)
    for name, run in (("pyslope", peer), ("RetWall", own)):
        print(
            f"{name}: {run['rate']:,.0f} circles a second, least safety factor {run['least']:.3f}"
        )
    print(f"RetWall over pyslope: {own['rate'] / peer['rate']:.0f} times (target 30)")
    if megabytes := peak_megabytes():
        print(f"RetWall's peak memory: {megabytes:.0f} MB (limit 300)")
    for name in ("gravity", "cantilever", "anchored", "piled"):
        print(f"Global stability of the {name} example: {wall_milliseconds(name):.0f} ms")


if __name__ == "__main__":
    if "--peer" in sys.argv:
        print(json.dumps(run_peer()))
    else:
        main()
