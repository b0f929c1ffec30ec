"""Writes one tree's outputs as text, for `comparison.py`. It uses the released API alone."""

import contextlib
import io
import json
import os
import re
import sys
import tempfile
from functools import lru_cache
from importlib import import_module
from pathlib import Path

# What changes with the moment of writing, or with the release.
_PASSING = re.compile(
    r"\d{4}-\d\d-\d\d(?:T[\d:.+]+)?|\{[0-9A-F-]{36}\}|(?<=format = )\d+|(?<=\"format\": )\d+"
    r"|(?<=\$TDCREATE\n 40\n).*|(?<=\$TDUPDATE\n 40\n).*|(?<=RetWall checksum )\w+"
)
_WRITERS = {
    "report": ("export.report.html_report", "write_html", "wall.html"),
    "bars": ("export.bar_schedule", "write_bar_schedule", "wall.csv"),
    "dxf": ("export.drawing", "write_dxf", "wall.dxf"),
    "ifc": ("export.ifc.writing", "write_ifc", "wall.ifc"),
}


def _public(module, name):
    return getattr(import_module(f"freecad_retwall.{module}"), name)


@lru_cache(maxsize=1)
def _result(inputs):
    model = _public("model.wall_file", "model_from_mapping")(json.loads(inputs))
    return _public("analysis.verify", "verify")(model)


def _flat(value, path=""):
    if isinstance(value, dict):
        return [line for key in value for line in _flat(value[key], f"{path}.{key}")]
    if isinstance(value, list) and any(isinstance(entry, list | dict) for entry in value):
        return _flat(dict(enumerate(value)), path)
    return [f"{path} = {json.dumps(value, ensure_ascii=False)}"]


def _command(*arguments):
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
        code = _public("cli.main", "main")(list(arguments))
    return f"{printed.getvalue()}exit {code}\n"


def output_of(inputs, output):
    """One output as text. It works in the current folder."""
    result = _result(json.dumps(inputs))
    if output == "json":
        mapping = _public("analysis.result_json", "result_to_mapping")(result)
        # Scripts read these from the result itself.
        mapping["attributes"] = {
            name: [check.label, float(check.demand), float(check.resistance), check.unit]
            + [[value.key, float(value.value), value.unit] for value in check.values]
            for name, check in result.checks.items()
        }
        return "\n".join(_flat(mapping))
    if output in _WRITERS:
        module, writer, file = _WRITERS[output]
        options = {"actions": True, "arrows": True} if output == "ifc" else {}
        _public(module, writer)(result, file, **options)
        text = Path(file).read_text(encoding="utf-8")
        return re.sub(r">(?=<(?:tr|p|h\d|li|table|text|path)\b)", ">\n", text)
    _public("model.wall_file", "write_wall_file")(result.model, "wall.toml")
    if output == "text":
        return _command("check", "wall.toml") + _command("factors", "wall.toml")
    Path("sized.toml").write_text("")
    return _command("size", "wall.toml", "-o", "sized.toml") + Path("sized.toml").read_text()


def main(tree, folder):
    sys.path.insert(0, str(tree))
    refusal = _public("model.errors", "RetWallError")
    assert Path(sys.modules[refusal.__module__].__file__).is_relative_to(tree)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        os.environ["RETWALL_DATA"] = scratch
        for job in json.load(sys.stdin):
            try:
                text = output_of(job["inputs"], job["output"])
            except refusal as error:
                text = f"Refused: {error}"
            except Exception as error:
                error.add_note(f"In {job['name']}, {job['output']}.")
                raise
            (folder / job["file"]).write_text(_PASSING.sub("…", text), encoding="utf-8")


if __name__ == "__main__":
    if os.environ.get("PYTHONHASHSEED") != "0":  # ezdxf writes its classes in a set's order
        repeatable = os.environ | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"}
        os.execve(sys.executable, [sys.executable, *sys.argv], repeatable)
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve())
