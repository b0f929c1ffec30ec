"""Documents saved by one FreeCAD release, opened by another: `write FOLDER` or `read FOLDER`."""

import json
import sys
from pathlib import Path

from pytest import approx
from support.freecad_gui import run_in_gui

DESCRIBE = """
from freecad_retwall import document
from freecad_retwall.model.examples import EXAMPLES, example

def describe(wall):
    result = document.verify(wall)
    figures = {name: check.utilisation for name, check in result.checks.items()}
    figures["volume"] = sum(part.Shape.Volume for part in wall.Group if hasattr(part, "Shape"))
    return {"fingerprint": result.fingerprint, "figures": figures}
"""
WRITE = """
for name in EXAMPLES:
    saved = App.newDocument()
    report[name] = describe(document.make_wall(saved, example(name)))
    saved.saveAs(str(folder / f"{name}.FCStd"))
    App.closeDocument(saved.Name)
"""
READ = """
for name in EXAMPLES:
    opened = App.openDocument(str(folder / f"{name}.FCStd"))
    (wall,) = document.structures_in(opened)
    wall.touch()
    opened.recompute()
    assert all(part.isValid() for part in opened.Objects), name
    assert wall.ViewObject.Proxy and wall.ViewObject.Visibility, name
    report[name] = describe(wall)
    App.closeDocument(opened.Name)
"""


def main(action, folder):
    found = run_in_gui(DESCRIBE + (WRITE if action == "write" else READ), folder, timeout=600)
    del found["output"]
    record = folder / "saved.json"
    if action == "write":
        record.write_text(json.dumps(found))
        return
    for name, saved in json.loads(record.read_text()).items():
        assert found[name]["fingerprint"] == saved["fingerprint"], name
        assert found[name]["figures"] == approx(saved["figures"], rel=1e-4), name
    print(f"The documents saved on {folder.name} open with the same results.")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
