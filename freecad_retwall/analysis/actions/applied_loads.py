"""A wall's loads other than weights and thrusts, as one list of characteristic values."""

import math
from dataclasses import dataclass, replace

from freecad_retwall.codes.rules import DesignCode, Psi
from freecad_retwall.model.language import say
from freecad_retwall.model.loads import PointLoad
from freecad_retwall.model.wall import Wall

Strip = tuple[float, float, float]  # from x, to x (which may be infinite), kPa
LineLoad = tuple[float, float]  # x, kN/m
_WHOLE = (1.0, 1.0, 1.0)


@dataclass(frozen=True, kw_only=True)
class AppliedLoad:
    """It lies either on the fill, as strips and lines, or on the structure at one point."""

    key: str
    label: str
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

    @property
    def on_fill(self) -> bool:
        return bool(self.strips or self.lines)

    def between(self, low: float, high: float) -> list[tuple[float, float]]:
        """The x and the size of each part that lies on the fill from low to just before high."""
        parts = [(x, force) for x, force in self.lines if low <= x < high]
        for start, end, pressure in self.strips:
            start, end = max(start, low), min(end, high)
            if end > start:
                parts.append(((start + end) / 2, pressure * (end - start)))
        return parts


def applied_loads(
    wall: Wall, code: DesignCode, side_by_side: bool = False
) -> tuple[AppliedLoad, ...]:
    """`side_by_side` keeps the load on each side of the ground apart, to sample it."""
    loads = [
        *_on_ground_sides(wall, code, side_by_side),
        *_surcharges(wall, code),
        *_on_structure(wall, code),
    ]
    return tuple(
        load for load in loads if load.on_fill or load.vertical or load.horizontal or load.moment
    )


def _on_ground_sides(wall: Wall, code: DesignCode, apart: bool) -> list[AppliedLoad]:
    """Sides with the same ψ factors are one load, so that splitting a side changes nothing."""
    groups: dict[tuple[Psi, str], list[Strip]] = {}
    start = wall.back_edge
    for place, side in enumerate(wall.ground, 1):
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
        )
        for number, ((psi, path), strips) in enumerate(groups.items(), 1)
    ]


def _surcharges(wall: Wall, code: DesignCode) -> list[AppliedLoad]:
    loads = []
    for number, load in enumerate(wall.surcharge, 1):
        start = wall.back_edge + load.distance
        end = start + (load.width or math.inf)
        loads.append(
            AppliedLoad(
                key=f"surcharge_{number}",
                label=load.name or say("surcharge {number}", number=number),
                nature=load.nature,
                psi=code.psi(load),
                strips=((start, end, load.pressure),) if load.pressure else (),
                lines=((start, load.force),) if load.force else (),
                path=f"surcharge[{number}].{'force' if load.force else 'pressure'}",
            )
        )
    return loads


def _on_structure(wall: Wall, code: DesignCode) -> list[AppliedLoad]:
    def placed(load: PointLoad, key: str, label: str, x: float, level: float) -> AppliedLoad:
        return AppliedLoad(
            key=key,
            label=load.name or label,
            nature=load.nature,
            psi=code.psi(load),
            x=x,
            z=level + load.height,
            vertical=load.vertical,
            horizontal=load.horizontal,
            moment=load.moment,
            has_mass=key.startswith("top") and load.vertical > 0,
        )

    loads = []
    top = wall.backwall.thickness if wall.backwall else wall.stem.top_thickness
    for number, load in enumerate(wall.top_load, 1):
        x = wall.back_edge - top + (top / 2 if load.offset is None else load.offset)
        label = say("top load {number}", number=number)
        loads.append(placed(load, f"top_load_{number}", label, x, wall.top))
    if deck := wall.deck:
        x, z = wall.back_edge - wall.stem.top_thickness + deck.offset, wall.stem_top
        weight, push = say("deck weight"), say("deck force")
        loads += [
            AppliedLoad(
                key="deck_vertical",
                label=weight,
                nature="permanent",
                x=x,
                z=z,
                vertical=deck.vertical,
            ),
            AppliedLoad(
                key="deck_horizontal",
                label=push,
                nature="variable",
                x=x,
                z=z,
                horizontal=deck.horizontal,
            ),
        ]
        for number, further in enumerate(deck.load, 1):
            label = say("deck load {number}", number=number)
            whole = placed(further, f"deck_load_{number}", label, x, z)
            loads += _both_ways(whole) if further.nature == "seismic" else [whole]
    return loads


def _both_ways(load: AppliedLoad) -> list[AppliedLoad]:
    """A seismic load's parts reverse independently. A factor of +1 pushes outward, or lifts."""
    sign = math.copysign(1.0, load.horizontal or load.moment)
    sideways = replace(
        load, vertical=0.0, horizontal=sign * load.horizontal, moment=sign * load.moment
    )
    lifting = replace(
        load,
        key=f"{load.key}v",
        label=say("{load}, upward", load=load.label),
        vertical=-abs(load.vertical),
        horizontal=0.0,
        moment=0.0,
    )
    return [sideways, lifting]
