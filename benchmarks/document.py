"""How long the FreeCAD document takes: an edit, and walls of 40 and 400 different panels.

Each figure comes from a fresh FreeCAD. `--quick` leaves out the 400 panels.
"""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from support.freecad_gui import run_in_console, run_in_gui

EDIT = """
import statistics, time
from freecad_retwall.document import make_cantilever_wall, model_of, set_model, verify
from freecad_retwall.gui.view import showing

def milliseconds(action, repeats=9):
    times = []
    for step in range(1, repeats + 1):
        start = time.perf_counter()
        action(step)
        wall.ViewObject.Proxy.refresh()
        Gui.activeView().redraw()
        Gui.updateGui()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)

wall = make_cantilever_wall(App.newDocument())
showing.frame(wall)
height = model_of(wall).stem.height
report["edit"] = milliseconds(lambda step: set_model(wall, stem={"height": height - step / 50}))
names = list(verify(wall).panels[0].section.cases)
report["combination"] = milliseconds(lambda step: showing.show(wall, combination=names[step]))
report["bars"] = milliseconds(lambda step: setattr(wall.ViewObject, "ShowBars", True), 1)
"""

PANELS = """
import math, resource, time
from freecad_retwall.document import make_cantilever_wall, verify

length = 6.0 * {panels}
turn = 20.0  # degrees, over the second half
radius = length / 2 / math.radians(turn)
end = radius * (math.cos(math.radians(turn)) - 1), radius * math.sin(math.radians(turn))
path = dict(
    point=[dict(x=0, y=-length / 2), dict(x=0, y=0, arc=turn), dict(x=end[0], y=end[1])],
    level=[dict(chainage=0, top=2.0), dict(chainage=length, top=4.5)],
    joint_spacing=6.01,
)
start = time.process_time()
wall = make_cantilever_wall(App.newDocument(), path=path)
report["build"] = time.process_time() - start
report["panels"] = len(verify(wall).panels)
report["all"] = time.process_time() - start
report["memory"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        seen = run_in_gui(EDIT, folder)
        print(f"an edit reaches the 3D view (software rendering): {seen['edit']:.0f} ms")
        print(f"another combination's arrows: {seen['combination']:.0f} ms")
        print(f"the bars of the example cantilever: {seen['bars']:.0f} ms")
        totals = []
        for panels in (40,) if "--quick" in sys.argv else (40, 400):
            seen = run_in_console(PANELS.format(panels=panels), folder, timeout=1800)
            totals.append(seen["all"])
            print(f"{seen['panels']} panels, solids: {seen['build']:.2f} s")
            print(f"{seen['panels']} panels, solids and every check: {seen['all']:.2f} s")
            print(f"{seen['panels']} panels, peak memory: {seen['memory']:.0f} MB")
        if len(totals) == 2:
            print(f"400 panels over 40: {totals[1] / totals[0]:.1f} times")


if __name__ == "__main__":
    main()
