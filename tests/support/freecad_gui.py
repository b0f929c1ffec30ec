"""Run a script in a fresh FreeCAD, with a clean profile that has this checkout in `Mod`.

The script is given `App`, `folder` and `report`, a dictionary that comes back through JSON. In the
GUI it also has `Gui`, `settle(milliseconds)` and `screenshot(name)`. `RETWALL_FREECAD` and
`RETWALL_FREECADCMD` name other executables, and may carry arguments.
"""

import json
import os
import shlex
import signal
import subprocess
import sysconfig
import tempfile
import textwrap
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

CHECKOUT = Path(__file__).resolve().parents[2]

_PARAMETERS = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"/></FCParamGroup></FCParamGroup></FCParameters>
"""
_QUICK_START = {
    "General/AutoloadModule": "PartWorkbench",
    "General/ShowSplasher": False,
    "Mod/Start/ShowOnStartup": False,
    "Mod/Start/FirstStart2024": False,
}

_ENQUIRY = """
import os
report["version"] = [int(number) for number in App.Version()[:2]]
report["resources"] = App.getResourceDir()
for key in ("UserAppData", "UserParameter"):
    report[key] = os.path.relpath(App.ConfigGet(key), os.environ["HOME"])
"""

_DRIVER = """
import json, os, sys, traceback
from pathlib import Path
import FreeCAD as App

profile = Path(os.environ["RETWALL_TEST_PROFILE"])
names = {"App": App, "folder": Path(os.environ["RETWALL_TEST_FOLDER"]), "report": {}}

def run():
    try:
        script = profile / "script.py"
        exec(compile(script.read_text(encoding="utf-8"), str(script), "exec"), names)
        outcome = json.dumps({"report": names["report"]})
    except BaseException:
        outcome = json.dumps({"error": traceback.format_exc()})
    (profile / "outcome.json").write_text(outcome, encoding="utf-8")
    sys.__stdout__.flush()
    os._exit(0)  # closing the window would ask about unsaved documents

if App.GuiUp:
    import FreeCADGui as Gui
    from PySide import QtCore, QtGui

    def settle(milliseconds=50):
        loop = QtCore.QEventLoop()
        QtCore.QTimer.singleShot(milliseconds, loop.quit)
        (getattr(loop, "exec", None) or loop.exec_)()

    def screenshot(name):
        settle(300)
        QtGui.QApplication.primaryScreen().grabWindow(0).save(str(names["folder"] / name))

    def start():
        # Errors in slots and callbacks would otherwise reach only the report view.
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
        for dock in Gui.getMainWindow().findChildren(QtGui.QDockWidget):
            if dock.objectName() in ("Combo View", "Python console"):
                dock.setVisible(dock.objectName() == "Combo View")
        Gui.getMainWindow().setGeometry(QtGui.QApplication.primaryScreen().geometry())
        settle()
        run()

    names.update(Gui=Gui, settle=settle, screenshot=screenshot)
    QtCore.QTimer.singleShot(0, start)
else:
    run()
"""


def run_in_gui(
    script,
    folder,
    *,
    language="English",
    dark=False,
    locale=None,
    timeout=180,
    addon=True,
    screen="1366x768",
    scale=1,
):
    """`screen` is in the pixels of Qt's widgets, each `scale` of the screen's own across."""
    size = "x".join(str(int(side) * scale) for side in screen.split("x"))
    command = ["xvfb-run", "-a", "-s", f"-screen 0 {size}x24", "env", f"QT_SCALE_FACTOR={scale}"]
    command += shlex.split(os.environ.get("RETWALL_FREECAD", "freecad"))

    def prepare(profile):
        _write_settings(profile / installation()["UserParameter"], language, dark)
        if addon:
            _install(profile)

    return _run(command, script, folder, prepare, locale, timeout, addon)


def run_in_console(script, folder, *, timeout=180, addon=True):
    return _run(_console(), script, folder, _install if addon else None, None, timeout, addon)


@cache
def installation():
    """FreeCAD's version, and its places in a profile: from 1.1 each release has its own."""
    with tempfile.TemporaryDirectory() as folder:
        return run_in_console(_ENQUIRY, folder, addon=False)


def _console():
    return shlex.split(os.environ.get("RETWALL_FREECADCMD", "freecadcmd"))


def _write_settings(path, language, dark):
    """1.1 starts as a new user sees it. The older ones skip their slow start page."""
    settings, tree = {"General/Language": language}, ElementTree.fromstring(_PARAMETERS)
    if installation()["version"] < [1, 1]:
        settings |= _QUICK_START | {"MainWindow/StyleSheet": "ProDark.qss" if dark else ""}
    elif dark:
        packs = Path(installation()["resources"], "Gui", "PreferencePacks")
        tree = ElementTree.parse(packs / "FreeCAD Dark" / "FreeCAD Dark.cfg").getroot()
    for key, value in settings.items():
        *groups, name = key.split("/")
        parent = tree.find(".//*[@Name='Preferences']")
        for group in groups:
            if parent.find(f"*[@Name='{group}']") is None:
                ElementTree.SubElement(parent, "FCParamGroup", Name=group)
            parent = parent.find(f"*[@Name='{group}']")
        if isinstance(value, bool):
            ElementTree.SubElement(parent, "FCBool", Name=name, Value=str(int(value)))
        else:
            ElementTree.SubElement(parent, "FCText", Name=name).text = value
    path.parent.mkdir(parents=True)
    ElementTree.ElementTree(tree).write(path, encoding="UTF-8", xml_declaration=True)


def _run(command, script, folder, prepare, locale, timeout, addon):
    folder = Path(folder).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="retwall-profile-") as name:
        profile = Path(name)
        if prepare:
            prepare(profile)
        (profile / "script.py").write_text(textwrap.dedent(script), encoding="utf-8")
        (profile / "driver.py").write_text(_DRIVER, encoding="utf-8")
        command = [*command, str(profile / "driver.py")]
        output = _output_of(command, _environment(profile, folder, locale), folder, timeout)
        if not (profile / "outcome.json").exists():
            raise AssertionError(f"FreeCAD stopped before the script's end:\n{output[-6000:]}")
        outcome = json.loads((profile / "outcome.json").read_text(encoding="utf-8"))
    if "error" in outcome:
        raise AssertionError(f"{outcome['error']}\n{output[-4000:]}")
    if addon and "Traceback (most recent call last)" in output:
        raise AssertionError(f"FreeCAD printed a traceback:\n{output[-6000:]}")
    return {**outcome["report"], "output": output}


def _install(profile):
    """The checkout, and this interpreter's packages, where the Addon Manager would put them."""
    user_data = profile / installation()["UserAppData"]
    (user_data / "Mod").mkdir(parents=True)
    (user_data / "Mod" / "RetWall").symlink_to(CHECKOUT, target_is_directory=True)
    packages = user_data / "AdditionalPythonPackages"
    packages.symlink_to(sysconfig.get_path("purelib"), target_is_directory=True)


def _environment(profile, folder, locale):
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("FREECAD_", "PYTHON", "XDG_", "LC_", "QT_QPA", "WAYLAND"))
    }
    environment = inherited | {
        "HOME": str(profile),
        "XDG_DATA_HOME": str(profile / "data"),
        "XDG_CONFIG_HOME": str(profile / "config"),
        "XDG_CACHE_HOME": str(profile / "cache"),
        "XDG_RUNTIME_DIR": str(profile),
        "LC_ALL": locale or "C.UTF-8",
        "LIBGL_ALWAYS_SOFTWARE": "1",
        "PYTHONUNBUFFERED": "1",
        "RETWALL_TEST_PROFILE": str(profile),
        "RETWALL_TEST_FOLDER": str(folder),
    }
    for name in ("data", "config", "cache"):
        (profile / name).mkdir(exist_ok=True)
    if os.geteuid() == 0:
        environment["QTWEBENGINE_DISABLE_SANDBOX"] = "1"  # 0.20.2 does not start as root without
    return environment


def _output_of(command, environment, folder, timeout):
    with subprocess.Popen(
        command,
        env=environment,
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    ) as process:
        try:
            output, _ = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGTERM)  # its own group: FreeCAD and its X server
            output = process.communicate()[0] + f"\nStopped after {timeout} s.".encode()
    return output.decode("utf-8", errors="replace")
