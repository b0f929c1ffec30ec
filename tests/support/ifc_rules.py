"""buildingSMART's normative rules that the schema's own validation does not cover.

Each function yields what breaks its rules, named by the rule's code.
"""

import math
import re
from collections import Counter
from datetime import datetime
from functools import cache
from itertools import pairwise

import ifcopenshell.util.element
import ifcopenshell.util.pset


def broken_rules(file):
    rules = (header, identities, types, containment, standard_sets, curves, shells, orphans)
    return [problem for rule in rules for problem in rule(file)]


def header(file):
    views = {"IFC4": "ReferenceView_V1.2", "IFC4X3_ADD2": "ReferenceView"}
    view = f"ViewDefinition [{views[file.schema_identifier]}]"
    if tuple(file.header.file_description.description) != (view,):
        yield "header: view"
    about = file.header.file_name
    if not re.fullmatch(r"[^-]+ - [^-]+ - \d+(\.\d+)*", about.originating_system):
        yield "header: originating system"
    if not about.name.endswith(".ifc") or not datetime.fromisoformat(about.time_stamp).year:
        yield "header: name or time"


def identities(file):
    if len(file.by_type("IfcProject")) != 1:
        yield "PJS101"
    for identity, count in Counter(entry.GlobalId for entry in file.by_type("IfcRoot")).items():
        if count > 1 or not re.fullmatch(r"[0-3][0-9A-Za-z_$]{21}", identity):
            yield f"PJS003: {identity}"


def types(file):
    for element in file.by_type("IfcElement"):
        its_type = ifcopenshell.util.element.get_type(element)
        if its_type and (element.PredefinedType or not its_type.ElementType):
            yield f"OJT001: {element.Name}"
        if element.PredefinedType == "USERDEFINED" and not element.ObjectType:
            yield f"OJT001: {element.Name}"
        if getattr(element, "SteelGrade", None) or getattr(element, "ConstructionType", None):
            yield f"IFC102: {element.Name}"


def containment(file):
    for element in file.by_type("IfcElement"):
        parents = [relation.RelatingStructure for relation in element.ContainedInStructure]
        parents += [relation.RelatingObject for relation in element.Decomposes]
        if len(parents) != 1:
            yield f"SPS007: {element.Name}"
        elif element.ObjectPlacement.PlacementRelTo != parents[0].ObjectPlacement:
            yield f"OJP001: {element.Name}"
        if element.is_a("IfcElementAssembly") == bool(element.Representation):
            yield f"a body where none belongs, or none where one does: {element.Name}"


@cache
def template(schema, name):
    return ifcopenshell.util.pset.get_template(schema).get_by_name(name)


def standard_sets(file):
    owned = [
        (relation.RelatingPropertyDefinition, relation.RelatedObjects)
        for relation in file.by_type("IfcRelDefinesByProperties")
    ]
    owned += [(entry, [entry.Material]) for entry in file.by_type("IfcMaterialProperties")]
    for definition, owners in owned:
        if definition.Name.startswith("RetWall_"):
            continue
        standard = template(file.schema_identifier, definition.Name)
        if standard is None:
            yield f"PSE002: {definition.Name}"
            continue
        hosts = [host.partition("/")[0] for host in standard.ApplicableEntity.split(",")]
        if not all(any(map(owner.is_a, hosts)) for owner in owners):
            yield f"PSE001: {definition.Name} on {owners[0].is_a()}"
        members = {entry.Name: entry for entry in standard.HasPropertyTemplates}
        if definition.is_a("IfcElementQuantity"):
            yield from _quantities(definition, members)
        else:
            listed = getattr(definition, "HasProperties", None) or definition.Properties
            for entry in listed:
                expected = members.get(entry.Name)
                if not expected or entry.NominalValue.is_a() != expected.PrimaryMeasureType:
                    yield f"PSE001: {definition.Name}.{entry.Name}"


def _quantities(definition, members):
    if definition.MethodOfMeasurement != "BaseQuantities":
        yield f"QTY001: {definition.Name}"
    for entry in definition.Quantities:
        kind = "Q_" + entry.is_a().removeprefix("IfcQuantity").upper()
        if entry.Name not in members or members[entry.Name].TemplateType != kind:
            yield f"QTY001: {definition.Name}.{entry.Name}"


def curves(file):
    if not file.by_type("IfcGeometricRepresentationSubContext"):
        yield "GEM052"
    for curve in file.by_type("IfcIndexedPolyCurve"):
        points = curve.Points.CoordList
        if any(math.dist(*pair) < 1e-6 for pair in pairwise(points)):
            yield f"GEM111: #{curve.id()}"
        for arc in (segment for segment in curve.Segments if segment.is_a("IfcArcIndex")):
            start, middle, end = (points[index - 1] for index in arc.wrappedValue)
            if math.dist(start, middle) ** 2 - math.dist(start, end) ** 2 / 4 < 1e-12:
                yield f"GEM113: #{curve.id()}"


def shells(file):
    for shell in file.by_type("IfcPolygonalFaceSet"):
        loops = [face.CoordIndex for face in shell.Faces]
        edges = Counter(edge for loop in loops for edge in pairwise((*loop, loop[0])))
        if any(count != 1 or edges[end, start] != 1 for (start, end), count in edges.items()):
            yield f"GEM001: #{shell.id()}"


def orphans(file):
    reached_backward = ("IfcStyledItem", "IfcMaterialProperties", "IfcMapConversion")
    for entity in file:
        if entity.is_a("IfcRoot") or entity.is_a() in reached_backward:
            continue
        if not file.get_total_inverses(entity):
            yield f"IFC106: {entity}"
