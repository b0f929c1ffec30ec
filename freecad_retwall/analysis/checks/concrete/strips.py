"""The members of a wall as one-metre strips, with the actions at each section that is checked."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from freecad_retwall.analysis.actions.members.member_actions import member_actions
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.mechanics.arrays import Array, Mask
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall

ULTIMATE = "ultimate"  # the combinations for strength: unfactored under allowable stresses
SERVICE = ("characteristic", "frequent", "quasi-permanent")
BESIDE = 1e-4  # m; a section stands this far to each side of a concentrated load
MEMBERS = {
    "stem": say("Stem"),
    "backwall": say("Backwall"),
    "toe": say("Toe"),
    "heel": say("Heel"),
    "key": say("Key"),
}
_DIVISIONS = {"stem": 20, "backwall": 8, "toe": 6, "heel": 8, "key": 8}

Rows = NDArray[np.intp]
Level = TypeVar("Level", float, Array)


@dataclass(frozen=True)
class Effects:
    """Combinations × sections. Axial force is positive in compression."""

    rows: Rows  # among the wall's combinations
    normal: Array
    shear: Array
    moment: Array


@dataclass(frozen=True)
class Strip:
    """One member, from its root to its free end."""

    member: str
    positions: Array  # levels, or x in the toe and the heel
    run: Array  # from the root
    thickness: Array
    listed: Mask  # the sections that the tables show
    effects: Mapping[str, Effects]  # ULTIMATE, and each of SERVICE that the code has


@dataclass(frozen=True)
class PileLoad:
    """One pile of a row, in the combinations for strength. Only the axial force has a sign."""

    rows: Rows
    axial: Array
    shear: Array
    head_moment: Array
    moment: Array


def _rows_by_state(loading: Loading) -> dict[str, Rows]:
    combinations = loading.combinations
    masks = {ULTIMATE: combinations.of("structure")}
    masks |= {name: combinations.of("service") & combinations.situation(name) for name in SERVICE}
    return {state: np.flatnonzero(mask) for state, mask in masks.items() if mask.any()}


def strips_of(loading: Loading, more: Mapping[str, Iterable[float]]) -> dict[str, Strip]:
    """`more` has further sections to check, by member, as distances from its root."""
    wall, states = loading.wall, _rows_by_state(loading)
    strips = {}
    for member, (root, end) in _extents(wall).items():
        length, sense = abs(end - root), math.copysign(1.0, end - root)
        special = [sense * (position - root) for position in _special(wall, member)]
        listed = _tidied([*np.arange(0, length, wall.reinforcement.step), length, *special], length)
        hidden = more.get(member, ())
        even = [length * index / _DIVISIONS[member] for index in range(_DIVISIONS[member])]
        runs = sorted(listed | _tidied([*even, *hidden], length))
        run = np.array(runs)
        # The joint under a backwall is two sections: one just over the seat, one just under it.
        inside = np.clip(run, BESIDE if member == "backwall" else 0.0, length - BESIDE)
        actions = member_actions(loading, member.replace("backwall", "stem"), root + sense * inside)
        effects = {
            state: Effects(rows, actions.normal[rows], actions.shear[rows], actions.moment[rows])
            for state, rows in states.items()
        }
        positions = root + sense * run
        shown = np.array([value in listed for value in runs])
        thickness = _thickness(wall, member, positions)
        strips[member] = Strip(member, positions, run, thickness, shown, effects)
    if any(_between_key_and_stem(wall, strip).any() for strip in strips.values()):
        return {member: _with_key(wall, strip, strips["key"]) for member, strip in strips.items()}
    return strips


def _key_faces(wall: Wall) -> dict[str, float]:
    """By slab, the x of the key's face that looks toward the stem."""
    key = Section(wall).key
    return {"heel": key[0][0], "toe": key[1][0]} if key else {}


def _between_key_and_stem(wall: Wall, strip: Strip) -> Mask:
    if not wall.key or strip.member not in ("toe", "heel"):
        return np.zeros(strip.run.shape, dtype=bool)
    sense = 1 if strip.member == "heel" else -1
    return sense * (_key_faces(wall)[strip.member] - strip.positions) >= -BESIDE


def _with_key(wall: Wall, strip: Strip, key: Strip) -> Strip:
    """Each combination twice: with the base's shear left to friction, and with the key's share.

    The soil's push on the key reaches the stem through the slab. It pulls a heel and bends it
    upward, and it bends a toe downward.
    """
    carries, effects = _between_key_and_stem(wall, strip), {}
    for state, own in strip.effects.items():
        push, moment = key.effects[state].shear[:, :1], key.effects[state].moment[:, :1]
        effects[state] = Effects(
            np.tile(own.rows, 2),
            np.vstack((own.normal, own.normal - carries * push * (strip.member == "heel"))),
            np.vstack((own.shear, own.shear)),
            np.vstack((own.moment, own.moment - carries * (moment + push * strip.thickness / 2))),
        )
    return replace(strip, effects=effects)


def stem_thickness(wall: Wall, level: Level) -> Level:
    stem = wall.stem
    taper = (stem.foot_thickness - stem.top_thickness) / stem.height
    return stem.top_thickness + taper * (wall.stem_top - level)


def _tidied(runs: Iterable[float], length: float) -> set[float]:
    return {round(float(run), 6) for run in runs if 0 <= run <= length}


def _extents(wall: Wall) -> dict[str, tuple[float, float]]:
    """The position of each member's root and of its free end."""
    extents = {"stem": (wall.stem_foot, wall.stem_top)}
    if wall.backwall:
        extents["backwall"] = (wall.stem_top, wall.top)
    if wall.toe > 10 * BESIDE:
        extents["toe"] = (wall.toe, 0.0)
    if wall.heel > 10 * BESIDE:
        extents["heel"] = (wall.width - wall.heel, wall.width)
    if key := Section(wall).key:
        extents["key"] = (key[3][1], key[0][1])
    return extents


def _special(wall: Wall, member: str) -> list[float]:
    """Where a concentrated load or the key makes a jump or a peak."""
    loads: list[float] = []
    if member == "stem":
        loads = [anchor.level for anchor in wall.anchor]
    elif member in ("toe", "heel") and wall.piles:
        loads = [row.offset for row in wall.piles.row]
    beside = [position + side * BESIDE for position in loads for side in (-1, 1)]
    return beside + [x for slab, x in _key_faces(wall).items() if slab == member]


def _thickness(wall: Wall, member: str, positions: Array) -> Array:
    if member == "stem":
        return np.asarray(stem_thickness(wall, positions))
    if member == "backwall" and wall.backwall:
        return np.full_like(positions, wall.backwall.thickness)
    if member == "key" and wall.key:
        return np.full_like(positions, wall.key.width)
    return np.asarray(wall.stem_foot - wall.underside(1.0) * positions)
