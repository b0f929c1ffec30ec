"""The seal: digests of all that was exported, kept in the file, by which an edit is known."""

import json
from collections.abc import Iterator

from freecad_retwall.export.ifc.contents import Aspects, Contents
from freecad_retwall.export.ifc.digests import Digest
from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.properties import add_properties, long_text

SEAL_SET = "RetWall_Seal"
Seal = dict[str, tuple[str, Aspects]]  # each thing's name and digests, by its GlobalId
Edit = tuple[str, str]  # an aspect, or MISSING, and the thing's name
MISSING = "missing"


def add_seal(file: ExchangeFile) -> None:
    """Last, when the file holds everything else."""
    contents = Contents(file.step)
    entries = [
        (thing.GlobalId, thing.Name, {k: str(v) for k, v in contents.aspects(thing).items()})
        for thing in contents.things
    ]
    text = json.dumps(entries, ensure_ascii=False, separators=(",", ":"))
    (project,) = file.step.by_type("IfcProject")
    add_properties(file, project, SEAL_SET, [long_text("Digests", text)])


def seal_of(contents: Contents) -> Seal:
    """In the order of the export. It is empty for a file of RetWall 1.0."""
    sets = [made for made in contents.step.by_type("IfcPropertySet") if made.Name == SEAL_SET]
    return {
        key: (str(name), {aspect: Digest.read(text) for aspect, text in aspects.items()})
        for made in sets
        for key, name, aspects in json.loads("".join(contents.values(made)["Digests"]))
    }


def edits_since(seal: Seal, contents: Contents) -> Iterator[Edit]:
    """What was added is no edit, nor is a new GlobalId for a thing that is otherwise the same."""
    gone = dict(seal)
    strangers: dict[str, list[Entity]] = {}
    for thing in contents.things:
        if thing.GlobalId in seal:
            name, sealed = gone.pop(thing.GlobalId, seal[thing.GlobalId])
            yield from ((aspect, name) for aspect in changed(sealed, contents.aspects(thing)))
        else:
            strangers.setdefault(str(thing.Name), []).append(thing)
    found = {
        name: [*map(contents.aspects, strangers.get(name, ()))] for name in dict(gone.values())
    }
    for name, sealed in gone.values():
        if same := next((other for other in found[name] if not changed(sealed, other)), None):
            found[name].remove(same)
        else:
            yield MISSING, name


def changed(expected: Aspects, found: Aspects) -> list[str]:
    """Those of the expected aspects that were found otherwise, or not at all."""
    return [key for key in expected if key not in found or not expected[key].matches(found[key])]
