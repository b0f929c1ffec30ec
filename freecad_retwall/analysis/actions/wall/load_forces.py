"""The forces from loads on the wall's top and over its heel, from a deck and from anchors."""

import math
from collections.abc import Iterator

from freecad_retwall.analysis.actions.conditions import Conditions
from freecad_retwall.analysis.core.force_rows import ForceRows
from freecad_retwall.analysis.core.load_case import ForceKind
from freecad_retwall.model.language import say


def structure_forces(conditions: Conditions) -> Iterator[ForceRows]:
    combinations = conditions.combinations
    for index, load in enumerate(conditions.loads):
        if load.on_fill:
            continue
        factor = combinations.loads[:, index]
        kind: ForceKind = "deck" if load.key.startswith("deck") else "load"
        number = load.key.rpartition("_")[2]
        symbol = ("D" if kind == "deck" else "P") + (number if number[0].isdigit() else number[0])
        weight = load.vertical * factor
        down = weight * (1 + combinations.kv) if load.has_mass else weight
        push, couple = load.horizontal * factor, load.moment * factor
        place = (load.x, load.z)
        yield ForceRows(load.key, load.label, symbol, kind, *place, -push, -down, factor, couple)
        if load.has_mass and conditions.earthquake:
            names = (f"inertia_{load.key}", say("Inertia of {load}", load=load.label), f"I{symbol}")
            yield ForceRows(*names, "inertia", *place, -weight * combinations.kh, 0.0, factor)


def heel_load_forces(conditions: Conditions) -> Iterator[ForceRows]:
    wall, combinations = conditions.wall, conditions.combinations
    for index, load in enumerate(conditions.loads):
        factor = combinations.on_heel[:, index]
        if not factor.any():
            continue
        parts = load.between(wall.back_edge, wall.width)
        total = sum(force for _, force in parts)
        x = sum(x * force for x, force in parts) / total
        z = sum(conditions.section.ground_level(x) * force for x, force in parts) / total
        label, symbol = say("On the heel: {load}", load=load.label), f"Q{index + 1}"
        down = total * factor * (1 + combinations.kv)
        yield ForceRows(f"heel_{load.key}", label, symbol, "load", x, z, 0.0, -down, factor)
        if conditions.earthquake:
            label = say("Inertia of {load}", load=load.label)
            names = (f"inertia_heel_{load.key}", label, f"I{symbol}")
            yield ForceRows(*names, "inertia", x, z, -total * factor * combinations.kh, 0.0, factor)


def anchor_forces(conditions: Conditions) -> Iterator[ForceRows]:
    """Each row's lock-off load: the wall is not taken to move enough to raise it."""
    for number, row in enumerate(conditions.wall.anchor, 1):
        factor = conditions.combinations.loads[:, -1]
        pull, angle = row.lock_off_load / row.spacing * factor, math.radians(row.inclination)
        names = (f"anchor_{number}", say("Anchor row {number}", number=number), f"T{number}")
        head = (conditions.section.front_face_at(row.level), row.level)
        yield ForceRows(
            *names, "anchor", *head, pull * math.cos(angle), -pull * math.sin(angle), factor
        )
