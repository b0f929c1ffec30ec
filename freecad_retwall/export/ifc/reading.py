"""The parametric models back from an IFC file that RetWall wrote."""

import os
from pathlib import Path

from freecad_retwall.export.ifc.exchange_file import Entity, ifcopenshell_module
from freecad_retwall.export.ifc.input_sets import SOURCE_SET, WALL_FILE
from freecad_retwall.model.errors import InputError, cannot_read
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.wall_file import model_from_text


def read_ifc(path: str | os.PathLike[str]) -> list[Model]:
    """Each wall, footing or slope whose inputs the file carries, in the file's order."""
    step = _opened(Path(path))  # its entities last only as long as it does
    sources = [entry for entry in step.by_type("IfcPropertySet") if entry.Name == SOURCE_SET]
    if not sources:
        problem = say(
            "{path} carries no RetWall inputs. Only an IFC file that RetWall wrote can be "
            "made parametric again.",
            path=str(path),
        )
        raise InputError("", problem)
    return [_model_of(source) for source in sorted(sources, key=lambda entry: entry.id())]


def _opened(path: Path) -> Entity:
    library = ifcopenshell_module()
    try:
        text = path.read_bytes().decode("utf-8-sig", errors="replace").strip()
    except OSError as error:
        raise cannot_read(path, error) from error
    damaged = InputError("", say("{path} is not a whole IFC file.", path=str(path)))
    # The parser accepts a file that was cut short, and would lose walls without a word.
    if not (text.startswith("ISO-10303-21;") and "END-ISO-10303-21;" in text):
        raise damaged
    try:
        return library.open(str(path), format=".ifc")
    except (library.Error, OSError, RuntimeError) as error:
        raise damaged from error


def _model_of(source: Entity) -> Model:
    changed = InputError(
        SOURCE_SET, say("was changed after the export, so its inputs cannot be trusted.")
    )
    try:
        members = {entry.Name: entry for entry in source.HasProperties}
        text = "".join(part.wrappedValue for part in members[WALL_FILE].ListValues)
        stated = members["Fingerprint"].NominalValue.wrappedValue
    except (AttributeError, KeyError, TypeError):
        raise changed from None
    model = model_from_text(text)
    if fingerprint(model) != stated:
        raise changed
    return model
