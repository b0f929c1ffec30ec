"""Every command, and its place in the toolbar and the menu."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import FreeCADGui

from freecad_retwall import document
from freecad_retwall.gui import selection
from freecad_retwall.gui.commands import checking, creating, exporting, factors, site
from freecad_retwall.gui.editing import edit
from freecad_retwall.gui.feedback import reporting_errors
from freecad_retwall.gui.icons import icon_path
from freecad_retwall.gui.locale import shown
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.language import say


@dataclass(frozen=True)
class Command:
    """`takes` says what `work` is given: no object, one, or a list of them."""

    key: str
    icon: str
    title: str
    help: str
    work: Callable[..., object]
    takes: Literal["nothing", "one", "several"] = "one"

    @property
    def name(self) -> str:
        """What FreeCAD, and a user's own toolbars and shortcuts, know it by."""
        return f"RetWall_{self.key}"

    def GetResources(self) -> dict[str, str]:
        """Its icon, menu text and tooltip, in the language of the screen."""
        return {
            "Pixmap": icon_path(self.icon),
            "MenuText": shown(self.title),
            "ToolTip": shown(self.help),
        }

    def IsActive(self) -> bool:
        """Not while a task panel is open, nor without an object where it needs one."""
        if FreeCADGui.Control.activeDialog():
            return False
        return self.takes == "nothing" or bool(selection.structures_to_use())

    def Activated(self) -> None:
        """Do its work on the selection, and turn an error into a message."""
        with reporting_errors():
            if self.takes == "nothing":
                self.work()
                return
            objects = selection.structures_to_use()
            if not objects or (self.takes == "one" and len(objects) > 1):
                raise RetWallError(say("First select one wall, footing or slope."))
            self.work(objects[0] if self.takes == "one" else objects)


def _new(key: str, icon: str, title: str, help: str, make: Callable[..., Any]) -> Command:
    return Command(key, icon, title, help, partial(creating.new, make), "nothing")


def _export(key: str, title: str, help: str, kind: str) -> Command:
    return Command(key, f"export-{kind}", title, help, partial(exporting.export, kind))


CREATE = (
    _new(
        "Cantilever",
        "wall",
        say("Cantilever wall"),
        say("A reinforced concrete stem on a footing."),
        document.make_cantilever_wall,
    ),
    _new(
        "Gravity",
        "gravity",
        say("Gravity wall"),
        say("A block of plain concrete or masonry."),
        document.make_gravity_wall,
    ),
    _new(
        "Abutment",
        "abutment",
        say("Bridge abutment"),
        say("A wall with a backwall and deck loads."),
        document.make_abutment,
    ),
    Command(
        "AlongPath",
        "path",
        say("Wall along a path…"),
        say("Select a sketch, a wire or edges first, and a terrain if you have one."),
        creating.along_path,
        "nothing",
    ),
    _new("Footing", "footing", say("Footing"), say("A strip or a pad."), document.make_footing),
    _new(
        "Slope", "slope", say("Slope"), say("A bare slope or an excavation."), document.make_slope
    ),
    Command(
        "Gallery",
        "gallery",
        say("Examples…"),
        say("Start from a finished example."),
        creating.from_gallery,
        "nothing",
    ),
)
CHECK = (
    Command("Edit", "edit", say("Edit"), say("Change any input, with live results."), edit),
    Command(
        "Verify",
        "verify",
        say("Verify and show results"),
        say("Of what is selected, or of the whole document."),
        checking.verify_all,
        "several",
    ),
    Command(
        "Size",
        "size",
        say("Size wall…"),
        say("Find the cheapest section that passes every check."),
        checking.size,
    ),
    Command(
        "CompareCodes",
        "compare",
        say("Compare codes…"),
        say("The same wall under every design code."),
        checking.compare,
    ),
    Command(
        "Bars",
        "bars",
        say("Show or hide bars"),
        say("The reinforcement in 3D."),
        checking.switch_bars,
        "several",
    ),
)
DELIVER = (
    Command(
        "BarSchedule",
        "schedule",
        say("Bar schedule"),
        say("As a spreadsheet in the document."),
        exporting.bar_schedule,
    ),
    Command(
        "DrawingPages",
        "drawing",
        say("TechDraw pages"),
        say("The drawings, inside the document."),
        exporting.drawing_pages,
    ),
    Command(
        "ExportAll",
        "export-all",
        say("Export everything…"),
        say("IFC, drawings, reports, bar schedule and wall file, into one folder."),
        exporting.export_everything,
        "several",
    ),
    Command(
        "ExportIFC",
        "export-ifc",
        say("Export IFC…"),
        say("The BIM model, with its results."),
        exporting.export_ifc,
        "several",
    ),
    _export("ExportDXF", say("Export DXF drawings…"), say("For a CAD program."), "dxf"),
    _export("ExportPDF", say("Export PDF drawings…"), say("Sheets to scale."), "pdf"),
    _export("ExportHTML", say("Export HTML report…"), say("To read and to print."), "html"),
    _export("ExportDOCX", say("Export DOCX report…"), say("For a word processor."), "docx"),
)
FILES = (
    Command(
        "ImportFile",
        "import-file",
        say("Import wall file…"),
        say("A wall, footing or slope from its TOML file."),
        creating.import_wall_file,
        "nothing",
    ),
    Command(
        "ExportFile",
        "export-file",
        say("Export wall file…"),
        say("Every input, as text."),
        exporting.export_wall_file,
    ),
    Command(
        "ImportIFC",
        "import-ifc",
        say("Import RetWall IFC…"),
        say("The parametric walls of an IFC that RetWall wrote."),
        creating.import_ifc,
        "nothing",
    ),
)
CODES = (
    Command(
        "ImportGrid",
        "grid",
        say("Import hazard grid…"),
        say("Once, from your own copy of the Italian ministry's table."),
        site.import_grid,
        "nothing",
    ),
    Command(
        "LookUpSite",
        "site",
        say("Look up the site"),
        say("Find ag, F0 and Tc*, and store them in the model."),
        site.look_up,
    ),
    Command(
        "SaveFactors",
        "save-factors",
        say("Save factors…"),
        say("The code and your own factors, for other walls."),
        factors.save,
    ),
    Command(
        "LoadFactors",
        "load-factors",
        say("Load factors…"),
        say("A code with own factors, from a file."),
        factors.load,
    ),
)
COMMANDS = (*CREATE, *CHECK, *DELIVER, *FILES, *CODES)


def add_to(workbench: Any) -> None:
    """Register every command. Those of files and codes are in the menu but not in the toolbar."""
    for command in COMMANDS:
        FreeCADGui.addCommand(command.name, command)
    workbench.appendToolbar("RetWall", _names(CREATE, CHECK, DELIVER))
    workbench.appendMenu("Ret&Wall", _names(CREATE, CHECK, DELIVER, FILES, CODES))


def for_selection() -> list[str]:
    """The names of the context menu's commands; none unless an object of ours is selected."""
    return _names(CHECK) if selection.selected_structures() else []


def _names(*groups: tuple[Command, ...]) -> list[str]:
    separated = (["Separator", *(command.name for command in group)] for group in groups)
    return [name for group in separated for name in group][1:]
