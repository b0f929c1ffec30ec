"""How long a keystroke takes to reach the live results and the 3D view, and FreeCAD to start."""

import statistics
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from support.freecad_gui import run_in_gui

IN_FREECAD = """
import sys, time
from PySide import QtCore, QtGui

# What FreeCAD does at start-up, again from nothing.
Gui.removeWorkbench("RetWallWorkbench")
for name in [name for name in sys.modules if name.startswith("freecad_retwall")]:
    del sys.modules[name]
start = time.perf_counter()
for name in ("Init.py", "InitGui.py"):
    with open(App.getUserAppDataDir() + "Mod/RetWall/" + name, encoding="utf-8") as file:
        exec(file.read(), {})
report["Added to FreeCAD's start"] = [time.perf_counter() - start]

start = time.perf_counter()
Gui.activateWorkbench("RetWallWorkbench")
report["First activation of the workbench"] = [time.perf_counter() - start]
Gui.runCommand("RetWall_Cantilever", 0)

from freecad_retwall.document import structures_in
from freecad_retwall.gui.widgets.live_results import LiveResults

(wall,) = structures_in(App.ActiveDocument)
live = Gui.getMainWindow().findChild(LiveResults)
box = Gui.getMainWindow().findChild(QtGui.QLineEdit, "stem.height")
bars = []
live.updated.connect(lambda: bars.append(True))

def reached(figure, condition):
    while not condition():
        settle(1)
    QtGui.QApplication.processEvents()  # paints it
    report.setdefault(figure, []).append(time.perf_counter() - start)

settle(2000)
for millimetres in range(4010, 4160, 10):
    bars.clear()
    *typed, last = f"{millimetres / 1000:.2f}"
    box.setText("".join(typed))
    start = time.perf_counter()
    box.insert(last)
    reached("Keystroke to section and bars", lambda: bars)
    reached("Keystroke to the 3D view", lambda: wall.StemHeight.Value > millimetres - 1)
    reached("Keystroke to global stability and vectors", lambda: live.result)
    settle(200)
"""

with tempfile.TemporaryDirectory() as folder:
    figures = run_in_gui(IN_FREECAD, folder)
del figures["output"]
for figure, seconds in figures.items():
    print(f"{figure}: {statistics.median(seconds) * 1000:.0f} ms")
