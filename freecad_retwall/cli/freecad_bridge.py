"""Jobs that need FreeCAD, each run in a process of its own.

That keeps FreeCAD's messages out of our output, and works when its Python is not ours.
Everything goes through its standard input and output, since a Snap or a Flatpak has a temporary
folder of its own, and may see neither our code nor the user's file.
"""

import importlib.util
import io
import json
import os
import subprocess
import sys
import tempfile
import zipfile
from base64 import b64decode, b64encode
from contextlib import suppress
from pathlib import Path
from typing import Any

from freecad_retwall.cli.finding_freecad import (
    MissingFreeCADError,
    find_freecads,
    flatpak_user_folder,
)
from freecad_retwall.model.checksums import is_untouched
from freecad_retwall.model.errors import RetWallError, WriteError, cannot_read, writing_to
from freecad_retwall.model.file_kinds import DOCUMENT
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import relayed, say
from freecad_retwall.model.locations import PACKAGE, RESOURCES
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.notices import notify
from freecad_retwall.model.safe_writing import write_file
from freecad_retwall.model.wall_file import model_from_text, model_to_text

_PROFILE_FOLDERS = ("FREECAD_USER_HOME", "FREECAD_USER_DATA", "XDG_CONFIG_HOME", "XDG_DATA_HOME")
_ANSWER = "RetWall answers: "
# Only this package is loaded from our side: our other packages may not suit FreeCAD's Python.
_STARTER = f"""\
import base64, importlib.util, io, json, os, sys, tempfile, zipfile
package, archive, job, arguments = json.loads(input())
with tempfile.TemporaryDirectory(prefix="retwall-", ignore_cleanup_errors=True) as folder:
    if archive:
        package = os.path.join(folder, "freecad_retwall")
        zipfile.ZipFile(io.BytesIO(base64.b64decode(archive))).extractall(package)
    try:
        os.listdir(package)
    except OSError:
        answer = None
    else:
        for name in [name for name in sys.modules if name.partition(".")[0] == "freecad_retwall"]:
            del sys.modules[name]
        start = os.path.join(package, "__init__.py")
        spec = importlib.util.spec_from_file_location("freecad_retwall", start)
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[spec.name])
        from freecad_retwall.cli.freecad_jobs import run
        answer = run(job, arguments, folder)
with open(1, "w") as output:
    print({_ANSWER!r} + json.dumps(answer), file=output)
os._exit(0)  # FreeCAD would otherwise save its settings
"""


def read_document(path: Path) -> list[Model]:
    """The model of every wall, footing and slope in an .FCStd file."""
    return [model_from_text(text) for text in _in_clean_profile("read", path)]


def write_document(model: Model, ok: bool | None, path: Path, base: Path | None = None) -> None:
    """Save a model with its solids and any verdict: alone, or in a copy of the document `base`."""
    answer = _in_clean_profile("write", base, model=model_to_text(model), ok=ok, path=str(path))
    is_ours_alone = base is None or is_untouched(base.read_bytes())
    write_file(path, b64decode(answer), DOCUMENT, fingerprint(model) if is_ours_alone else None)


def run_job(command: list[str], job: str, profile: str | None = None, **arguments: object) -> Any:
    """The answer of `freecad_jobs`'s function of that name, in the user's profile or this one."""
    environment = dict(os.environ)
    if profile:
        environment["FLATPAK_USER_DIR"] = flatpak_user_folder()
        environment |= dict.fromkeys((*_PROFILE_FOLDERS, "XDG_CACHE_HOME"), profile)
    if command[0] != sys.executable:
        environment = _without_our_python(environment)
    answer = _answer_of(command, environment, [str(PACKAGE), None, job, arguments])
    if answer is None:  # it cannot see our code
        answer = _answer_of(command, environment, [None, _zipped_package(), job, arguments])
    for notice in answer["notices"]:
        notify(relayed(notice))
    if "unwritten" in answer:
        raise WriteError(arguments["path"], relayed(answer["unwritten"]))
    if "error" in answer:
        raise RetWallError(relayed(answer["error"]))
    return answer["value"]


def _in_clean_profile(job: str, source: Path | None, **arguments: object) -> Any:
    importable = "RETWALL_FREECADCMD" not in os.environ and importlib.util.find_spec("FreeCAD")
    command = [sys.executable, "-P"] if importable else find_freecads()[0]
    # Imported, FreeCAD may lack workbenches whose objects must be saved.
    if importable and job == "write" and source:
        with suppress(MissingFreeCADError):
            command = find_freecads()[0]
    with (
        writing_to(say("a temporary file")),
        tempfile.TemporaryDirectory(prefix="retwall-") as profile,
    ):
        return run_job(command, job, profile, source=source and _parcel(source), **arguments)


def _answer_of(command: list[str], environment: dict[str, str], request: list[object]) -> Any:
    try:
        # Python, freecadcmd and freecad all run the code after -c, without a window.
        finished = subprocess.run(
            [*command, "-c", "exec(eval(input()))"],
            input=f"{_STARTER!a}\n{json.dumps(request)}\n".encode(),
            env=environment,
            capture_output=True,
            check=False,
        )
    except OSError:
        raise MissingFreeCADError from None
    output, _, answer = finished.stdout.decode(errors="replace").partition(_ANSWER)
    try:
        return json.JSONDecoder().raw_decode(answer)[0]
    except ValueError:
        output = (output + finished.stderr.decode(errors="replace"))[-1500:]
        problem = say("FreeCAD stopped before it had finished:\n{output}", output=output)
        raise RetWallError(problem) from None


def _parcel(path: Path) -> tuple[str, str]:
    """A document's path, and its content for a FreeCAD that does not see it there."""
    try:
        return str(path.resolve()), b64encode(path.read_bytes()).decode()
    except OSError as error:
        raise cannot_read(path, error) from None


def _zipped_package() -> str:
    """Laid out as in a wheel."""
    files = {path.relative_to(PACKAGE): path for path in PACKAGE.rglob("*")}
    files |= {"addon" / path.relative_to(RESOURCES.parent): path for path in RESOURCES.rglob("*")}
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, path in files.items():
            if path.is_file() and "__pycache__" not in name.parts:
                archive.writestr(name.as_posix(), path.read_bytes())
    return b64encode(stream.getvalue()).decode()


def _without_our_python(environment: dict[str, str]) -> dict[str, str]:
    """FreeCAD's embedded Python would adopt a virtual environment that it met on the PATH."""
    ours = ("PYTHONPATH", "PYTHONHOME", "VIRTUAL_ENV")
    kept = {name: value for name, value in environment.items() if name not in ours}
    folders = kept.get("PATH", "").split(os.pathsep)
    others = [folder for folder in folders if not (Path(folder).parent / "pyvenv.cfg").exists()]
    return kept | {"PATH": os.pathsep.join(others)}
