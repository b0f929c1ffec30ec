"""Spreadsheets and pages made from a result. They say so when the inputs have moved on."""

from typing import Any

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say, translate
from freecad_retwall.model.mapping import fingerprint

_VERDICT_CELL = "A2"  # of a spreadsheet
_TAG = "RetWallSource"  # the owner's identity, the kind, the fingerprint, the language, the verdict
HIDDEN_OUTPUT = 4 | 8  # a property that is not shown, and whose change asks for no recompute
_STALE = say("OUT OF DATE")


def derived_from(obj: Any, kind: str | None = None) -> list[Any]:
    """`kind` is schedule, page, or stamp: the note across a page, empty while it is current."""
    tags = ((other, getattr(other, _TAG, [])) for other in obj.Document.Objects)
    return [other for other, tag in tags if tag[:1] == [obj.Identity] and kind in (None, tag[1])]


def mark_derived(made: Any, obj: Any, kind: str, result: Result) -> None:
    """Tie a sheet, page or stamp to its owner and to the inputs that it was made from."""
    if not hasattr(made, _TAG):
        made.addProperty("App::PropertyStringList", _TAG, "RetWall", "", HIDDEN_OUTPUT)
    language = result.model.project.language
    verdict = (
        say("Every check passes. Inputs {inputs}.", inputs=result.fingerprint)
        if result.ok
        else say("FAILS: not for construction. Inputs {inputs}.", inputs=result.fingerprint)
    )
    tag = [obj.Identity, kind, result.fingerprint, language, str(translate(verdict, language))]
    setattr(made, _TAG, tag)
    _tell(made, result.fingerprint)


def update_derived(obj: Any, model: Model | None) -> None:
    """`model` is None while the inputs are refused."""
    derived = derived_from(obj)
    current = fingerprint(model) if model and derived else ""
    for made in derived:
        _tell(made, current)


def _tell(made: Any, current: str) -> None:
    _, kind, made_with, language, verdict = getattr(made, _TAG)
    stale = str(translate(_STALE, language))
    warning = "" if made_with == current else stale
    if kind == "stamp":
        if made.Text != [warning]:
            made.Text, made.Visibility = [warning], bool(warning)
        return
    label = (f"[{warning}] " if warning else "") + made.Label.removeprefix(f"[{stale}] ")
    if made.Label != label:
        made.Label = label
    if kind == "schedule" and made.getContents(_VERDICT_CELL).lstrip("'") != (warning or verdict):
        made.set(_VERDICT_CELL, f"'{warning or verdict}")
