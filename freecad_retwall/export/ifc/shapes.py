"""Solids as IFC geometry: extrusions where possible, and never a boolean."""

import math
from collections.abc import Sequence
from itertools import pairwise

from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile, coordinates
from freecad_retwall.export.ifc.project import subcontext
from freecad_retwall.geometry.solids.bodies import Polyhedron, Prism, Rod, Solid
from freecad_retwall.geometry.vectors import Point3, difference, unit

Colour = tuple[float, float, float, float]  # red, green, blue and transparency, each 0 to 1


def shape_of(file: ExchangeFile, solids: Sequence[Solid], style: Entity) -> Entity:
    """One representation holds one kind of item, so a prism among shells becomes a shell."""
    is_swept = not any(isinstance(solid, Polyhedron) for solid in solids)
    items = []
    for solid in solids:
        if isinstance(solid, Rod):
            items += _cylinders(file, solid)
        elif isinstance(solid, Prism):
            items.append(_extrusion(file, solid) if is_swept else _shell(file, shell_of(solid)))
        else:
            items.append(_shell(file, solid))
    for item in items:
        file.create("IfcStyledItem", item, [style])
    return product_shape(file, body(file, "SweptSolid" if is_swept else "Tessellation", items))


def body(file: ExchangeFile, kind: str, items: list[Entity]) -> Entity:
    """A representation of this type in the Body context."""
    return file.create("IfcShapeRepresentation", subcontext(file), "Body", kind, items)


def product_shape(file: ExchangeFile, representation: Entity) -> Entity:
    """The shape of a product that has this one representation."""
    return file.create("IfcProductDefinitionShape", Representations=[representation])


def surface_style(file: ExchangeFile, name: str, colour: Colour) -> Entity:
    """The shared style of this name and colour, for both sides of a face."""

    def build() -> Entity:
        red, green, blue, transparency = map(float, colour)
        shade = file.create("IfcColourRgb", None, red, green, blue)
        shading = file.create("IfcSurfaceStyleShading", shade, transparency)
        return file.create("IfcSurfaceStyle", file.label(name), "BOTH", [shading])

    return file.shared(("style", name, colour), build)


def shell_of(prism: Prism) -> Polyhedron:
    """The prism's corners and faces, each face turning outward."""
    count = len(prism.outline)
    corners = [prism.frame.place(point, y) for y in (0.0, prism.length) for point in prism.outline]
    sides = [
        (index, index + count, (index + 1) % count + count, (index + 1) % count)
        for index in range(count)
    ]
    ends = (tuple(range(count)), tuple(reversed(range(count, 2 * count))))
    return Polyhedron(tuple(corners), (*ends, *sides))


def square_to(axis: Point3) -> Point3:
    """A level unit vector at right angles to `axis`."""
    run = math.hypot(axis[0], axis[1])
    return (-axis[1] / run, axis[0] / run, 0.0) if run > 1e-9 else (1.0, 0.0, 0.0)


def _extrusion(file: ExchangeFile, prism: Prism) -> Entity:
    # The profile's own axes are the section's x and z, so its normal points back along the wall.
    cosine, sine = math.cos(prism.frame.heading), math.sin(prism.frame.heading)
    far_end = prism.frame.place((0.0, 0.0), prism.length)
    axes = file.axes(far_end, z=(sine, -cosine, 0), x=(cosine, sine, 0))
    points = file.create("IfcCartesianPointList2D", [coordinates(at) for at in prism.outline])
    closed = file.create("IfcLineIndex", [*range(1, len(prism.outline) + 1), 1])
    outline = file.create("IfcIndexedPolyCurve", points, [closed], False)
    profile = file.create("IfcArbitraryClosedProfileDef", "AREA", None, outline)
    along = file.direction((0, 0, 1))
    return file.create("IfcExtrudedAreaSolid", profile, axes, along, float(prism.length))


def _shell(file: ExchangeFile, shell: Polyhedron) -> Entity:
    points = file.create("IfcCartesianPointList3D", [coordinates(at) for at in shell.corners])
    faces = [
        file.create("IfcIndexedPolygonalFace", [int(corner) + 1 for corner in face])
        for face in shell.faces
    ]
    return file.create("IfcPolygonalFaceSet", Coordinates=points, Closed=True, Faces=faces)


def _cylinders(file: ExchangeFile, rod: Rod) -> list[Entity]:
    """One to a leg: readers reject a sweep round a sharp corner."""
    profile = file.shared(("circle", rod.diameter), lambda: _circle(file, rod.diameter))
    legs = []
    for start, end in pairwise(rod.axis):
        if (length := math.dist(start, end)) > 1e-6:
            ahead = unit(difference(end, start))
            axes, along = file.axes(start, z=ahead, x=square_to(ahead)), file.direction((0, 0, 1))
            legs.append(file.create("IfcExtrudedAreaSolid", profile, axes, along, length))
    return legs


def _circle(file: ExchangeFile, diameter: float) -> Entity:
    centre = file.create("IfcAxis2Placement2D", file.point((0, 0)))
    return file.create("IfcCircleProfileDef", "AREA", None, centre, float(diameter) / 2)
