"""Italy's municipalities, and the hazard of a place, on the grid or on an island off it."""

import csv
import math
import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from freecad_retwall.codes.italy.hazard_grid import at_return_period, hazard_at
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.locations import RESOURCES
from freecad_retwall.model.seismic import Seismic
from freecad_retwall.model.validation import nearest, normalised
from freecad_retwall.units.quantities import DISTANCE

_WIDEST_TOWN = 70_000  # m; Alicudi lies 55 km from its town, Lipari
_OFFSHORE = 15_000  # m from any town


@dataclass(frozen=True)
class Municipality:
    """A town, at the WGS84 degrees of its centre."""

    name: str
    province: str  # its two letters
    longitude: float
    latitude: float
    island_groups: tuple[str, ...]

    def distance_to(self, longitude: float, latitude: float) -> float:
        """From its centre, in metres."""
        east = (longitude - self.longitude) * math.cos(math.radians(latitude))
        return 111_200 * math.hypot(east, latitude - self.latitude)

    def __str__(self) -> str:
        return f"{self.name} ({self.province})"


def find_municipality(typed: str) -> Municipality:
    """By its name in either of its languages, with the province's letters in brackets if needed."""
    parts = re.fullmatch(r"(.*?)\s*\((\w\w)\)\s*", typed)
    name, province = (parts[1], parts[2].upper()) if parts else (typed, "")
    towns = _by_name().get(normalised(name), [])
    if not towns:
        closest = _by_name()[nearest(name, _by_name())][0]
        problem = say(
            "no town is called {name!r}. The nearest is {town}.", name=name, town=str(closest)
        )
        raise InputError("municipality", problem)
    matches = [town for town in towns if province in ("", town.province)]
    if len(matches) != 1:
        problem = say("say which one is meant: {towns}.", towns=", ".join(map(str, towns)))
        raise InputError("municipality", problem)
    return matches[0]


def site_hazard(seismic: Seismic, years: float) -> Array:
    """ag in g, F0 and Tc* of the island group, or else the coordinates, or else the town."""
    town = find_municipality(seismic.municipality) if seismic.municipality else None
    _check_agreement(seismic, town)
    if seismic.island_group:
        return island_hazard(seismic.island_group, years)
    if seismic.longitude is not None and seismic.latitude is not None:
        return hazard_at(seismic.longitude, seismic.latitude, years)
    assert town
    if len(town.island_groups) > 1:
        problem = say(
            "{town} has islands in groups {groups}. Give island_group.",
            town=str(town),
            groups=", ".join(town.island_groups),
        )
        raise InputError("municipality", problem)
    if town.island_groups:
        return island_hazard(town.island_groups[0], years)
    return hazard_at(town.longitude, town.latitude, years)


def _check_agreement(seismic: Seismic, town: Municipality | None) -> None:
    """Of a town, coordinates and an island group, those that are given must be one place."""
    if seismic.longitude is not None and seismic.latitude is not None:
        point = (seismic.longitude, seismic.latitude)
        if town and (distance := town.distance_to(*point)) > _WIDEST_TOWN:
            problem = say(
                "the site is {distance:.0f} from {town}. Correct one, or leave the town out.",
                distance=DISTANCE(distance),
                town=str(town),
            )
            raise InputError("longitude", problem)
        if seismic.island_group and not town:
            towns = (town for towns in _by_name().values() for town in towns)
            town = min(towns, key=lambda town: town.distance_to(*point))
            if town.distance_to(*point) > _OFFSHORE:
                return
    if town and seismic.island_group and seismic.island_group not in town.island_groups:
        problem = say("{town} is not in that group. Leave it out.", town=str(town))
        raise InputError("island_group", problem)


def island_hazard(group: str, years: float) -> Array:
    """ag in g, F0 and Tc* from Allegato B, table 2."""
    row = next(row for row in _rows("islands.csv") if row[0] == group)
    return at_return_period(np.array(row[2:], dtype=float), years)


@cache
def _by_name() -> dict[str, list[Municipality]]:
    towns: dict[str, list[Municipality]] = {}
    for name, province, longitude, latitude, groups in _rows("municipalities.csv"):
        town = Municipality(
            name, province, float(longitude), float(latitude), tuple(groups.split())
        )
        for spelling in {normalised(part) for part in (name, *name.split("/"))}:
            towns.setdefault(spelling, []).append(town)
    return towns


def _rows(name: str) -> list[list[str]]:
    with (RESOURCES / "italy" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))[1:]
