"""The same model under every design code, side by side."""

from dataclasses import replace

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.verify import Progress, verify
from freecad_retwall.model.design_code import CODE_NAMES, CodeChoice
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.seismic import Seismic


def compare_codes(model: Model, progress: Progress | None = None) -> ResultTable:
    """Utilisations, one column for each code. Only the model's own code keeps its own factors."""
    own = verify(model)
    results: dict[str, Result | None] = {}
    notes = []
    for done, name in enumerate(CODE_NAMES):
        if progress:
            progress(done, len(CODE_NAMES))
        other = replace(model, code=CodeChoice(name=name, approach=model.code.approach))
        if (
            model.seismic
            and not model.seismic.kh
            and bool(model.seismic.grade) != (name == "DM1996")
        ):
            kh = {step.key: step.value for step in own.worst_panel.section.seismic}["kh"]
            other = replace(other, seismic=Seismic(kh=kh, movement=model.seismic.movement))
            notes.append(
                say(
                    "{code} cannot read this earthquake, and takes kh = {kh:.3f}.", code=name, kh=kh
                )
            )
        try:
            results[name] = own if name == model.code.name else verify(other)
        except InputError as error:
            results[name] = None
            notes.append(say("{field}: {problem}", field=name, problem=error.message))
    found = [result for result in (own, *results.values()) if result]
    labels = {name: check.label for result in found for name, check in result.checks.items()}
    rows: list[tuple[float | str | None, ...]] = [
        (
            label,
            *(
                r.checks[name].utilisation if r and name in r.checks else None
                for r in results.values()
            ),
        )
        for name, label in labels.items()
    ]
    verdicts = (
        say("passes") if result and result.ok else say("fails") for result in results.values()
    )
    return ResultTable(
        "codes",
        say("Utilisation under each code"),
        (Column(say("Check")), *(Column(name) for name in CODE_NAMES)),
        (*rows, (say("Verdict"), *verdicts)),
        joined(notes, " ") if notes else "",
    )
