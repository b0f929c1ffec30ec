"""A combination's forces, to scale and at their true points, on the section that was verified."""

import math
from collections.abc import Iterator
from itertools import pairwise

from freecad_retwall.analysis.core.load_case import Force
from freecad_retwall.geometry.outlines.polygons import Point
from freecad_retwall.geometry.outlines.section import Section
from freecad_retwall.gui.view import nodes, palette
from freecad_retwall.gui.view.nodes import Drawn, Label, LegendRow
from freecad_retwall.gui.view.subject import Subject
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.footing.outline import PadSection

_NEGLIGIBLE = 0.05  # kN or kNm: it would be labelled 0.0
_LONGEST = 0.85  # of the section's size
_BODY_FORCES = {"weight": say("Weights"), "inertia": say("Inertia forces")}


def draw_section(subject: Subject) -> Drawn:
    """The cut through the concrete, without which arrows inside the solids would float."""
    model, ground = subject.entry.panel.section, []
    if isinstance(model, Wall):
        section, reach = Section(model), model.width + model.top
        outlines = list(section.concrete.values())
        behind = [corner for corner in section.ground if corner[0] < reach]
        ground = [subject.placed([*behind, (reach, section.ground_level(reach))])]
    else:
        outlines = [PadSection(model).concrete] if isinstance(model, SpreadFooting) else []
    polygons = [subject.placed(outline) for outline in outlines]
    edges = [[*polygon, polygon[0]] for polygon in polygons]
    cut = [nodes.faces(polygons, palette.WHITE, 0.15), nodes.lines(edges, palette.INK, 2)]
    sides = [side for edge in edges for side in pairwise(edge)]
    return Drawn([*cut, nodes.lines(ground, palette.FORCES["load"], 2)], keep_clear=sides)


def draw_forces(subject: Subject) -> Drawn:
    drawn = Drawn()
    forces = [
        force
        for force in (subject.case.forces if subject.case else ())
        if max(force.magnitude, abs(force.couple), abs(force.couple_length)) >= _NEGLIGIBLE
    ]
    if not forces:
        return drawn
    forces.sort(key=lambda force: -force.magnitude)  # the short ones are drawn last, on top
    scale = subject.force_scale or nodes.round_step(forces[0].magnitude / (_LONGEST * subject.size))
    for force in forces:
        point = subject.place((force.x, force.z), force.y)
        if force.magnitude >= _NEGLIGIBLE:
            _add_vector(drawn, subject, force, scale)
        # The dot marks the true point: under a long arrow's head, over an arrow too short to see.
        layer = 0 if force.magnitude / scale > subject.size / 60 else len(drawn.nodes)
        drawn.nodes.insert(layer, nodes.dot(point, palette.FORCES[force.kind], subject.size / 170))
        _add_couple(drawn, subject, force, force.couple, (1.0, 0.0))
        _add_couple(drawn, subject, force, force.couple_length, (0.0, 1.0))
    note = say("Design forces: 1 m is {scale:g} {unit}", scale=scale, unit=f"kN{subject.per_metre}")
    drawn.legend += [*_legend(forces), LegendRow("", palette.INK, "", note)]
    return drawn


def _legend(forces: list[Force]) -> Iterator[LegendRow]:
    """One row for all the weights and one for their inertia, whose places say what they are."""
    for kind, colour in palette.FORCES.items():
        own = sorted((force for force in forces if force.kind == kind), key=lambda one: one.symbol)
        if kind in _BODY_FORCES and len(own) > 1:
            yield LegendRow("arrow", colour, own[0].symbol[:1], _BODY_FORCES[kind])
        else:
            yield from (LegendRow("arrow", colour, force.symbol, force.label) for force in own)


def _add_vector(drawn: Drawn, subject: Subject, force: Force, scale: float) -> None:
    """A body force starts at its point; any other ends there."""
    colour, is_body_force = palette.FORCES[force.kind], force.kind in _BODY_FORCES
    reach = (1 if is_body_force else -1) / scale
    fixed = subject.place((force.x, force.z), force.y)
    far = (force.x + reach * force.force_x, force.z + reach * force.force_z)
    free = subject.place(far, force.y + reach * force.force_y)
    tail, tip = (fixed, free) if is_body_force else (free, fixed)
    drawn.nodes.append(nodes.arrow(tail, tip, colour, subject.size / 110))
    drawn.nodes[-1].setName(force.name)
    drawn.keep_clear.append((tail, tip))
    figure = f"{force.magnitude:.1f} kN{subject.per_metre}"
    drawn.labels.append(Label(free, force.symbol, figure, colour, fixed))


def _add_couple(drawn: Drawn, subject: Subject, force: Force, couple: float, axis: Point) -> None:
    """Three quarters of a turn. A positive couple turns from `axis`, in plan, toward z."""
    if abs(couple) < _NEGLIGIBLE:
        return
    colour, radius = palette.FORCES[force.kind], subject.size / 12
    arc = []
    for step in range(19):
        angle = math.copysign(step * math.pi / 12, couple)
        run, rise = radius * math.cos(angle), radius * math.sin(angle)
        arc.append(
            subject.place((force.x + run * axis[0], force.z + rise), force.y + run * axis[1])
        )
    drawn.nodes.append(nodes.lines([arc[:-3]], colour, 3))
    drawn.nodes.append(nodes.arrow(arc[-5], arc[-1], colour, subject.size / 160))
    figure = f"{abs(couple):.1f} kNm{subject.per_metre}"
    drawn.labels.append(Label(arc[6], force.symbol, figure, colour, arc[-1]))
