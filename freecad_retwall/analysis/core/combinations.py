"""The combinations of a wall's actions, generated from a code's factor sets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from freecad_retwall.codes.factor_sets import FLOTATION, OVERTURNING, FactorSet
from freecad_retwall.codes.rules import Psi
from freecad_retwall.mechanics.arrays import Array, Indices, Mask
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import joined, say

MOST_COMBINATIONS = 6000
Shares = tuple[float, ...]


@dataclass(frozen=True)
class LoadSlot:
    """What the combinations need to know of a load."""

    key: str
    label: str
    nature: str
    psi: Psi = (1.0, 1.0, 1.0)
    on_fill: bool = False
    on_heel: bool = False
    is_local: bool = False  # it may drive a wedge that takes its weight off the heel

    @property
    def may_leave_heel(self) -> bool:
        return self.on_heel and (self.is_local or self.nature == "variable")


@dataclass(frozen=True, kw_only=True)
class Choices:
    """Everything that varies from one combination to the next."""

    sets: tuple[FactorSet, ...]
    loads: tuple[LoadSlot, ...]
    shaking: tuple[float, float] | None  # kh and kv
    overturning_shaking: tuple[float, float] | None
    undrained: tuple[bool, ...]
    pervious: tuple[bool | None, ...]  # None where no fill is under water
    surcharge_on_heel: str
    has_uplift: bool
    unfactored_geometry: bool


@dataclass(frozen=True, kw_only=True)
class Combination:
    factor_set: FactorSet
    purposes: tuple[str, ...]
    thrust: float = 1.0
    wall: float = 1.0
    fill: float = 1.0
    loads: Shares  # each load's whole factor, ψ included
    on_heel: Shares  # the same for the part of it that the heel carries
    kh: float = 0.0
    kv: float = 0.0
    undrained: bool = False
    pervious: bool | None = None
    unfactored: "Combination | None" = None


class Combinations:
    """The combinations as arrays, one row each. `count` repeats a single one, for sampling."""

    def __init__(
        self, rows: tuple[Combination, ...], slots: tuple[LoadSlot, ...], count: int = 0
    ) -> None:
        self.rows, self.slots = rows, slots
        self._index = np.zeros(count, dtype=np.intp) if count else np.arange(len(rows))
        self._remembered: dict[str, Array] = {}
        self.thrust, self.wall, self.fill, self.kh, self.kv = (
            self._column([getattr(row, key) for row in rows])
            for key in ("thrust", "wall", "fill", "kh", "kv")
        )
        self.loads = self._column([row.loads for row in rows])  # (rows, loads)
        self.on_heel = self._column([row.on_heel for row in rows])
        self.undrained: Mask = self._column([row.undrained for row in rows]) > 0
        self.pervious: Mask = self._column([bool(row.pervious) for row in rows]) > 0
        self.seismic = self.situation("seismic")

    def __len__(self) -> int:
        return len(self._index)

    def set_of(self, row: int) -> FactorSet:
        return self.rows[int(self._index[row])].factor_set

    def purposes_of(self, row: int) -> tuple[str, ...]:
        return self.rows[int(self._index[row])].purposes

    def factor(self, key: str) -> Array:
        if key not in self._remembered:
            self._remembered[key] = self._column([getattr(r.factor_set, key) for r in self.rows])
        return self._remembered[key]

    def of(self, purpose: str) -> Mask:
        key = f"for {purpose}"
        if key not in self._remembered:
            self._remembered[key] = self._column([purpose in row.purposes for row in self.rows])
        return self._remembered[key] > 0

    def situation(self, name: str) -> Mask:
        if name not in self._remembered:
            marks = [row.factor_set.situation == name for row in self.rows]
            self._remembered[name] = self._column(marks)
        return self._remembered[name] > 0

    @cached_property
    def unfactored(self) -> Indices:
        """For each row, the one that gives its eccentricity and inclination."""
        places = {row: place for place, row in enumerate(self.rows)}
        return np.array([places[row.unfactored or row] for row in self.rows])

    @cached_property
    def ground_states(self) -> tuple[Indices, Indices]:
        """One row for each different earth pressure, and each row's place among those."""
        if len(self) != len(self.rows):
            return np.arange(len(self)), np.arange(len(self))
        on_fill = [slot.on_fill for slot in self.slots]
        strength = [self.factor(key) for key in ("friction", "cohesion", "undrained")]
        state = [self.undrained, self.pervious, self.seismic, self.kh, self.kv]
        keys = np.column_stack([*strength, *state, self.loads[:, on_fill] / self.thrust[:, None]])
        _, first, places = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        return first, places.ravel()

    def name(self, row: int) -> str:
        """Unique by its number, and telling what sets it apart."""
        entry = self.rows[int(self._index[row])]
        title = say(entry.factor_set.name) if entry.purposes else say("unfactored")
        parts = list(self._particulars(entry))
        if not parts:
            return say("C{number} {title}", number=row + 1, title=title)
        return say("C{number} {title}: {parts}", number=row + 1, title=title, parts=joined(parts))

    def _particulars(self, row: Combination) -> Iterator[str]:
        factors = row.factor_set
        if factors.thrust_favourable != factors.thrust_unfavourable:
            yield say("thrust ×{factor:.3g}", factor=row.thrust)
        if factors.wall_favourable != factors.wall_unfavourable:
            yield say("weights ×{factor:.3g}", factor=row.wall)
        if row.kv:
            yield say("kv down") if row.kv > 0 else say("kv up")
        if row.kh and row.purposes == OVERTURNING:
            yield say("overturning")
        for slot, factor in zip(self.slots, row.loads, strict=True):
            if factor != (0 if slot.nature in ("variable", "seismic") else 1):
                yield say("{load} ×{factor:.3g}", load=slot.label, factor=factor)
        if any(f and s.may_leave_heel for s, f in zip(self.slots, row.on_heel, strict=True)):
            yield say("heel loaded")
        if row.undrained:
            yield say("undrained")
        if row.pervious is not None:
            yield say("pervious") if row.pervious else say("impervious")

    def _column(self, values: object) -> Array:
        column = np.array(values, dtype=float)[self._index]
        column.flags.writeable = False  # the table is shared between walls
        return column


@lru_cache(maxsize=32)
def combinations_of(choices: Choices) -> Combinations:
    rows: dict[Combination, None] = {}
    for factor_set in choices.sets:
        for row in _of_set(factor_set, choices):
            rows[row] = None
            if len(rows) > MOST_COMBINATIONS:
                raise _too_many(choices)
    twins = {row.unfactored: None for row in rows if row.unfactored}
    return Combinations(tuple(rows | twins), choices.loads)


def _too_many(choices: Choices) -> InputError:
    on_fill = sum(slot.on_fill for slot in choices.loads) > len(choices.loads) / 2
    return InputError(
        "surcharge" if on_fill else "deck.load",
        say(
            "{count} separate loads give more than {most} combinations. "
            "Merge those that always act together.",
            count=len(choices.loads),
            most=MOST_COMBINATIONS,
        ),
    )


def _of_set(factors: FactorSet, choices: Choices) -> Iterator[Combination]:
    skipped = {"global_stability"} | (set() if choices.has_uplift else {"flotation"})
    purposes = tuple(purpose for purpose in factors.purposes if purpose not in skipped)
    if not purposes:
        return
    plain: list[tuple[tuple[str, ...], float, float, bool | None]] = [(purposes, 0.0, 0.0, None)]
    events = list(_earthquakes(purposes, choices)) if factors.situation == "seismic" else plain
    for (uses, kh, kv, pervious), undrained in product(events, choices.undrained):
        for row in _patterns(factors, choices):
            row = replace(row, purposes=uses, kh=kh, kv=kv, pervious=pervious, undrained=undrained)
            if row.unfactored:
                row = replace(row, unfactored=replace(row.unfactored, undrained=undrained))
            yield row


def _earthquakes(
    purposes: tuple[str, ...], choices: Choices
) -> Iterator[tuple[tuple[str, ...], float, float, bool | None]]:
    if choices.shaking is None or choices.overturning_shaking is None:
        return
    groups = [(purposes, choices.shaking)]
    if choices.overturning_shaking != choices.shaking and "overturning" in purposes:
        others = tuple(purpose for purpose in purposes if purpose != "overturning")
        groups = [(others, choices.shaking), (OVERTURNING, choices.overturning_shaking)]
    for (uses, (kh, kv)), sign, pervious in product(groups, (1, -1), choices.pervious):
        if uses:
            yield uses, kh, sign * kv + 0.0, pervious


def _patterns(factors: FactorSet, choices: Choices) -> Iterator[Combination]:
    """Thrust and weights each come from one source, so each takes one factor at a time."""
    thrusts = dict.fromkeys((factors.thrust_unfavourable, factors.thrust_favourable))
    heavy_or_light = (False, True)
    if factors.purposes == FLOTATION:
        thrusts, heavy_or_light = {factors.thrust_unfavourable: None}, (False, False)
    slots = choices.loads
    with_twin = choices.unfactored_geometry and factors.situation == "static"
    with_twin = with_twin and "bearing" in factors.purposes
    variables = list(_variable_shares(factors.situation, choices))
    for thrust, heavy in product(thrusts, heavy_or_light):
        wall = factors.wall_unfavourable if heavy else factors.wall_favourable
        fill = factors.fill_unfavourable if heavy else factors.fill_favourable
        options = [_factor_options(slot, factors, thrust) for slot in slots]
        if math.prod(map(len, options)) * len(variables) > MOST_COMBINATIONS:
            raise _too_many(choices)
        for partial, shares, loaded in product(product(*options), variables, (False, True)):
            loads = tuple(factor * share for factor, share in zip(partial, shares, strict=True))
            heel = _on_heel(partial, shares, loaded, choices, fill, _non_structural(factors, heavy))
            twin = None
            if with_twin:
                bare_heel = _on_heel((1.0,) * len(slots), shares, loaded, choices, 1.0, 1.0)
                twin = Combination(factor_set=factors, purposes=(), loads=shares, on_heel=bare_heel)
            yield Combination(
                factor_set=factors,
                purposes=(),
                thrust=thrust,
                wall=wall,
                fill=fill,
                loads=loads,
                on_heel=heel,
                unfactored=twin,
            )


def _non_structural(factors: FactorSet, unfavourable: bool) -> float:
    return (
        factors.non_structural_unfavourable if unfavourable else factors.non_structural_favourable
    )


def _factor_options(slot: LoadSlot, factors: FactorSet, thrust: float) -> tuple[float, ...]:
    match slot.nature:
        case "variable":
            return (factors.surcharge if slot.on_fill else factors.variable,)
        case "seismic":
            return (1.0, -1.0) if factors.situation == "seismic" else (0.0,)
        case "non-structural":
            pair = (_non_structural(factors, False), _non_structural(factors, True))
        case _ if slot.on_fill:
            return (thrust,)
        case _:
            pair = (factors.permanent_favourable, factors.permanent_unfavourable)
    return tuple(dict.fromkeys(pair))


def _variable_shares(situation: str, choices: Choices) -> Iterator[Shares]:
    """ψ for each load: every variable one absent, leading and accompanying (NTC 2.5.3)."""
    variable = {i: slot.psi for i, slot in enumerate(choices.loads) if slot.nature == "variable"}
    if 2 ** len(variable) > MOST_COMBINATIONS:
        raise _too_many(choices)
    rare = situation in ("static", "characteristic")
    found: dict[Shares, None] = {}
    for present in product((False, True), repeat=len(variable)):
        acting = [index for index, is_there in zip(variable, present, strict=True) if is_there]
        for leader in acting or [-1]:
            shares = [0.0 if index in variable else 1.0 for index in range(len(choices.loads))]
            for index in acting:
                combination, frequent, lasting = variable[index]
                if rare:
                    shares[index] = 1.0 if index == leader else combination
                else:
                    leads = index == leader and situation == "frequent"
                    shares[index] = frequent if leads else lasting
            found[tuple(shares)] = None
    yield from found


def _on_heel(
    partial: Shares, shares: Shares, loaded: bool, choices: Choices, fill: float, other: float
) -> Shares:
    """A load over the heel is a weight: where it helps, it never takes its unfavourable factor."""
    factors = []
    for slot, factor, share in zip(choices.loads, partial, shares, strict=True):
        idle = not slot.on_heel or choices.surcharge_on_heel == "ignored"
        if idle or (slot.is_local and not loaded):
            factors.append(0.0)
        elif slot.nature != "variable":
            factors.append(fill if slot.nature == "permanent" else other)
        elif loaded:
            factors.append(factor * share)
        else:
            factors.append(min(factor, 1.0) * share * (choices.surcharge_on_heel == "counted"))
    return tuple(factors)
