"""A wall's loads other than weights and thrusts, as one list of characteristic values."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from freecad_retwall.analysis.core.load_case import ForceKind
from freecad_retwall.codes.rules import Psi
from freecad_retwall.model.language import say
from freecad_retwall.model.loads import PointLoad
from freecad_retwall.structures.assembly import RetainingAssembly

Strip = tuple[float, float, float]  # from x, to x (which may be infinite), kPa
LineLoad = tuple[float, float]  # x, kN/m
_WHOLE = (1.0, 1.0, 1.0)


@dataclass(frozen=True, kw_only=True)
class AppliedLoad:
    """It lies either on the fill, as strips and lines, or on the structure at one point."""

    key: str = ""
    label: str = ""
    nature: str  # permanent, non-structural, variable or seismic
    psi: Psi = _WHOLE
    strips: tuple[Strip, ...] = ()
    lines: tuple[LineLoad, ...] = ()
    x: float = 0.0
    z: float = 0.0
    vertical: float = 0.0  # downward
    horizontal: float = 0.0  # away from the fill
    moment: float = 0.0  # overturning
    has_mass: bool = False
    path: str = ""  # of the one input that gives its size, where there is one
    on_sides: bool = False  # it is the ground line's own surcharge
    member: str = ""  # the upright that it stands on
    symbol: str = ""
    kind: ForceKind = "load"

    @property
    def on_fill(self) -> bool:
        """Whether it lies on the fill."""
        return bool(self.strips or self.lines)

    def part(self, low: float, high: float) -> "AppliedLoad":
        """What lies on the fill from low to just before high."""
        cut = ((max(start, low), min(end, high), pressure) for start, end, pressure in self.strips)
        lines = tuple(line for line in self.lines if low <= line[0] < high)
        return replace(self, strips=tuple(s for s in cut if s[1] > s[0]), lines=lines)

    def between(self, low: float, high: float) -> list[tuple[float, float]]:
        """The x and the size of each part that lies on the fill from low to just before high."""
        own = self.part(low, high)
        return [*own.lines, *(((near + far) / 2, q * (far - near)) for near, far, q in own.strips)]


def loads_on(assembly: RetainingAssembly, side_by_side: bool = False) -> tuple[AppliedLoad, ...]:
    """`side_by_side` keeps the load on each side of the ground apart, to sample it."""
    loads = [
        *_on_ground_sides(assembly, side_by_side),
        *_surcharges(assembly),
        *_on_structure(assembly),
    ]
    return tuple(
        load for load in loads if load.on_fill or load.vertical or load.horizontal or load.moment
    )


def _on_ground_sides(assembly: RetainingAssembly, apart: bool) -> list[AppliedLoad]:
    """Sides with the same ψ factors are one load, so that splitting a side changes nothing."""
    groups: dict[tuple[Psi, str], list[Strip]] = {}
    start, code = assembly.boundary.back_edge, assembly.code
    for place, side in enumerate(assembly.model.ground, 1):
        if side.surcharge:
            strip = (start, start + side.length, side.surcharge)
            path = f"ground[{place}].surcharge" if apart else ""
            groups.setdefault((code.psi(side), path), []).append(strip)
        start += side.length
    return [
        AppliedLoad(
            key=f"ground_{number}",
            label=say("ground load {number}", number=number) if number > 1 else say("ground load"),
            nature="variable",
            psi=psi,
            strips=tuple(strips),
            path=path,
            on_sides=True,
        )
        for number, ((psi, path), strips) in enumerate(groups.items(), 1)
    ]


def _surcharges(assembly: RetainingAssembly) -> list[AppliedLoad]:
    loads = []
    for number, load in enumerate(assembly.model.surcharge, 1):
        start = assembly.boundary.back_edge + load.distance
        end = start + (load.width or math.inf)
        loads.append(
            AppliedLoad(
                key=f"surcharge_{number}",
                label=load.name or say("surcharge {number}", number=number),
                nature=load.nature,
                psi=assembly.code.psi(load),
                strips=((start, end, load.pressure),) if load.pressure else (),
                lines=((start, load.force),) if load.force else (),
                path=f"surcharge[{number}].{'force' if load.force else 'pressure'}",
            )
        )
    return loads


def _on_structure(assembly: RetainingAssembly) -> Iterator[AppliedLoad]:
    def placed(load: PointLoad, key: str, label: str, symbol: str, at: AppliedLoad) -> AppliedLoad:
        return replace(
            at,
            key=key,
            label=load.name or label,
            symbol=symbol,
            nature=load.nature,
            psi=assembly.code.psi(load),
            z=at.z + load.height,
            vertical=load.vertical,
            horizontal=load.horizontal,
            moment=load.moment,
        )

    def on_seat(name: str, offset: float | None) -> AppliedLoad:
        seat = assembly.seats[name]
        x = seat.front + (seat.width / 2 if offset is None else offset)
        return AppliedLoad(nature="permanent", x=x, z=seat.level, member=seat.member)

    for number, load in enumerate(assembly.model.top_load, 1):
        at = replace(on_seat("top", load.offset), has_mass=load.vertical > 0)
        label = say("top load {number}", number=number)
        yield placed(load, f"top_load_{number}", label, f"P{number}", at)
    if deck := assembly.model.deck:
        at = replace(on_seat("deck", deck.offset), kind="deck")
        weight, push = say("deck weight"), say("deck force")
        yield replace(at, key="deck_vertical", label=weight, symbol="Dv", vertical=deck.vertical)
        braking = replace(at, nature="variable", horizontal=deck.horizontal)
        yield replace(braking, key="deck_horizontal", label=push, symbol="Dh")
        for number, further in enumerate(deck.load, 1):
            label = say("deck load {number}", number=number)
            whole = placed(further, f"deck_load_{number}", label, f"D{number}", at)
            yield from _both_ways(whole) if further.nature == "seismic" else [whole]


def _both_ways(load: AppliedLoad) -> list[AppliedLoad]:
    """A seismic load's parts reverse independently. A factor of +1 pushes outward, or lifts."""
    sign = math.copysign(1.0, load.horizontal or load.moment)
    sideways = replace(
        load, vertical=0.0, horizontal=sign * load.horizontal, moment=sign * load.moment
    )
    lifting = replace(
        load,
        key=f"{load.key}v",
        symbol=f"{load.symbol}v",
        label=say("{load}, upward", load=load.label),
        vertical=-abs(load.vertical),
        horizontal=0.0,
        moment=0.0,
    )
    return [sideways, lifting]
