"""The far side of `freecad_bridge`: these run inside FreeCAD's Python."""

import importlib.util
import json
import os
import traceback
from pathlib import Path
from typing import Any

from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.notices import notices_to
from freecad_retwall.model.wall_file import model_from_text, model_to_text

# By the name that is imported, the name that pip installs.
_EXPORT_PACKAGES = {
    "ezdxf": "ezdxf",
    "ifcopenshell": "ifcopenshell",
    "docx": "python-docx",
    "matplotlib": "matplotlib",
}


def run(folder: str) -> None:
    """Do the folder's `job.json`, leave its value or error in `answer.json`, and exit."""
    job, arguments = json.loads((Path(folder) / "job.json").read_text(encoding="utf-8"))
    jobs: dict[str, Any] = {"read": _read, "write": _write, "prepare": _prepare}
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            answer = {"value": jobs[job](**arguments)}
    except RetWallError as error:
        answer = {"error": error.message}
    except Exception:
        answer = {"error": traceback.format_exc()}
    answer["notices"] = notices
    (Path(folder) / "answer.json").write_text(json.dumps(answer), encoding="utf-8")
    os._exit(0)  # FreeCAD would otherwise save its settings, or open its prompt


def _read(path: str) -> list[str]:
    from freecad_retwall.document import read_document

    return [model_to_text(model) for model in read_document(path)]


def _write(path: str, model: str) -> None:
    from freecad_retwall.analysis.verify import verify
    from freecad_retwall.document import write_document

    write_document(verify(model_from_text(model)), path)


def _prepare() -> dict[str, Any]:
    """Install the packages that this FreeCAD lacks, and say where its add-ons go."""
    from freecad_retwall.document.user_folders import addon_folder, home_folder, package_folder
    from freecad_retwall.gui import packages

    missing = [
        name for module, name in _EXPORT_PACKAGES.items() if not importlib.util.find_spec(module)
    ]
    problem = ""
    try:
        if missing:
            packages.install(missing, packages.find_python(home_folder()), package_folder())
    except RetWallError as error:
        problem = error.message
    return {"addons": str(addon_folder()), "packages": missing, "problem": problem}
