"""Digests of IFC data that change with an edit, but not when another program saves it again.

Such a program renumbers entities, reorders sets and prints numbers to other lengths. So numbers are
not hashed: they are summed, each turned by its own angle, and the sums compared within a tolerance.
"""

import cmath
import math
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

_TOLERANCE = 5e-6  # on each number: ten times the round-off of six decimals


class Digest(NamedTuple):
    """A hash of everything but the numbers, their turned sum, and how many there are."""

    words: int
    total: complex = 0j
    numbers: int = 0

    def matches(self, other: "Digest") -> bool:
        """Equal but for round-off, which grows as the root of the count."""
        slack = _TOLERANCE * math.sqrt(self.numbers)
        return self.words == other.words and abs(self.total - other.total) <= slack

    def __str__(self) -> str:
        return f"{self.words} {self.total:.7f} {self.numbers}"

    @classmethod
    def read(cls, text: str) -> "Digest":
        """The inverse of `str`."""
        words, total, numbers = text.split()
        return cls(int(words), complex(total), int(numbers))


class Digester:
    """For one file. It remembers each entity, as most are shared."""

    def __init__(self) -> None:
        self._known: dict[int, Digest] = {}

    def __call__(self, value: Any) -> Digest:
        """Of a plain value, a list, or an entity with all that it refers to."""
        if type(value) in (float, int):
            return Digest(0, value, 1)
        if value is None or isinstance(value, str | bool):
            return Digest(zlib.crc32(ascii(value).encode()))
        if isinstance(value, Digest):
            return value
        if isinstance(value, tuple | list):
            members = list(map(self, value))
            # In what RetWall writes, the order of several entities never means anything.
            if len(members) > 1 and hasattr(value[0], "id") and value[0].id():
                members.sort(key=lambda member: (member.words, member.total.real))
            return _combined("", members)
        number = value.id()  # 0 for a typed value, such as an IfcLineIndex
        if not number or number not in self._known:
            self._known[number] = _combined(value.is_a(), map(self, _attributes(value)))
        return self._known[number]


def _attributes(entity: Any) -> list[Any]:
    """Without those that other programs fill in, or that a later schema appends."""
    kind = entity.is_a()
    attributes = [] if kind.endswith("Context") else [entity[at] for at in range(len(entity))]
    if "ProfileDef" in kind:
        del attributes[1]  # its name
    while attributes and attributes[-1] is None:
        attributes.pop()
    return attributes


def _combined(kind: str, members: Iterable[Digest]) -> Digest:
    words, total, numbers = [], 0j, 0
    for member in members:
        words.append(member.words)
        if member.numbers:
            total += member.total * cmath.rect(1.0, numbers * numbers)
            numbers += member.numbers
    return Digest(zlib.crc32(f"{kind}{words}".encode()), total, numbers)
