"""The combinations of a wall's actions, generated from a code's factor sets."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from freecad_retwall.analysis.core.rows import Rows
from freecad_retwall.codes.factor_sets import FLOTATION, OVERTURNING, FactorSet
from freecad_retwall.codes.rules import Psi
from freecad_retwall.mechanics.arrays import Indices, Mask
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say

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
        """Whether the heel is checked both with its weight and without."""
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
    """The factor on each action, and the state of the ground."""

    factor_set: FactorSet
    purposes: tuple[str, ...] = ()  # none for an unfactored twin
    thrust: float = 1.0
    water: float = 1.0
    wall: float = 1.0
    fill: float = 1.0
    loads: Shares  # each load's whole factor, ψ included
    on_heel: Shares  # the same for the part of it that the heel carries
    kh: float = 0.0
    kv: float = 0.0
    undrained: bool = False
    pervious: bool | None = None
    unfactored: "Combination | None" = None


class Combinations(Rows[Combination]):
    """A wall's combinations, with the factor on each action as an array."""

    def __init__(
        self, rows: tuple[Combination, ...], slots: tuple[LoadSlot, ...], count: int = 0
    ) -> None:
        super().__init__(rows, count)
        self.slots = slots
        self.thrust, self.water, self.wall, self.fill, self.kh, self.kv = (
            self.column([getattr(row, key) for row in rows])
            for key in ("thrust", "water", "wall", "fill", "kh", "kv")
        )
        self.loads = self.column([row.loads for row in rows])  # (rows, loads)
        self.on_heel = self.column([row.on_heel for row in rows])
        self.pervious: Mask = self.column([bool(row.pervious) for row in rows]) > 0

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

    def _particulars(self, row: Combination) -> Iterator[str]:
        factors = row.factor_set
        if len(set(factors.on("earth"))) > 1:
            yield say("thrust ×{factor:.3g}", factor=row.thrust)
        if len(set(factors.on("structure"))) > 1:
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


@lru_cache(maxsize=32)
def combinations_of(choices: Choices) -> Combinations:
    """Every different combination, set by set, with any unfactored twins last."""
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
    still: list[tuple[tuple[str, ...], float, float, bool | None]] = [(purposes, 0.0, 0.0, None)]
    events = list(_earthquakes(purposes, choices)) if factors.situation == "seismic" else still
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
    """Thrusts come from one source and weights from another, so each harms or helps as a whole."""
    thrusts, weights = ((1,), (0,)) if factors.purposes == FLOTATION else ((1, 0), (0, 1))
    slots = choices.loads
    with_twin = choices.unfactored_geometry and factors.situation == "static"
    with_twin = with_twin and "bearing" in factors.purposes
    variables = list(_variable_shares(factors, choices))
    pushes = dict.fromkeys((factors.on("earth")[n], factors.on("water")[n]) for n in thrusts)
    for (thrust, water), heavy in product(pushes, weights):
        wall, fill, other = (
            factors.on(of)[heavy] for of in ("structure", "fill", "non-structural")
        )
        options = [_factor_options(slot, factors, thrust) for slot in slots]
        if math.prod(map(len, options)) * len(variables) > MOST_COMBINATIONS:
            raise _too_many(choices)
        for partial, shares, loaded in product(product(*options), variables, (False, True)):
            twin = None
            if with_twin:
                bare_heel = _on_heel((1.0,) * len(slots), shares, loaded, choices, 1.0, 1.0)
                twin = Combination(factor_set=factors, loads=shares, on_heel=bare_heel)
            yield Combination(
                factor_set=factors,
                thrust=thrust,
                water=water,
                wall=wall,
                fill=fill,
                loads=tuple(factor * share for factor, share in zip(partial, shares, strict=True)),
                on_heel=_on_heel(partial, shares, loaded, choices, fill, other),
                unfactored=twin,
            )


def _factor_options(slot: LoadSlot, factors: FactorSet, thrust: float) -> tuple[float, ...]:
    """A variable load's absence is in its share. A permanent one on the fill goes with the fill."""
    if slot.nature == "permanent" and slot.on_fill:
        return (thrust,)
    least, most = factors.on(category_of(slot.nature, slot.on_fill))
    options = {"variable": (most,), "seismic": (most, least)}.get(slot.nature, (least, most))
    return tuple(dict.fromkeys(options))


def category_of(nature: str, on_fill: bool) -> str:
    """The category of action whose factors a load takes."""
    return "surcharge" if nature == "variable" and on_fill else nature


def _variable_shares(factors: FactorSet, choices: Choices) -> Iterator[Shares]:
    """ψ for each load: every variable one absent, leading and accompanying."""
    variable = {i: slot.psi for i, slot in enumerate(choices.loads) if slot.nature == "variable"}
    if 2 ** len(variable) > MOST_COMBINATIONS:
        raise _too_many(choices)
    found: dict[Shares, None] = {}
    for present in product((False, True), repeat=len(variable)):
        acting = [index for index, is_there in zip(variable, present, strict=True) if is_there]
        for leader in acting or [-1]:
            shares = [0.0 if index in variable else 1.0 for index in range(len(choices.loads))]
            for index in acting:
                shares[index] = factors.share(variable[index], index == leader)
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
