"""Which soils are undrained, in each state of the ground that is checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, product

from freecad_retwall.model.language import joined, say
from freecad_retwall.model.soil import BackfillLayer, Soil

# Of the fill's clays, and of the ground's, so many drain apart. The rest go with the last.
_MOST_APART = 3
Clay = tuple[bool, float | None, float | None]  # whether it is fill, φ′ and cu


@dataclass(frozen=True)
class Drainage:
    """One state. Layers of the same φ′ and cu are one clay, so splitting one changes nothing."""

    undrained: frozenset[Clay] = frozenset()
    name: str = ""  # empty where all is drained

    def is_undrained(self, soil: Soil) -> bool:
        """Whether a soil has its cu. With no φ′ it always has."""
        return soil.friction_angle is None or _clay(soil) in self.undrained

    @property
    def of_fill(self) -> frozenset[Clay]:
        """The part of it that the thrust depends on."""
        return frozenset(clay for clay in self.undrained if clay[0])


DRAINED = Drainage()


def drainage_states(soils: Sequence[Soil]) -> tuple[Drainage, ...]:
    """Each soil that has both strengths drained and undrained, whatever the others are."""
    clays = {_clay(soil): soil for soil in soils if soil.undrained_strength}
    always = [clay for clay, soil in clays.items() if soil.friction_angle is None]
    groups = []
    for is_fill in (False, True):
        own = [clay for clay in clays if clay[0] == is_fill and clay not in always]
        groups += [*([clay] for clay in own[: _MOST_APART - 1]), own[_MOST_APART - 1 :]]
    groups = [group for group in groups if group]
    chosen = (compress(groups, picks) for picks in product((False, True), repeat=len(groups)))
    states = (frozenset(always).union(*some) for some in chosen)
    return tuple(Drainage(state, _name(state, soils)) for state in states)


def _clay(soil: Soil) -> Clay:
    return isinstance(soil, BackfillLayer), soil.friction_angle, soil.undrained_strength


def _name(state: frozenset[Clay], soils: Sequence[Soil]) -> str:
    if state == {_clay(soil) for soil in soils if soil.undrained_strength}:
        return say("undrained") if state else ""
    names = []
    for is_fill in (True, False):
        own = [soil for soil in soils if isinstance(soil, BackfillLayer) == is_fill]
        numbers = [number for number, soil in enumerate(own, 1) if _clay(soil) in state]
        if len(numbers) < sum(bool(soil.undrained_strength) for soil in own):
            template = "fill layer {number} undrained" if is_fill else "layer {number} undrained"
            names += [say(template, number=number) for number in numbers]
        elif numbers:
            names.append(say("fill undrained") if is_fill else say("ground undrained"))
    return joined(names)
