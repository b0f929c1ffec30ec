"""Play a story of `gui_user` in a fresh FreeCAD."""

from pathlib import Path

from support.freecad_gui import run_in_gui

_SCRIPT = """
import sys
sys.path.append({tests!r})
from support import gui_user, {module}
gui_user.play({module}.{story}(folder, report, *{arguments!r}))
"""


def play(module, story, folder, *arguments, **options):
    """The story is given the folder and a dictionary, which comes back."""
    tests = str(Path(__file__).resolve().parents[1])
    script = _SCRIPT.format(tests=tests, module=module, story=story, arguments=arguments)
    return run_in_gui(script, folder, timeout=400, **options)
