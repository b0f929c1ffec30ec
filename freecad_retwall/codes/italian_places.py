"""Italy's municipalities, and the hazard of the islands that lie off the grid."""

import csv
import math
import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from freecad_retwall.codes.hazard_grid import at_return_period
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import say
from freecad_retwall.model.locations import RESOURCES
from freecad_retwall.model.validation import nearest, normalised


@dataclass(frozen=True)
class Municipality:
    name: str
    province: str  # its two letters
    longitude: float
    latitude: float
    island_groups: tuple[str, ...]

    def distance_to(self, longitude: float, latitude: float) -> float:
        """In kilometres."""
        east = (longitude - self.longitude) * math.cos(math.radians(latitude))
        return 111.2 * math.hypot(east, latitude - self.latitude)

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


def nearest_municipality(longitude: float, latitude: float) -> Municipality:
    towns = (town for towns in _by_name().values() for town in towns)
    return min(towns, key=lambda town: town.distance_to(longitude, latitude))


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
