"""The probability of failure, by seeded sampling of the checks themselves with no factors."""

import statistics
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from freecad_retwall.analysis.actions.base_rows import BaseRows, Founded
from freecad_retwall.analysis.actions.pad.pad_loading import PadLoading
from freecad_retwall.analysis.actions.wall.loading import Loading, share_one_thrust
from freecad_retwall.analysis.actions.wall.wall_base import wall_base
from freecad_retwall.analysis.checks.bearing.capacity import missing_parameter
from freecad_retwall.analysis.checks.layer_inputs import layer_input
from freecad_retwall.analysis.checks.reliability.findings import MODES, Counts, counted, unable
from freecad_retwall.analysis.checks.reliability.sampled_failures import (
    Failures,
    Samples,
    pad_failures,
    wall_failures,
)
from freecad_retwall.analysis.core.checks import Findings
from freecad_retwall.analysis.core.progress import report_within_step
from freecad_retwall.mechanics import probability
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.language import say
from freecad_retwall.model.reliability import RandomInput, Reliability, locate

_MEMORY = 40_000  # kB, for the samples that are held at once


def check_reliability(loading: Loading | PadLoading) -> Findings:
    """The share of the samples that fail, with and without the earthquake."""
    if not (options := loading.assembly.model.reliability):
        return Findings()
    if loading.assembly.piles:
        return unable(options, say("The reliability of a wall on piles is not computed."))
    chunk = _chunk(loading, options)
    if isinstance(loading, PadLoading):
        return _sample(loading.base, options, partial(pad_failures, loading), chunk)
    return _sample(wall_base(loading), options, partial(wall_failures, loading), chunk)


def _chunk(loading: Loading | PadLoading, options: Reliability) -> int:
    """The samples that fit in memory. The kB that one takes were measured, and rounded up."""
    size = 1.3 + 0.3 * len(loading.assembly.model.foundation)
    if isinstance(loading, Loading):
        size += 0.5 * len(loading.fill.strata) + 0.08 * len(loading.boundary.ground)
        if not share_one_thrust(variable.input for variable in options.variable):
            size += 4  # its own trial wedges
        size *= len(loading.planes)
    return int(_MEMORY / size)


def _sample(
    base: BaseRows, options: Reliability, failures: Callable[[Samples, bool], Failures], chunk: int
) -> Findings:
    model = base.model
    if lacking := missing_parameter(base, model.assumptions.bearing):
        return unable(options, say("{field} is not given.", field=layer_input(lacking)))
    counts: Counts = {}
    clipped = dict.fromkeys((variable.input for variable in options.variable), 0)
    situations = (False, True) if base.earthquake else (False,)
    done, total = 0, sum(map(options.count, situations))
    for shaken in situations:
        counts[shaken] = dict.fromkeys((*MODES, "any"), 0)
        for drawn in _chunks(model, options, options.count(shaken), chunk):
            samples = {path: _in_range(model, path, values) for path, values in drawn.items()}
            for path in () if shaken else clipped:
                clipped[path] += int(np.sum(samples[path] != drawn[path]))
            size = len(next(iter(samples.values())))
            failed = {mode: np.zeros(size, dtype=bool) for mode in counts[shaken]}
            for mode, mask in failures(samples, shaken):
                failed[mode] |= mask
                failed["any"] |= mask
            for mode, mask in failed.items():
                counts[shaken][mode] += int(mask.sum())
            done += size
            report_within_step(done, total)
    moments = {variable.input: moments_of(variable, model) for variable in options.variable}
    return counted(options, counts, moments, clipped)


def moments_of(variable: RandomInput, model: Founded) -> tuple[float, float]:
    """The mean and the standard deviation."""
    centre, low, high = variable.centre(model), variable.minimum, variable.maximum
    if low is not None and high is not None:
        spread = (low - centre) ** 2 + (high - centre) ** 2 + (high - low) ** 2
        return (low + centre + high) / 3, spread**0.5 / 6
    if variable.variation:
        return centre, abs(centre) * variable.variation
    holder, field = locate(model, variable.input)
    tests = getattr(holder, f"{field.key}_tests")
    return centre, abs(centre) * statistics.stdev(tests) / (statistics.fmean(tests) or 1.0)


def _chunks(model: Founded, options: Reliability, total: int, chunk: int) -> Iterator[Samples]:
    """Each input has a stream of its own, so adding one leaves the others' samples as they were."""
    streams = {
        variable: np.random.default_rng([options.seed, *variable.input.encode()])
        for variable in options.variable
    }
    for start in range(0, total, chunk):
        count, samples = min(chunk, total - start), {}
        for variable, stream in streams.items():
            if variable.minimum is not None and variable.maximum is not None:
                peak = variable.centre(model)
                values = stream.triangular(variable.minimum, peak, variable.maximum, count)
            else:
                moments = moments_of(variable, model)
                values = probability.draw(stream, variable.distribution, *moments, count)
            samples[variable.input] = values
        yield samples


def _in_range(model: Founded, path: str, values: Array) -> Array:
    field = locate(model, path)[1]
    return np.asarray(np.clip(values, field.minimum, field.maximum))
