"""The same model under every design code, side by side."""

from dataclasses import replace

from freecad_retwall.analysis.core.progress import Progress
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.verify import verify
from freecad_retwall.codes.registry import design_code
from freecad_retwall.model.design_code import CODE_FILES, CodeChoice
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.seismic import Seismic
from freecad_retwall.units.quantities import UTILISATION


def compare_codes(model: Model, progress: Progress | None = None) -> ResultTable:
    """Utilisations, one column for each code. Only the model's own code keeps its own factors."""
    own = verify(model)
    results: dict[str, Result | None] = {}
    notes = []
    for done, name in enumerate(CODE_FILES):
        if progress:
            progress(done, len(CODE_FILES))
        other = replace(model, code=CodeChoice(name=name, approach=model.code.approach))
        rules, seismic = design_code(other.code).seismic, model.seismic
        if rules and seismic and not seismic.kh and bool(seismic.grade) == rules.has_peak:
            steps = own.worst_panel.section.seismic
            # Where the model's own code has no earthquake, the other refuses it below.
            if kh := next((step.si_value for step in steps if step.key == "kh"), None):
                other = replace(other, seismic=Seismic(kh=kh, movement=seismic.movement))
                note = say(
                    "{code} cannot read this earthquake, and takes kh = {kh:.3f}.", code=name, kh=kh
                )
                notes.append(note)
        try:
            results[name] = own if name == model.code.name else verify(other)
        except InputError as error:
            results[name] = None
            notes.append(say("{field}: {problem}", field=name, problem=error.message))
    found = [result for result in (own, *results.values()) if result]
    labels = {name: check.label for result in found for name, check in result.checks.items()}
    checks = [result.checks if result else {} for result in results.values()]
    rows = [
        (label, *(of_code[name].utilisation if name in of_code else None for of_code in checks))
        for name, label in labels.items()
    ]
    verdicts = (
        say("passes") if result and result.ok else say("fails") for result in results.values()
    )
    return ResultTable(
        "codes",
        say("Utilisation under each code"),
        (Column(say("Check")), *(Column(name, UTILISATION) for name in CODE_FILES)),
        (*rows, (say("Verdict"), *verdicts)),
        joined(notes, " ") if notes else "",
    )
