"""Install a missing package where FreeCAD finds it, leaving FreeCAD's own packages alone."""

import csv
import importlib.metadata
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path

import FreeCAD
import numpy as np

from freecad_retwall.document.user_folders import home_folder, package_folder
from freecad_retwall.model.errors import CancelledError, RetWallError, writing_to
from freecad_retwall.model.language import joined, say

_NO_CONSOLE_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# FreeCAD's own IFC importer finds the same package, and fails with 0.9.
_VERSIONS = {"ifcopenshell": "==0.8.*"}


def install_for_freecad(packages: Sequence[str], wait: Callable[[], None] | None = None) -> None:
    """They can be imported at once. An error gives the command to try in a terminal."""
    python, target, proxy = find_python(home_folder()), package_folder(), _proxy()
    try:
        install(packages, python, target, wait, proxy)
    except CancelledError:
        raise
    except RetWallError as error:
        command = [str(python), *_pip_arguments(packages, target, proxy)]
        if flatpak := os.environ.get("FLATPAK_ID"):  # its Python exists only in the sandbox
            command[:1] = ["flatpak", "run", f"--command={python}", flatpak]
        advice = say("To install from a terminal:\n{command}", command=as_typed(command))
        raise RetWallError(joined([error.message, advice], "\n\n")) from None
    if str(target) not in sys.path:
        sys.path.append(str(target))
    importlib.invalidate_caches()


def as_typed(command: Sequence[str], system: str = os.name) -> str:
    """Quoted for a POSIX shell, or for the Command Prompt of Windows."""
    if system != "nt":
        return shlex.join(command)
    return " ".join(f'"{word}"' if re.search(r"[\s&|<>^(),;]", word) else word for word in command)


def find_python(home: Path) -> Path:
    """An interpreter of this very version. Inside FreeCAD, `sys.executable` is FreeCAD itself."""
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    names = (f"python{version}", "python.exe", "python3", "python")
    folders = (home / "bin", Path(sys.prefix) / "bin", Path(sys.prefix))
    for python in (folder / name for folder in folders for name in names):
        if python.is_file() and _output_of(python, "--version").startswith(f"Python {version}."):
            return python
    raise RetWallError(say("FreeCAD's own Python {version} was not found.", version=version))


def install(
    packages: Sequence[str],
    python: Path,
    target: Path,
    wait: Callable[[], None] | None = None,
    proxy: str = "",
) -> None:
    """`wait` is called while pip works, and may raise. After any error `target` is as it was."""
    with writing_to(target), tempfile.TemporaryDirectory(prefix="retwall-") as name:
        folder = Path(name)
        staging, python = folder / "packages", _with_pip(python, folder / "venv")
        _run([str(python), *_pip_arguments(packages, staging, proxy)], folder / "pip.log", wait)
        _copy_all_or_none(_wanted_files(packages, staging), staging, target)


def _proxy() -> str:
    """The one typed into the Addon Manager's preferences. pip finds the system's by itself."""
    settings = FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Addons")
    kind = settings.GetString("proxy_type")
    if kind == "custom":
        return f"http://{settings.GetString('proxy_host')}:{settings.GetInt('proxy_port', 8080)}"
    is_set_before_1_1 = not kind and settings.GetBool("UserProxyCheck")
    return str(settings.GetString("ProxyUrl")) if is_set_before_1_1 else ""


def _pip_arguments(packages: Sequence[str], target: Path, proxy: str) -> list[str]:
    """Naming numpy's version makes pip choose packages that work with it."""
    # The Snap sets PIP_USER, which pip refuses together with a target.
    options = ["--no-user", "--target", str(target), *(["--proxy", proxy] if proxy else [])]
    wanted = [name + _VERSIONS.get(name, "") for name in packages]
    return ["-m", "pip", "install", *options, *wanted, f"numpy=={np.__version__}"]


def _with_pip(python: Path, scratch: Path) -> Path:
    """Debian's Python comes without pip, but a virtual environment made from it has one."""
    if _output_of(python, "-m", "pip", "--version"):
        return python
    _output_of(python, "-m", "venv", str(scratch))
    made = (scratch / "bin" / "python", scratch / "Scripts" / "python.exe")
    return next((program for program in made if program.is_file()), python)


def _output_of(python: Path, *arguments: str) -> str:
    """Empty if it fails."""
    try:
        return subprocess.check_output(
            [str(python), *arguments],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            errors="replace",
            creationflags=_NO_CONSOLE_WINDOW,
        )
    except (OSError, subprocess.CalledProcessError):
        return ""


def _run(command: list[str], log: Path, wait: Callable[[], None] | None) -> None:
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*command, "--disable-pip-version-check", "--no-input"],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            creationflags=_NO_CONSOLE_WINDOW,
        )
        try:
            while process.poll() is None:
                if wait:
                    wait()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.05)
        finally:
            process.kill()
            process.wait()
    if process.returncode:
        lines = log.read_text(encoding="utf-8", errors="replace").strip().splitlines()
        raise RetWallError(say("pip failed:\n{output}", output="\n".join(lines[-5:])))


def _wanted_files(packages: Sequence[str], staging: Path) -> Iterator[Path]:
    """Those of the packages asked for, and of whatever they need that FreeCAD lacks."""
    for record in sorted(staging.glob("*.dist-info/RECORD")):
        name = importlib.metadata.Distribution.at(record.parent).name
        is_wanted = name in packages or not any(importlib.metadata.distributions(name=name))
        if is_wanted and name.lower() != "numpy":
            with record.open(encoding="utf-8", newline="") as listing:
                files = [Path(line[0]) for line in csv.reader(listing) if line]
            # Console scripts are listed outside the folder, and FreeCAD has no use for them.
            inside = (file for file in files if ".." not in file.parts and not file.is_absolute())
            yield from (file for file in inside if (staging / file).is_file())


def _copy_all_or_none(files: Iterator[Path], staging: Path, target: Path) -> None:
    """File by file, since packages may share a folder. A full disk or a lock undoes every step."""
    replaced = []
    with ExitStack() as undo:
        for file in dict.fromkeys(files):
            path = target / file
            for folder in reversed(path.parents):
                if not folder.exists():
                    folder.mkdir()
                    undo.callback(folder.rmdir)
            if path.exists():
                replaced.append(path.replace(f"{path}.earlier"))
                undo.callback(replaced[-1].replace, path)
            undo.callback(path.unlink, missing_ok=True)
            shutil.copy2(staging / file, path)
        undo.pop_all()
    for earlier in replaced:
        with suppress(OSError):  # Windows keeps a library that is loaded
            earlier.unlink()
