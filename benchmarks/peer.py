"""A 6 m seismic cantilever, verified in full by RetWall and by slipsurface-wall, in one run.

slipsurface-wall is installed into a virtual environment of its own, under .cache/. It is AGPL, and
is only run, through its documented command.

Its Bishop factors are about a fifth below RetWall's, on its own circles too. A slice sum gives its
figures, to 1 %, if the fill behind the heel is weighed down to the level of the underside even
where the circle runs above that level. So the test of the search is RetWall's factor on those
circles; on the static one pyslope gives 2.18, with soil in place of the concrete.
"""

import contextlib
import importlib.metadata
import io
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
import venv
from collections.abc import Callable
from pathlib import Path

PEER = "slipsurface-wall"
PEER_HOME = Path(__file__).resolve().parent.parent / ".cache" / PEER
# The peer's own starter project, with its earthquake switched on.
WALL = """
code = {{ name = "global" }}
stem = {{ height = 5.3, top_thickness = 0.3, back_batter = 0.3 }}
footing = {{ toe = 1.2, heel = 3.0, thickness = 0.7 }}
surcharge = [{{ pressure = 10.0, psi2 = 0.3 }}]
backfill = [{{ unit_weight = 18.0, friction_angle = 32.0 }}]
foundation = [{{ unit_weight = 19.0, friction_angle = 30.0, cohesion = 5.0 }}]
base = {{ friction_angle = 20.1, adhesion = 3.35 }}
embedment = {{ depth = 1.2 }}
seismic = {{ kh = {kh} }}
assumptions = {{ bearing = "vesic", soil_on_toe = true }}
"""


def seconds(job: Callable[[], object], repeats: int) -> float:
    """The median, after one run to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def peer_in_process(project: str) -> float:
    """Runs in the peer's environment, with its imports done beforehand."""
    (command,) = importlib.metadata.entry_points(group="console_scripts", name=PEER)
    run, sys.argv = command.load(), [PEER, "run", project]

    def job() -> None:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.suppress(SystemExit):
            run()

    return seconds(job, 5)


def own_in_process(source: str) -> float:
    from freecad_retwall.analysis.verify import verify
    from freecad_retwall.model.wall_file import model_from_text

    # A wall that differs by a micrometre each time, so that no result is remembered.
    walls = (source.replace("height = 5.3", f"height = {5.3 + n * 1e-6}") for n in range(99))
    return seconds(lambda: verify(model_from_text(next(walls))), 15)


def own_factor(source: str, situation: str, circle: list[float]) -> float:
    """Bishop's on that circle; the least if it is empty."""
    from freecad_retwall.analysis.actions.wall.loading import load_wall
    from freecad_retwall.analysis.checks.slopes.global_stability import check_global_stability
    from freecad_retwall.model.wall_file import model_from_text

    wall = model_from_text(f"{source}global_stability = {{ circle = {circle} }}")
    circles = check_global_stability(load_wall(wall)).details
    return next(found.safety_factor for found in circles if found.situation == situation)


def compare_circles(source: str, report: str) -> None:
    for situation in ("static", "seismic"):
        row = rf"<td>{situation}</td><td>([\d.]+)</td>.*?\((\S+), (\S+)\), R = ([\d.]+)"
        theirs, x, z, radius = map(float, re.findall(row, report)[0])
        # The report rounds to a centimetre, which could put the heel outside the circle.
        same = own_factor(source, situation, [x, z, radius + 0.01])
        print(
            f"Bishop, {situation}: least {own_factor(source, situation, []):.3f}; "
            f"on the peer's critical circle {same:.3f}, where it prints {theirs:.3f}"
        )


def output(*command: object) -> str:
    done = subprocess.run([str(part) for part in command], capture_output=True, check=False)
    if done.returncode > 1 or not done.stdout:
        raise SystemExit(done.stderr.decode())
    return done.stdout.decode()


def main(folder: Path) -> None:
    programs = PEER_HOME / ("Scripts" if sys.platform == "win32" else "bin")
    if not any(programs.glob(f"{PEER}*")):
        venv.create(PEER_HOME, with_pip=True)
        subprocess.run([programs / "pip", "install", "--quiet", f"{PEER}==0.1.0"], check=True)
    project, wall = folder / "wall.lwall", folder / "wall.toml"
    output(programs / PEER, "example", "-o", project)
    inputs = json.loads(project.read_text(encoding="utf-8"))
    inputs["seismic"]["enabled"] = True
    project.write_text(json.dumps(inputs), encoding="utf-8")
    printed = output(programs / PEER, "run", project, "-o", folder / "report.html")
    source = WALL.format(kh=re.findall(r"kh / kv +(\d\.\d+)", printed)[0])
    wall.write_text(source, encoding="utf-8")
    compare_circles(source, (folder / "report.html").read_text(encoding="utf-8"))

    theirs = float(output(programs / "python", __file__, project))
    ours = own_in_process(source)
    print(
        f"full check: {ours * 1e3:.0f} ms against {theirs * 1e3:.0f} ms, {theirs / ours:.1f} times"
    )
    theirs = seconds(lambda: output(programs / PEER, "run", project), 5)
    ours = seconds(lambda: output(sys.executable, "-m", "freecad_retwall.cli", "check", wall), 9)
    print(f"whole process: {ours:.2f} s against {theirs:.2f} s, {theirs / ours:.1f} times")


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(peer_in_process(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))
