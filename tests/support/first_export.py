"""Export everything where three packages are missing: refused, failing, and then installed."""

import sys

import FreeCAD
from support import gui_user as user
from support.plain_walls import plain_wall

from freecad_retwall.document import make_wall
from freecad_retwall.gui import packages
from freecad_retwall.model.errors import RetWallError

HIDDEN = ("ezdxf", "docx", "ifcopenshell")


def story(folder, seen):
    def install(names, *_):
        seen["installs"].append(names)
        if len(seen["installs"]) == 1:
            raise RetWallError("No network.")
        for module in HIDDEN:
            del sys.modules[module]

    def ask(answer):
        yield from user.command("ExportAll")
        seen["questions"].append((yield from user.answer(answer)))

    def export(name):
        (folder / name).mkdir()
        yield from user.choose_file(folder / name)
        words = yield from user.answer("reject")
        yield from user.idle()
        seen[name] = sorted(path.suffix for path in (folder / name).iterdir())
        return words

    seen.update(installs=[], questions=[])
    sys.modules.update(dict.fromkeys(HIDDEN))
    packages.install = install
    yield from user.choose_workbench()
    make_wall(FreeCAD.newDocument(), plain_wall())

    yield from ask("reject")
    seen["without"] = yield from export("written without")
    yield from ask("accept")
    seen["failure"] = yield from user.answer("reject")
    yield from user.idle()
    yield from ask("accept")
    yield from export("written")
