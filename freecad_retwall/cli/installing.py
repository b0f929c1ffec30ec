"""`retwall install`: the workbench, and what it needs, where the user's FreeCAD finds it."""

import shutil
from argparse import Namespace
from pathlib import Path

from freecad_retwall.cli.finding_freecad import find_freecads
from freecad_retwall.cli.freecad_bridge import run_job
from freecad_retwall.cli.meter import Meter, print_now
from freecad_retwall.model.errors import writing_to
from freecad_retwall.model.language import say, translate
from freecad_retwall.model.locations import ADDON, PACKAGE

_MARK = "installed-by-retwall"


def install(options: Namespace) -> int:
    """Copy the add-on into `Mod`, unless it came there another way. 2 if a package is missing."""
    language = options.language or "en"
    chosen, *others = find_freecads(options.freecad)
    print_now(translate(say("Using this FreeCAD: {command}", command=" ".join(chosen)), language))
    for (program,) in others:
        also = say('For another that was found, add: --freecad "{program}"', program=program)
        print_now(translate(also, language))
    with Meter(say("Installing {package}…", package="RetWall"), language):
        found = run_job(chosen, "prepare")
    target, names = Path(found["addons"]) / "RetWall", ", ".join(found["packages"])
    if target.is_symlink() or (target.exists() and not (target / _MARK).exists()):
        done = say("{path} was put there another way, and is left as it is.", path=str(target))
    else:
        _copy_addon(target)
        done = say(
            "The workbench is in {path}. Restart FreeCAD and choose RetWall.", path=str(target)
        )
    print_now(translate(done, language))
    if found["problem"]:
        problem = say(
            "The exports that need {packages} stay off. {problem}",
            packages=names,
            problem=found["problem"],
        )
        print_now(f"retwall: {translate(problem, language)}", is_problem=True)
        return 2
    if names:
        print_now(translate(say("Installed for FreeCAD: {packages}.", packages=names), language))
    return 0


def _copy_addon(target: Path) -> None:
    """An older copy is replaced only once the new one is whole."""
    # Beside Mod, where FreeCAD will not load them, and not in a temporary folder, whose access
    # list would follow the files on Windows.
    mod = target.parent.resolve()
    draft, earlier = (mod.with_name(f"RetWall.{ending}") for ending in ("draft", "earlier"))
    with writing_to(target):
        try:
            shutil.rmtree(draft, ignore_errors=True)  # left by a run that was killed
            mod.mkdir(parents=True, exist_ok=True)
            unwanted = shutil.ignore_patterns("__pycache__", "addon")
            shutil.copytree(PACKAGE, draft / PACKAGE.name, ignore=unwanted)
            for name in ("resources", "docs"):
                shutil.copytree(ADDON / name, draft / name)
            for name in ("package.xml", "Init.py", "InitGui.py", "LICENSE", "README.md"):
                shutil.copy(ADDON / name, draft)
            (draft / _MARK).touch()
            if target.exists():
                shutil.rmtree(earlier, ignore_errors=True)
                target.rename(earlier)
            draft.rename(target)
        finally:
            shutil.rmtree(draft, ignore_errors=True)
            if earlier.exists() and not target.exists():
                earlier.rename(target)
            shutil.rmtree(earlier, ignore_errors=True)
