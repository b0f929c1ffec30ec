"""Forces as solid arrows, for the viewers that draw no structural actions."""

import math

import numpy as np

from freecad_retwall.analysis.core.load_case import Force
from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.export.force_style import FORCE_STYLES
from freecad_retwall.export.ifc.elements import StructureWriter
from freecad_retwall.export.ifc.makeup import makeup_of
from freecad_retwall.export.ifc.properties import add_properties, label, number
from freecad_retwall.export.ifc.shapes import shape_of, square_to, surface_style
from freecad_retwall.export.shown_cases import governing_cases
from freecad_retwall.geometry.paths.panels import Frame
from freecad_retwall.geometry.solids.bodies import Polyhedron
from freecad_retwall.model.language import say
from freecad_retwall.structures.assembly import RetainingAssembly

_SIDES = 8
_SHORTEST = 0.12  # of the longest arrow, so that a small force can still be picked


def add_arrows(writer: StructureWriter, entry: PanelResult) -> None:
    """The forces of the panel's most utilised ultimate combination, to one scale."""
    file, panel, makeup = writer.file, entry.panel, makeup_of(entry.panel.section)
    cases = governing_cases(entry.section)
    if not cases or not makeup.size:
        return
    case, quantity = cases[0][0], entry.assembly.force
    # However small: in an IFC each can be picked and read.
    forces = [force for force in case.forces if force.magnitude > 1e-6]
    largest = max((force.magnitude for force in forces), default=1.0)
    longest = 0.6 * makeup.size
    # Clear of a straight wall's end, where the concrete hides none of them.
    is_straight_wall = isinstance(entry.assembly, RetainingAssembly) and not writer.model.path
    along = -panel.length / 2 - 0.05 * longest if is_straight_wall else 0.0
    group = file.shared(
        (writer.identity, "arrows"),
        lambda: file.rooted("IfcGroup", f"{writer.identity}/arrows", say("Forces")),
    )
    for order, force in enumerate(forces):
        length = longest * max(force.magnitude / largest, _SHORTEST)
        solid = _arrow(force, panel.frame, along + force.y, length, 0.01 * longest)
        style = surface_style(file, force.kind, (*FORCE_STYLES[force.kind].ifc_colour, 0.0))
        arrow = file.rooted(
            "IfcBuildingElementProxy",
            f"{writer.identity}/panel {panel.number}/arrow {order} {force.name}",
            say("{label}: {size:.1f}", label=force.label, size=quantity(force.magnitude)),
            case.name,
            ObjectType="FORCEARROW",
            ObjectPlacement=writer.placed_in_site(),
            Representation=shape_of(file, [solid], style),
            PredefinedType="USERDEFINED",
        )
        file.relate("IfcRelContainedInSpatialStructure", writer.site, arrow)
        file.relate("IfcRelAssignsToGroup", group, arrow)
        properties = [
            label("Force", force.name),
            label("Combination", case.name),
            number("Magnitude", force.magnitude, quantity),
            number("ForceX", force.force_x, quantity),
            number("ForceY", force.force_y, quantity),
            number("ForceZ", force.force_z, quantity),
            number("Factor", force.factor),
        ]
        add_properties(file, arrow, "RetWall_Force", properties)


def _arrow(force: Force, frame: Frame, along: float, length: float, radius: float) -> Polyhedron:
    """Its tip is at the force's point."""
    forward = np.array([force.force_x, force.force_y, force.force_z]) / force.magnitude
    sideways = np.array(square_to(tuple(forward)))
    outward = np.cross(sideways, forward)
    tip, head = np.array([force.x, along, force.z]), 7 * radius
    points = [tip] + [
        tip - back * forward + size * (math.cos(angle) * outward + math.sin(angle) * sideways)
        for back, size in ((head, 2.8 * radius), (head, radius), (length, radius))
        for angle in np.arange(_SIDES) * math.tau / _SIDES
    ]
    corners = [frame.place((x, z), y) for x, y, z in points]
    faces: list[tuple[int, ...]] = [tuple(range(3 * _SIDES, 2 * _SIDES, -1))]
    for step in range(_SIDES):
        here, onward = 1 + step, 1 + (step + 1) % _SIDES
        faces.append((0, here, onward))
        faces += [
            (here + ring, here + ring + _SIDES, onward + ring + _SIDES, onward + ring)
            for ring in (0, _SIDES)
        ]
    return Polyhedron(tuple(corners), tuple(faces))
