"""How an IFC file differs from the models that were exported to it, in words."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from freecad_retwall.export.ifc.contents import RESULT_SET, Contents
from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.input_sets import INPUTS_SET, inputs_of
from freecad_retwall.export.ifc.properties import add_properties
from freecad_retwall.export.ifc.seal import MISSING, Seal, edits_since
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.mapping import fingerprint, walk

_MOST_NAMED = 5
_ASPECTS = {
    "inputs": say("Stored inputs"),
    MISSING: say("Missing"),
    "solid": say("Solid"),
    "placement": say("Placement"),
    "map": say("Map conversion"),
    "units": say("Units"),
    "material": say("Material"),
    "verdict": say("Stored verdict"),
    "values": say("Stored values"),
}


def differences_of(contents: Contents, seal: Seal, models: Mapping[Entity, Model]) -> list[str]:
    """A phrase for each kind of edit. `models` are by their assemblies."""
    edits: list[tuple[str, str]] = []
    known: set[int] = set()
    for owner, model in models.items():
        stamped = [*contents.stamped(fingerprint(model))]
        known.update(thing.id() for thing in stamped)
        edits += [("inputs", text) for text in _inputs(contents, [owner, *stamped], model)]
    for assembly in contents.step.by_type("IfcElementAssembly"):
        if assembly.id() not in known and contents.sets(assembly, RESULT_SET):
            edits.append((MISSING, say("the inputs of {name}", name=assembly.Name)))
    edits += edits_since(seal, contents)
    if unsealed := {owner: model for owner, model in models.items() if owner.GlobalId not in seal}:
        from freecad_retwall.export.ifc.unsealed import edits_without_seal  # loads the analysis

        edits += edits_without_seal(contents, unsealed)
    phrases = []
    for aspect, label in _ASPECTS.items():
        if names := [name for edited, name in edits if edited == aspect]:
            phrases.append(say("{label}: {reason}", label=label, reason=_some_of(names)))
    return phrases


def _some_of(names: Iterable[str]) -> str:
    names = list(dict.fromkeys(names))
    first, more = joined(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    return say("{names} and {count} more", names=first, count=more) if more > 0 else first


def _inputs(contents: Contents, holders: list[Entity], model: Model) -> Iterator[str]:
    """The readable inputs against the wall file. An older release lacks some that are defaults."""
    file = ExchangeFile("IFC4", "en")
    made = add_properties(file, file.rooted("IfcGroup", ""), INPUTS_SET, inputs_of(model))
    exported = Contents(file.step).values(made)
    defaults = {path for path, field, value in walk(model) if value == field.default}
    sets = {made.id(): made for thing in holders for made in contents.sets(thing, INPUTS_SET)}
    for found in [contents.values(made) for made in sets.values()] or [{}]:
        for name in {**exported, **found}:
            old, new = exported.get(name, ()), found.get(name, ())
            if not _same(old, new) and (name in found or name not in defaults):
                shown = {"name": name, "new": _shown(new), "old": _shown(old)}
                yield say("{name} ({new}, exported as {old})", **shown)


def _same(old: tuple[Any, ...], new: tuple[Any, ...]) -> bool:
    return len(old) == len(new) and all(
        math.isclose(one, other, rel_tol=1e-11, abs_tol=1e-6)
        if type(one) is type(other) is float
        else one == other
        for one, other in zip(old, new, strict=True)
    )


def _shown(values: tuple[Any, ...]) -> str:
    text = ", ".join(f"{value:.10g}" if type(value) is float else repr(value) for value in values)
    return text[:40] + "…" * (len(text) > 40) or "–"
