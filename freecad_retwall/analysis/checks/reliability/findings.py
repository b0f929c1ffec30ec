"""Counts of failures as checks and tables."""

from collections.abc import Mapping

from freecad_retwall.analysis.core.checks import Check, Findings, NotRun
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.mechanics.probability import failure_interval, reliability_index
from freecad_retwall.model.language import say
from freecad_retwall.model.reliability import Reliability
from freecad_retwall.units.quantities import NUMBER, already_scaled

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
    if options.target_index is None:
        return Findings(not_run=(NotRun("reliability", say("Reliability"), reason),))
    return Findings(checks=tuple(_check(options, mode, (), reason=reason) for mode in MODES))


def counted(
    options: Reliability,
    counts: Counts,
    moments: Mapping[str, tuple[float, float]],
    clipped: Mapping[str, int],
) -> Findings:
    warnings = [
        say(
            "{share:.1f} of the samples of {field} fell outside its range, and were set to its "
            "limit. A lognormal or triangular distribution may suit it better.",
            share=already_scaled("%")(100 * count / options.samples),
            field=path,
        )
        for path, count in clipped.items()
        if count > 0.005 * options.samples
    ]
    checks: tuple[Check, ...] = ()
    if options.target_index:
        checks = tuple(_against_target(options, mode, counts[False][mode]) for mode in MODES)
    else:
        warnings += [
            say(
                "{mode}: the probability of failure is {share:.3g}, above that of the usual "
                "index of 3.8. Give reliability.target_index to make it a check.",
                mode=_NAMES[mode],
                share=already_scaled("%")(100 * counts[False][mode] / options.samples),
            )
            for mode in MODES
            if counts[False][mode]
            if (reliability_index(counts[False][mode] / options.samples) or 0) < _USUAL_INDEX
        ]
    tables = (_result_table(options, counts), _input_table(options, moments))
    return Findings(checks=checks, warnings=tuple(warnings), tables=tables)


def _against_target(options: Reliability, mode: str, failures: int) -> Check:
    """The index that the samples prove is that of the interval's unsafe end."""
    count, (_, most) = options.samples, failure_interval(failures, options.samples)
    proven = max(reliability_index(most) or 0.0, 0.0)
    values = (
        Value("samples", say("Samples"), "n", count),
        Value("failures", say("Failures"), "n_f", failures),
        Value(
            "probability", say("Probability of failure"), "p_f", failures / count, NUMBER, "n_f / n"
        ),
        Value("probability_upper", say("Upper end of its 95 % interval"), "p_u", most),
        Value("index", say("Reliability index, at least"), "β", proven, NUMBER, "−Φ^−1(p_u)"),
    )
    observed = reliability_index(failures / count)
    sampling_is_short = not failures or (observed or 0) >= (options.target_index or 0)
    advice = say("Take more samples: these are too few to prove the target.")
    advice = advice if sampling_is_short else say("Enlarge the base, or narrow the uncertainty.")
    return _check(options, mode, values, advice)


def _check(
    options: Reliability, mode: str, values: tuple[Value, ...], advice: str = "", reason: str = ""
) -> Check:
    return Check(
        name=f"reliability_{mode}",
        label=MODES[mode],
        si_demand=options.target_index or 0.0,
        si_resistance=values[-1].value if values else 0.0,
        quantity=NUMBER,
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
            least, most = failure_interval(failures, count)
            name = _NAMES[mode]
            lines.append(
                (
                    say("{mode}, given the earthquake", mode=name) if shaken else name,
                    count,
                    failures,
                    *(100 * share for share in (failures / count, least, most)),
                    reliability_index(failures / count),
                    reliability_index(most),
                )
            )
    return ResultTable(
        "reliability",
        say("Probability of failure"),
        (
            Column(say("Way of failing")),
            Column(say("Samples"), NUMBER, 0),
            Column(say("Failures"), NUMBER, 0),
            Column(say("Probability"), already_scaled("%"), 4),
            Column(say("From"), already_scaled("%"), 4),
            Column(say("To"), already_scaled("%"), 4),
            Column("β"),
            Column(say("β, at least")),
        ),
        tuple(lines),
        say(
            "Seed {seed}; 95 % intervals. The error of the methods themselves is not sampled.",
            seed=options.seed,
        ),
    )


def _input_table(options: Reliability, moments: Mapping[str, tuple[float, float]]) -> ResultTable:
    return ResultTable(
        "uncertain_inputs",
        say("Uncertain inputs"),
        (
            Column(say("Input")),
            Column(say("Distribution")),
            Column(say("Mean")),
            Column(say("Standard deviation")),
        ),
        tuple(
            (variable.input, say(variable.distribution), *moments[variable.input])
            for variable in options.variable
        ),
    )
