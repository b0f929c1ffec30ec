"""The far side of `freecad_bridge`: these run inside FreeCAD's Python."""

import json
import os
import traceback
from base64 import b64encode
from functools import partial
from pathlib import Path
from typing import Any

from freecad_retwall.export.packages import missing_packages
from freecad_retwall.model.errors import RetWallError, WriteError
from freecad_retwall.model.notices import notices_to
from freecad_retwall.model.wall_file import model_from_text, model_to_text


def run(folder: str) -> None:
    """Do the folder's `job.json`, leave its value or error in `answer.json`, and exit."""
    job, arguments = json.loads((Path(folder) / "job.json").read_text(encoding="utf-8"))
    jobs: dict[str, Any] = {"read": _read, "write": _write, "prepare": _prepare}
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            answer = {"value": jobs[job](**arguments)}
    except WriteError as error:
        answer = {"unwritten": error.reason}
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


def _write(model: str, ok: bool | None, path: str, base: str | None) -> str:
    """Only the content: a job that outlives a killed command must not touch the user's folder."""
    from freecad_retwall.document.files import new_document, updated_document

    made = partial(updated_document, Path(base)) if base else new_document
    return b64encode(made(model_from_text(model), ok, Path(path))).decode()


def _prepare() -> dict[str, Any]:
    """Install the packages that this FreeCAD lacks, and say where its add-ons go."""
    from freecad_retwall.document.user_folders import addon_folder
    from freecad_retwall.gui.packages import install_for_freecad

    missing, problem = missing_packages(), ""
    try:
        if missing:
            install_for_freecad(missing)
    except RetWallError as error:
        problem = error.message
    return {"addons": str(addon_folder()), "packages": missing, "problem": problem}
