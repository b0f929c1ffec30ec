"""Install a missing package where FreeCAD finds it, leaving FreeCAD's own packages alone."""

import csv
import importlib.metadata
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.language import say

_NO_CONSOLE_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def find_python(home: Path) -> Path:
    """An interpreter of this very version. Inside FreeCAD, `sys.executable` is FreeCAD itself."""
    version = f"{sys.version_info.major}.{sys.version_info.minor}"
    names = (f"python{version}", "python.exe", "python3", "python")
    folders = (home / "bin", Path(sys.prefix) / "bin", Path(sys.prefix))
    for python in (folder / name for folder in folders for name in names):
        if python.is_file() and _output_of(python, "--version").startswith(f"Python {version}."):
            return python
    raise RetWallError(say("FreeCAD's own Python {version} was not found.", version=version))


def pip_arguments(packages: Sequence[str], target: Path) -> list[str]:
    """Naming numpy's version makes pip choose packages that work with it."""
    return ["-m", "pip", "install", "--target", str(target), *packages, f"numpy=={np.__version__}"]


def install(
    packages: Sequence[str], python: Path, target: Path, wait: Callable[[], None] | None = None
) -> None:
    """`wait` is called while pip works, and may raise to stop it; `target` is then untouched."""
    with tempfile.TemporaryDirectory(prefix="retwall-") as folder:
        staging, python = Path(folder) / "packages", _with_pip(python, Path(folder) / "venv")
        _run([str(python), *pip_arguments(packages, staging)], Path(folder) / "pip.log", wait)
        for record in staging.glob("*.dist-info/RECORD"):
            name = importlib.metadata.Distribution.at(record.parent).name
            is_wanted = name in packages or not any(importlib.metadata.distributions(name=name))
            if is_wanted and name.lower() != "numpy":
                _copy(record, staging, target)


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


def _copy(record: Path, staging: Path, target: Path) -> None:
    with record.open(encoding="utf-8", newline="") as listing:
        names = [Path(line[0]) for line in csv.reader(listing) if line]
    for name in names:
        # Console scripts are listed outside the folder, and FreeCAD has no use for them.
        if ".." not in name.parts and not name.is_absolute() and (staging / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(staging / name, target / name)
