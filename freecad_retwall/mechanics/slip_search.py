"""The search for the circle of least safety: a grid, then a descent from each of its hollows.

A safety factor has kinks, and its minimum usually lies on one: the circle grazes the heel, a hard
layer or a pile's tip, or starts at the edge of a load. Both stages try those circles exactly.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from freecad_retwall.mechanics.arrays import Array, Indices, Mask
from freecad_retwall.mechanics.slices import Circles
from freecad_retwall.mechanics.slip_region import Region, Stations

# Circles and their rows (sets × circles) give a score of that shape: lower is worse.
Score = Callable[[Circles, Indices], Array]

_DEPTHS = np.array([0.0, 0.25, 0.6])  # of the grid, besides the deepest arc and the kinks
_LEAST_UNIT = 0.5  # radians of half angle in a depth of 1
_INTO_LAYER = 0.08
_SAME_HOLLOW = np.array([0.5, 0.5, 0.12])
_FIRST_STEP = np.array([0.8, 0.8, 0.2])  # grid intervals, grid intervals, depth
_TRIALS = 36  # around each start, in each round
_SHRINK = 0.6
_LAST_SCALE = 0.04
_MOST_ROUNDS = 24


@dataclass(frozen=True, eq=False)
class Found:
    """The ends of the descents that stayed near the lowest of their group."""

    circles: Circles
    on_edge: Mask  # an end is as far out as the search goes
    tried: int
    unsolved: int = 0  # of those tried


def search(region: Region, score: Score, groups: Indices, twins: Indices, starts: int) -> Found:
    """The circles of lowest score. `groups` and `twins` have a label for each row.

    Only the worst circle of each group is pursued. Twin rows differ so little that one circle is
    critical for both, so they share their descents.
    """
    places, rows, scores, tried = _grid_hollows(region, score, twins, starts)
    scale, moves = np.ones(len(rows)), np.zeros_like(places)
    for turn in range(_MOST_ROUNDS):
        # A descent is dropped once its remaining steps could no longer make it the lowest.
        same_group = groups[rows][:, None] == groups[rows]
        lowest = np.where(same_group, scores, np.inf).min(axis=1, initial=np.inf)
        kept = (scores <= lowest * (1.004 + 0.25 * scale)) & ~_repeats(places, twins[rows], scores)
        places, rows, scores, scale, moves = (a[kept] for a in (places, rows, scores, scale, moves))
        active = np.flatnonzero(scale > _LAST_SCALE)
        if not active.size:
            break
        offsets = _pattern(turn) * (scale[active, None, None] * _FIRST_STEP)
        offsets[:, 0], offsets[:, 1] = moves[active], 2.5 * moves[active]
        trials, values = _try(
            region, score, places[active, None] + offsets, rows[active], scale[active]
        )
        tried += int(np.isfinite(values).sum())
        best = values.argmin(axis=1)
        value, place = values[np.arange(len(active)), best], trials[np.arange(len(active)), best]
        better = value < scores[active]
        move = (place - places[active]) * better[:, None]
        far = np.abs(move / _FIRST_STEP).max(axis=1) > 0.75 * scale[active]
        gainful = value < scores[active] * (1 - 1e-3)
        scale[active] *= np.where(far & gainful, 1.0, _SHRINK)
        places[active] += move
        moves[active] = move + 0.5 * moves[active]
        scores[active] = np.minimum(value, scores[active])
    on_edge = (places[:, 0] < 0.05) | (places[:, 1] > len(region.entries.grid) - 1.05)
    circles = _Family(region, places).circles(places[:, 2], np.arange(len(places)))
    return Found(circles, on_edge, tried)


class _Family:
    """The arcs on each pair of ends. A depth is 0 on the shallowest, and `deepest` is at most 1."""

    def __init__(self, region: Region, places: Array) -> None:
        exits = _distance(region.exits, places[:, 0])
        self.chords = region.chords(exits, _distance(region.entries, places[:, 1]))
        self.least, most = region.limits(self.chords)
        # Where there is little room, a share of it would say nothing about the next pair of ends.
        self.unit = np.maximum(most - self.least, _LEAST_UNIT)
        self.deepest = (most - self.least) / self.unit
        angles = region.kinks(self.chords)
        kinks = (angles - self.least[:, None]) / self.unit[:, None]
        # From the shallowest arc to each kink; one that no arc grazes counts as just passed.
        self.gaps = np.where(angles > 0, kinks, -0.05)
        self.kinks = np.where((kinks > 0) & (kinks < self.deepest[:, None]), kinks, np.inf)

    def circles(self, depths: Array, chosen: Indices) -> Circles:
        return self.chords.circles(self.least[chosen] + depths * self.unit[chosen], chosen)


def _grid_hollows(
    region: Region, score: Score, twins: Indices, starts: int
) -> tuple[Array, Indices, Array, int]:
    exits, entries = _with_marks(region.exits), _with_marks(region.entries)
    ends = np.stack(np.meshgrid(exits, entries, indexing="ij"), axis=2).reshape(-1, 2)
    family = _Family(region, ends)
    deepest = family.deepest[:, None]
    # A weak layer draws a circle some way into it, past the kink at its top.
    depths = np.concatenate(
        (_DEPTHS + 0 * deepest, deepest, family.kinks, family.kinks + _INTO_LAYER), axis=1
    )
    chord, slot = np.nonzero((depths >= 0) & (depths <= deepest))
    circles = family.circles(depths[chord, slot], chord)
    values = np.full((len(twins), *depths.shape), np.inf)
    every_row = np.arange(len(twins))[:, None] + np.zeros(len(circles), dtype=np.intp)
    values[:, chord, slot] = _usable(score(circles, every_row))

    # A hollow is no higher than its four neighbours of the same kind of depth.
    grid = values.reshape(len(twins), len(exits), len(entries), -1)
    hollow = np.isfinite(grid)
    hollow[:, 1:] &= grid[:, 1:] <= grid[:, :-1]
    hollow[:, :-1] &= grid[:, :-1] <= grid[:, 1:]
    hollow[:, :, 1:] &= grid[:, :, 1:] <= grid[:, :, :-1]
    hollow[:, :, :-1] &= grid[:, :, :-1] <= grid[:, :, 1:]
    rows, chord, slot = np.nonzero(hollow.reshape(values.shape))
    scores, places = values[rows, chord, slot], np.column_stack((ends[chord], depths[chord, slot]))
    tried, pinched = every_row.size, _pinched(ends, family.gaps, len(exits))
    if len(pinched):
        labels = np.arange(len(twins))
        trials = np.repeat(pinched[None], len(twins), axis=0)
        trials, found = _try(region, score, trials, labels, np.full(len(twins), 0.2))
        best, tried = found.argmin(axis=1), tried + found.size
        places = np.concatenate((places, trials[labels, best]))
        rows, scores = np.concatenate((rows, labels)), np.concatenate((scores, found[labels, best]))
    chosen = _distinct(places, twins[rows], scores, starts)
    return places[chosen], rows[chosen], scores[chosen], tried


def _pinched(ends: Array, gaps: Array, exit_count: int) -> Array:
    """The places where the shallowest arc also grazes a kink: valleys too narrow for the grid."""
    stride = len(ends) // exit_count
    before, kink = np.nonzero(gaps[:-stride] * gaps[stride:] < 0)
    near, far = gaps[before, kink], gaps[before + stride, kink]
    places = ends[before] + (near / (near - far))[:, None] * (ends[before + stride] - ends[before])
    return np.column_stack((places, np.zeros(len(places))))


def _distinct(places: Array, rows: Indices, scores: Array, starts: int) -> Indices:
    """The lowest hollows of each row, passing over those that a lower one's descent will reach."""
    chosen: list[int] = []
    for row in np.unique(rows):
        left = np.where(rows == row, scores, np.inf)
        for _ in range(starts):
            best = int(left.argmin())
            if np.isinf(left[best]):
                break
            chosen.append(best)
            left[(np.abs(places - places[best]) <= _SAME_HOLLOW).all(axis=1)] = np.inf
    return np.array(chosen, dtype=np.intp)


def _try(
    region: Region, score: Score, trials: Array, rows: Indices, scale: Array
) -> tuple[Array, Array]:
    """Scores of starts × trials. Some trials are first moved onto a kink that is within reach."""
    shape, reach = trials.shape[:2], np.repeat(0.6 * scale, trials.shape[1])
    places, index = trials.reshape(-1, 3), np.arange(trials.shape[0] * trials.shape[1])
    for axis, stations in enumerate((region.exits, region.entries)):
        places[:, axis] = np.minimum(np.maximum(places[:, axis], 0.0), len(stations.grid) - 1)
        if len(stations.marks):
            marks = _place(stations, stations.marks) + np.zeros((len(places), 1))
            places[:, axis] = _snapped(places[:, axis], marks, reach * (index % 3 == axis))
    if len(region.enclosed):
        ends = _distance(region.exits, places[:, 0]), _distance(region.entries, places[:, 1])
        places[:, 0] = np.minimum(places[:, 0], _place(region.exits, region.last_exits(*ends)))
    family = _Family(region, places)
    kinks = np.column_stack((0 * reach, family.deepest, family.kinks))
    depths = _snapped(places[:, 2], kinks, 0.5 * reach * (index % 2))
    places[:, 2] = np.maximum(np.minimum(depths, family.deepest), 0.0)
    possible = np.flatnonzero(family.deepest >= 0)
    circles = family.circles(places[possible, 2], possible)
    values = np.full(len(places), np.inf)
    values[possible] = _usable(score(circles, np.repeat(rows, shape[1])[None, possible]))[0]
    return places.reshape(*shape, 3), values.reshape(shape)


def _snapped(values: Array, targets: Array, reach: Array) -> Array:
    gaps = np.abs(targets - values[:, None])
    index, nearest = np.arange(len(values)), gaps.argmin(axis=1)
    return np.where(gaps[index, nearest] < reach, targets[index, nearest], values)


def _repeats(places: Array, rows: Indices, scores: Array) -> Array:
    """The descents that have run into a better one."""
    near = (np.abs(places[:, None] - places) < 0.25 * _FIRST_STEP).all(axis=2)
    rank = np.argsort(np.argsort(scores, kind="stable"))
    return np.asarray((near & (rows[:, None] == rows) & (rank[:, None] > rank)).any(axis=1))


@cache
def _pattern(turn: int) -> Array:
    """Offsets spread evenly through a cube, new in each round, so no direction is always missed.

    They follow Roberts's additive sequence. Some keep a coordinate, to slide along a kink or limit.
    """
    index = np.arange(_TRIALS)
    strides = 1.2207440846 ** -np.arange(1.0, 4.0)
    offsets = 2 * ((0.5 + (index[:, None] + 1 + turn * len(index)) * strides) % 1) - 1
    offsets[index % 5 < 2, 2] = 0.0
    offsets[index % 7 == 2, 0] = 0.0
    offsets[index % 7 == 5, 1] = 0.0
    return np.asarray(offsets)


def _usable(scores: Array) -> Array:
    """A circle that does not converge is never the answer."""
    return np.where(np.isnan(scores), np.inf, scores)


def _with_marks(stations: Stations) -> Array:
    places = np.concatenate((np.arange(len(stations.grid)), _place(stations, stations.marks)))
    places.sort()
    return np.asarray(places[np.diff(places, prepend=-1.0) > 1e-6])


def _distance(stations: Stations, places: Array) -> Array:
    return np.asarray(np.interp(places, np.arange(len(stations.grid)), stations.grid))


def _place(stations: Stations, distances: Array) -> Array:
    return np.asarray(np.interp(distances, stations.grid, np.arange(len(stations.grid))))
