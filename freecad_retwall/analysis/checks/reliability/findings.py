"""Counts of failures as checks and tables."""

from collections.abc import Mapping

from freecad_retwall.analysis.core.checks import Check, Findings, NotRun
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.mechanics.probability import failure_interval, reliability_index
from freecad_retwall.mechanics.working import Value, Working
from freecad_retwall.model.language import say
from freecad_retwall.model.reliability import Reliability
from freecad_retwall.units.quantities import COUNT, NUMBER, PERCENTAGE, PROBABILITY

MODES = {
    "sliding": say("Reliability against sliding"),
    "overturning": say("Reliability against overturning"),
    "bearing": say("Reliability in bearing"),
}
_NAMES = {
    "sliding": say("Sliding"),
    "overturning": say("Overturning"),
    "bearing": say("Bearing"),
    "any": say("Any of them"),
}
_USUAL_INDEX = 3.8  # EN 1990 table B2, class RC2 over 50 years
Counts = dict[bool, dict[str, int]]  # failures without and with the earthquake, by mode


def unable(options: Reliability, reason: str) -> Findings:
    """With a target index each mode fails for this reason; with none, it is listed as not run."""
    if options.target_index is None:
        return Findings(not_run=(NotRun("reliability", say("Reliability"), reason),))
    return Findings(checks=tuple(_check(options, mode, (), reason=reason) for mode in MODES))


def counted(
    options: Reliability,
    counts: Counts,
    moments: Mapping[str, tuple[float, float]],
    clipped: Mapping[str, int],
) -> Findings:
    """Failures as checks against the target index, or with no target as warnings; and tables."""
    warnings = [
        say(
            "{share:.1f} of the samples of {field} fell outside its range, and were set to its "
            "limit. A lognormal or triangular distribution may suit it better.",
            share=PERCENTAGE(count / options.samples),
            field=path,
        )
        for path, count in clipped.items()
        if count > 0.005 * options.samples
    ]
    checks = []
    for mode in MODES:
        share = counts[False][mode] / options.samples
        if options.target_index:
            checks.append(_against_target(options, mode, counts[False][mode]))
        elif share and (reliability_index(share) or 0) < _USUAL_INDEX:
            warnings.append(
                say(
                    "{mode}: the probability of failure is {share:.3g}, above that of the usual "
                    "index of {index}. Give reliability.target_index to make it a check.",
                    mode=_NAMES[mode],
                    share=PERCENTAGE(share),
                    index=_USUAL_INDEX,
                )
            )
    tables = (_result_table(options, counts), _input_table(options, moments))
    return Findings(checks=tuple(checks), warnings=tuple(warnings), tables=tables)


def _against_target(options: Reliability, mode: str, failures: int) -> Check:
    """The index that the samples prove is that of the interval's unsafe end."""
    working = Working()
    count = working.add("samples", say("Samples"), "n", options.samples)
    working.add("failures", say("Failures"), "n_f", failures)
    label, (_, most) = say("Probability of failure"), failure_interval(failures, count)
    share = working.add("probability", label, "p_f", failures / count, NUMBER, "n_f / n")
    working.add("probability_upper", say("Upper end of its 95 % interval"), "p_u", most)
    proven = max(reliability_index(most) or 0.0, 0.0)
    working.add("index", say("Reliability index, at least"), "β", proven, NUMBER, "−Φ^−1(p_u)")
    sampling_is_short = not failures or (reliability_index(share) or 0) >= (
        options.target_index or 0
    )
    advice = say("Take more samples: these are too few to prove the target.")
    advice = advice if sampling_is_short else say("Enlarge the base, or narrow the uncertainty.")
    return _check(options, mode, working.at(), advice)


def _check(
    options: Reliability, mode: str, values: tuple[Value, ...], advice: str = "", reason: str = ""
) -> Check:
    return Check(
        name=f"reliability_{mode}",
        label=MODES[mode],
        si_demand=options.target_index or 0.0,
        si_resistance=values[-1].si_value if values else 0.0,
        clause="EN 1990 C.5",
        combination=say("Unfactored, with no earthquake"),
        values=values,
        reason=reason,
        advice=advice,
    )


def _result_table(options: Reliability, counts: Counts) -> ResultTable:
    lines = []
    for shaken, by_mode in counts.items():
        count = options.count(shaken)
        for mode, failures in by_mode.items():
            name, share = _NAMES[mode], failures / count
            name = say("{mode}, given the earthquake", mode=name) if shaken else name
            least, most = failure_interval(failures, count)
            indices = (reliability_index(share), reliability_index(most))
            lines.append((name, count, failures, share, least, most, *indices))
    columns = (
        Column(say("Way of failing")),
        *(Column(label, COUNT) for label in (say("Samples"), say("Failures"))),
        *(Column(label, PROBABILITY) for label in (say("Probability"), say("From"), say("To"))),
        *map(Column, ("β", say("β, at least"))),
    )
    note = say(
        "Seed {seed}; 95 % intervals. The error of the methods themselves is not sampled.",
        seed=options.seed,
    )
    return ResultTable("reliability", say("Probability of failure"), columns, tuple(lines), note)


def _input_table(options: Reliability, moments: Mapping[str, tuple[float, float]]) -> ResultTable:
    labels = (say("Input"), say("Distribution"), say("Mean"), say("Standard deviation"))
    columns = tuple(map(Column, labels))
    lines = [(one.input, say(one.distribution), *moments[one.input]) for one in options.variable]
    return ResultTable("uncertain_inputs", say("Uncertain inputs"), columns, tuple(lines))
