"""The Wall, Footing and Slope objects. This module's name and its classes' are saved in files.

Each is a container, like a Part, so that its solids move, link and copy with it.
"""

import uuid
from typing import Any, ClassVar

import FreeCAD

from freecad_retwall import screen
from freecad_retwall.document import properties, results
from freecad_retwall.document.derived import derived_from, update_derived
from freecad_retwall.document.inputs import is_readable, model_of, table_of
from freecad_retwall.document.parts import adopt_parts, build_parts, is_part, parts_of
from freecad_retwall.document.saved_view import complete_saved_files
from freecad_retwall.document.sources import add_source_properties, follow_sources
from freecad_retwall.document.stateless import Stateless
from freecad_retwall.document.transactions import is_being_restored
from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model import slope, spread_footing, wall
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.wall_file import FORMAT
from freecad_retwall.structures.registry import bodies_of

_OUTPUT = 8  # a property whose change asks for no recompute
_READ_ONLY, _HIDDEN = 1, 2
_BOOKKEEPING = {
    "Status": ("App::PropertyString", _READ_ONLY, "Passes, fails, out of date or not verified."),
    "Problem": ("App::PropertyString", _READ_ONLY, "Why the inputs are refused, if they are."),
    "Verdicts": ("App::PropertyStringList", _HIDDEN, "The last verdicts, by fingerprint."),
    "Identity": ("App::PropertyString", _HIDDEN, "Keeps the IFC's GlobalIds between exports."),
    "Format": ("App::PropertyInteger", _HIDDEN, "The format of these properties."),
}
_NOT_INPUTS = {
    *_BOOKKEEPING,
    *("TypeName", "Proxy", "Label", "Label2", "Visibility", "Placement", "Shape", "ShapeMaterial"),
    *("Group", "IfcType", "IfcData", "GlobalId"),
}
_last_bodies: dict[str, tuple[Body, ...]] = {}


class Structure(Stateless):
    """The proxy that builds an object's solids and status from its properties."""

    table: ClassVar[type[Model]]
    noun: ClassVar[str]  # what a new one is called
    ifc_type: ClassVar[str]
    follows_paths = False

    def set_up(self, obj: Any) -> None:
        """Add what is missing besides the inputs. It may run any number of times."""
        for name, (kind, mode, tooltip) in _BOOKKEEPING.items():
            if not hasattr(obj, name):
                obj.addProperty(kind, name, "RetWall", tooltip, _OUTPUT)
                obj.setEditorMode(name, mode)
        if not hasattr(obj, "IfcType"):
            obj.addProperty("App::PropertyString", "IfcType", "IFC", "For FreeCAD's own exporter.")
            obj.IfcType = self.ifc_type
        if obj.Format != FORMAT:
            obj.Format = FORMAT
        if not obj.Identity or obj.Document.Importing:  # a copy is another wall
            obj.Identity = str(uuid.uuid4())
        if self.follows_paths:
            add_source_properties(obj)
        complete_saved_files()

    def execute(self, obj: Any) -> None:
        """Rebuild on FreeCAD's recompute, and report refused inputs in words."""
        try:
            self.rebuild(obj)
        except RetWallError as error:
            print_error(obj, error)

    def rebuild(self, obj: Any) -> None:
        """Bring the solids and the status up to date. Bad input leaves the solids as they were."""
        table_of(obj)
        try:
            follow_sources(obj)
            model = model_of(obj)
            bodies = checked_bodies(model)
        except RetWallError as error:
            _state(obj, results.INVALID, error.message)
            update_derived(obj, None)
            raise
        build_parts(obj, bodies, model.project.language)
        _state(obj, results.status_with(obj, model))
        update_derived(obj, model)

    def onChanged(self, obj: Any, name: str) -> None:
        """Withdraw the verdict when an input changes, and keep the switches in step with it."""
        is_input = name not in _NOT_INPUTS and not name.startswith("_")
        if not is_input or is_being_restored(obj) or not is_readable(obj):
            return
        if obj.Status in (results.PASSES, results.FAILS):
            obj.Status = str(results.OUT_OF_DATE)
        if properties.is_being_written(obj):
            return
        if name == "ExpressionEngine":
            for bound in properties.bound_properties(obj):
                _count_as_given(obj, bound)
        elif properties.is_switch_of_table(name):
            properties.add_missing(obj, table_of(obj))
        elif not obj.Document.Recomputing:
            _count_as_given(obj, name)

    def onDocumentRestored(self, obj: Any) -> None:
        """Add what an older file lacks, and test the saved verdict against the inputs."""
        try:
            table_of(obj)
        except RetWallError as error:
            print_error(obj, error)
        else:
            self._bring_up_to_date(obj)
            if adopt_parts(obj):  # without the add-on, an edited input changed no solid
                self.execute(obj)
        screen.attach_view(obj)

    def _bring_up_to_date(self, obj: Any) -> None:
        was_touched = "Touched" in obj.State
        self.set_up(obj)
        properties.add_missing(obj, table_of(obj))
        properties.refresh_choices(obj, table_of(obj))
        if not was_touched:
            obj.purgeTouched()
        # A copy that was made without its solids still lists those of the original.
        others = [other for other in structures_in(obj.Document) if hasattr(other, "Identity")]
        elders = [other for other in others if other.ID < obj.ID]
        borrowed = [part for other in elders for part in parts_of(other) if part in obj.Group]
        if borrowed:
            obj.Group = [child for child in obj.Group if child not in borrowed]
        if obj.Status in (results.PASSES, results.FAILS):
            try:
                _state(obj, results.status_with(obj, model_of(obj)))
            except RetWallError as error:
                _state(obj, results.INVALID, error.message)
            if obj.Status not in (results.PASSES, results.FAILS):  # as in a new release
                update_derived(obj, None)


class Wall(Structure):
    """A wall or an abutment of any type, straight or along a path."""

    table, noun, ifc_type = wall.Wall, say("Wall"), "Wall"
    follows_paths = True


class Footing(Structure):
    """A strip or a pad that retains nothing."""

    table, noun, ifc_type = spread_footing.SpreadFooting, say("Spread footing"), "Footing"


class Slope(Structure):
    """Bare ground, whose own shape is its soil."""

    table, noun, ifc_type = slope.Slope, say("Slope"), "Geographic Element"


def is_structure(obj: Any) -> bool:
    """Whether this is a wall, footing or slope, or a link to one, and not one of its solids."""
    return isinstance(getattr(obj, "Proxy", None), Structure)


def structures_in(document: Any) -> list[Any]:
    """Every wall, footing and slope of a document."""
    return [obj for obj in document.Objects if is_structure(obj) and obj.getLinkedObject() is obj]


def owner_of(obj: Any) -> Any | None:
    """The wall, footing or slope that `obj` is, is a solid of, or is a link to."""
    if obj is None:
        return None
    obj = obj.getLinkedObject()
    if is_part(obj):
        return next((parent for parent in obj.InList if is_structure(parent)), None)
    return obj if is_structure(obj) else None


def catch_up(obj: Any) -> None:
    """Renew the status, the schedule and the pages after a change that no recompute follows.

    Undo brings back an old status, but not the inputs that were changed outside its steps.
    """
    if not is_readable(obj):
        return
    status = results.status_of(obj)
    if obj.Status != status:
        obj.Status = str(status)
    if derived_from(obj):
        is_settled = status != results.INVALID and not results.awaits_recompute(obj)
        update_derived(obj, model_of(obj) if is_settled else None)


def checked_bodies(model: Model) -> tuple[Body, ...]:
    """The bodies, or the error that a path gives. An edit asks for the same ones twice."""
    key = f"{type(model).__name__} {results.stamp_of(model)}"
    if key not in _last_bodies:
        _last_bodies.clear()
        _last_bodies[key] = bodies_of(model)
    return _last_bodies[key]


def print_error(obj: Any, error: RetWallError) -> None:
    """In FreeCAD's report view: raised from a hook, it would reach the user with a traceback."""
    FreeCAD.Console.PrintError(f"{obj.Label}: {screen.shown(error.message)}\n")


def _count_as_given(obj: Any, name: str) -> None:
    if getattr(obj, name + properties.GIVEN, True) is False:
        setattr(obj, name + properties.GIVEN, True)


def _state(obj: Any, status: str, problem: str = "") -> None:
    if obj.Problem != screen.shown(problem):
        obj.Problem = screen.shown(problem)
    if obj.Status != status:
        obj.Status = str(status)
