"""Jobs that need FreeCAD, each run in a process of its own.

That keeps FreeCAD's messages out of our output, and works when its Python is not ours.
"""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
import tempfile
from base64 import b64decode
from contextlib import suppress
from pathlib import Path
from typing import Any

from freecad_retwall.model.checksums import is_untouched
from freecad_retwall.model.errors import RetWallError, WriteError, writing_to
from freecad_retwall.model.file_kinds import DOCUMENT
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.locations import PACKAGE
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.notices import notify
from freecad_retwall.model.safe_writing import write_file
from freecad_retwall.model.wall_file import model_from_text, model_to_text

_PROGRAMS = ("freecadcmd", "FreeCADCmd", "freecad.cmd", "freecadcmd-daily")
_PROFILE_FOLDERS = ("FREECAD_USER_HOME", "FREECAD_USER_DATA", "XDG_CONFIG_HOME", "XDG_DATA_HOME")
# Only this package is loaded from our side: our other packages may not suit FreeCAD's Python.
_STARTER = """\
import importlib.util, os, sys
start = os.path.join(os.environ["RETWALL_PACKAGE"], "__init__.py")
for name in [name for name in sys.modules if name.partition(".")[0] == "freecad_retwall"]:
    del sys.modules[name]
spec = importlib.util.spec_from_file_location("freecad_retwall", start)
sys.modules[spec.name] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[spec.name])
from freecad_retwall.cli.freecad_jobs import run
run(os.environ["RETWALL_JOB"])
"""


class MissingFreeCADError(RetWallError):
    """No FreeCAD could be found or started. `build` still writes its other files."""

    def __init__(self) -> None:
        super().__init__(
            say("FreeCAD was not found. Install it, or name its freecadcmd in RETWALL_FREECADCMD.")
        )


def read_document(path: Path) -> list[Model]:
    """The model of every wall, footing and slope in an .FCStd file."""
    return [model_from_text(text) for text in _in_clean_profile("read", path=str(path.resolve()))]


def write_document(model: Model, ok: bool | None, path: Path, base: Path | None = None) -> None:
    """Save a model with its solids and any verdict: alone, or in a copy of the document `base`."""
    arguments = {"path": str(path), "base": base and str(base.resolve())}
    answer = _in_clean_profile("write", model=model_to_text(model), ok=ok, **arguments)
    is_ours_alone = base is None or is_untouched(base.read_bytes())
    write_file(path, b64decode(answer), DOCUMENT, fingerprint(model) if is_ours_alone else None)


def find_freecad() -> Path:
    """FreeCAD's console program: the one named, on the PATH, or where its installers put it."""
    named = os.environ.get("RETWALL_FREECADCMD")
    for program in (named,) if named else _PROGRAMS:
        if found := shutil.which(program):
            return Path(found)
    places = [(Path("/Applications"), "FreeCAD*.app/Contents/Resources/bin/freecadcmd")]
    for variable, below in (("PROGRAMFILES", ""), ("LOCALAPPDATA", "Programs/")):
        if folder := os.environ.get(variable):
            places.append((Path(folder), f"{below}FreeCAD*/bin/FreeCADCmd.exe"))
    installed = [path for folder, pattern in places for path in sorted(folder.glob(pattern))]
    if named or not installed:
        raise MissingFreeCADError
    return installed[-1]


def run_job(command: list[str], job: str, clean_profile: bool, **arguments: object) -> Any:
    """The answer of `freecad_jobs`'s function of that name."""
    with (
        writing_to(say("a temporary file")),
        tempfile.TemporaryDirectory(prefix="retwall-") as name,
    ):
        folder = Path(name)
        (folder / "job.json").write_text(json.dumps([job, arguments]), encoding="utf-8")
        (folder / "retwall_starter.py").write_text(_STARTER, encoding="utf-8")
        environment = os.environ | {"RETWALL_PACKAGE": str(PACKAGE), "RETWALL_JOB": name}
        if clean_profile:
            environment |= dict.fromkeys((*_PROFILE_FOLDERS, "XDG_CACHE_HOME"), name)
        if command[0] != sys.executable:
            environment = _without_our_python(environment)
        try:
            finished = subprocess.run(
                [*command, str(folder / "retwall_starter.py")],
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
            )
        except OSError:
            raise MissingFreeCADError from None
        if not (folder / "answer.json").exists():
            output = (finished.stdout + finished.stderr).decode(errors="replace")[-1500:]
            raise RetWallError(
                say("FreeCAD stopped before it had finished:\n{output}", output=output)
            )
        answer = json.loads((folder / "answer.json").read_text(encoding="utf-8"))
    for notice in answer["notices"]:
        notify(notice)
    if "unwritten" in answer:
        raise WriteError(arguments["path"], answer["unwritten"])
    if "error" in answer:
        raise RetWallError(answer["error"])
    return answer["value"]


def console_command(program: Path) -> list[str]:
    """What starts this executable without a window, be it `freecadcmd` or `freecad`."""
    return [str(program)] if "cmd" in program.name.lower() else [str(program), "--console"]


def _in_clean_profile(job: str, **arguments: object) -> Any:
    importable = "RETWALL_FREECADCMD" not in os.environ and importlib.util.find_spec("FreeCAD")
    command = [sys.executable] if importable else console_command(find_freecad())
    if arguments.get("base"):  # imported, FreeCAD may lack workbenches whose objects must be saved
        with suppress(MissingFreeCADError):
            command = console_command(find_freecad())
    return run_job(command, job, True, **arguments)


def _without_our_python(environment: dict[str, str]) -> dict[str, str]:
    """FreeCAD's embedded Python would adopt a virtual environment that it met on the PATH."""
    ours = ("PYTHONPATH", "PYTHONHOME", "VIRTUAL_ENV")
    kept = {name: value for name, value in environment.items() if name not in ours}
    folders = kept.get("PATH", "").split(os.pathsep)
    others = [folder for folder in folders if not (Path(folder).parent / "pyvenv.cfg").exists()]
    return kept | {"PATH": os.pathsep.join(others)}
