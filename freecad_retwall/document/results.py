"""Verifying an object, and knowing whether its result still holds.

The document keeps only verdicts, each with the fingerprint of its inputs and RetWall's version.
The results themselves stay in memory, and are computed again after a file is reopened.
"""

import gc
from dataclasses import replace
from functools import lru_cache
from typing import Any

import FreeCAD

from freecad_retwall import __version__
from freecad_retwall.analysis.core.progress import Progress
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.codes.registry import digest_of
from freecad_retwall.document.inputs import model_of, table_of
from freecad_retwall.document.parts import is_part
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import fingerprint
from freecad_retwall.model.project import Position

PASSES = say("passes")
FAILS = say("fails")
OUT_OF_DATE = say("out of date")
NOT_VERIFIED = say("not verified")
INVALID = say("invalid")


_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_VERDICTS_KEPT = 8  # so that undoing an edit brings its verdict back
_results: dict[tuple[str, str], tuple[str, Result]] = {}


def verify(obj: Any, progress: Progress | None = None) -> Result:
    """Run every check on the document's own dimensions, and keep the result."""
    result = _verified(recomputed_model(obj), progress)
    record(obj, result)
    return result


def result_of(obj: Any) -> Result | None:
    """The result, if the object was verified with the inputs that it has now."""
    if status_of(obj) not in (PASSES, FAILS):
        return None
    if known_result(obj) is None:
        record(obj, _verified(model_of(obj), None))
    return known_result(obj)


def status_of(obj: Any) -> str:
    """One of: passes, fails, out of date, not verified, invalid."""
    try:
        model = model_of(obj)
    except RetWallError:
        return INVALID
    if awaits_recompute(obj):
        return OUT_OF_DATE if obj.Verdicts else NOT_VERIFIED
    return INVALID if obj.Problem else status_with(obj, model)


def known_result(obj: Any) -> Result | None:
    """As `result_of`, but None rather than computing anything."""
    stamp, result = _results.get(_key(obj), ("", None))
    if result is None or status_of(obj) not in (PASSES, FAILS):
        return None
    model = model_of(obj)
    if stamp != stamp_of(model):
        return None
    if result.fingerprint != fingerprint(model):  # it was only moved
        result = replace(result, model=model)
        _results[_key(obj)] = stamp, result
    return result


def record(obj: Any, result: Result) -> None:
    """Keep a full result that was computed elsewhere, unless the inputs have changed since."""
    model = model_of(obj)
    stamp = stamp_of(model)
    if stamp != stamp_of(result.model) or any(check.pending for check in result.checks.values()):
        return
    for closed in [key for key in _results if key[0] not in FreeCAD.listDocuments()]:
        del _results[closed]
    _results[_key(obj)] = stamp, result
    _keep_verdict(obj, model, stamp, result.ok)


def record_verdict(obj: Any, verified: Model, ok: bool | None) -> None:
    """Keep a verdict alone, if there is one and the object has the inputs that were verified."""
    model = model_of(obj)
    stamp = stamp_of(model)
    if ok is not None and stamp == stamp_of(verified):
        _keep_verdict(obj, model, stamp, ok)


def _keep_verdict(obj: Any, model: Model, stamp: str, ok: bool) -> None:
    verdict = f"{stamp} {PASSES if ok else FAILS}"
    if verdict not in obj.Verdicts:
        earlier = [entry for entry in obj.Verdicts if not entry.startswith(stamp)]
        obj.Verdicts = [*earlier[1 - _VERDICTS_KEPT :], verdict]
    obj.Status = str(status_with(obj, model))


def recomputed_model(obj: Any) -> Model:
    """The model once spreadsheets, expressions, the path and the terrain have caught up."""
    table_of(obj)
    obj.Document.recompute()
    obj.Proxy.rebuild(obj)
    broken = [other for other in (obj, *obj.OutListRecursive) if "Invalid" in other.State]
    if broken:
        name, reason = broken[-1].Label, broken[-1].getStatusString()
        raise RetWallError(say("{name} cannot be recomputed: {reason}", name=name, reason=reason))
    return model_of(obj)


def status_with(obj: Any, model: Model) -> str:
    """The verdict that the object has kept for this model, or else why it has none."""
    stamp = stamp_of(model)
    for verdict in (FAILS, PASSES):
        if f"{stamp} {verdict}" in obj.Verdicts:
            return verdict
    return OUT_OF_DATE if obj.Verdicts else NOT_VERIFIED


@lru_cache(maxsize=4)
def stamp_of(model: Model) -> str:
    """What a verdict holds for: the inputs but for their position, this release, and the code."""
    unplaced = model if model.position == Position() else replace(model, position=Position())
    return f"{fingerprint(unplaced)} {__version__} {digest_of(model.code.name)}"


def _verified(model: Model, progress: Progress | None) -> Result:
    from freecad_retwall.analysis.verify import verify as verify_model  # not needed to open a file

    # Results pile up and none is garbage, yet the collector would walk them all again and again.
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        return verify_model(model, progress)
    finally:
        gc.set_threshold(*thresholds)


def awaits_recompute(obj: Any) -> bool:
    """A spreadsheet or a sketch has changed, or failed, and the properties do not know yet."""
    sources = [other for other in obj.OutListRecursive if not is_part(other)]
    linked = bool(sources or obj.ExpressionEngine)
    return any({"Touched", "Invalid"} & set(other.State) for other in sources + [obj] * linked)


def _key(obj: Any) -> tuple[str, str]:
    return obj.Document.Name, obj.Name
