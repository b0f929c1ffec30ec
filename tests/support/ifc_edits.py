"""What people and other programs do to an IFC file after its export."""

import re
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.api as api

RELEASED = Path(__file__).parents[1] / "fixtures" / "format-1"
_TOKEN = re.compile(r"'(?:[^']|'')*'|#\d+|-?\d+\.\d*(?:E[-+]?\d+)?", re.IGNORECASE)


def released(name):
    """The text of an export by release 1.0."""
    with zipfile.ZipFile(RELEASED / f"{name}.ifczip") as archive:
        return archive.read(f"{name}.ifc").decode()


def edited(text, edit):
    file = ifcopenshell.file.from_string(text)
    edit(file)
    return file.to_string()


def resaved(text, dice, digits=".6f"):
    """Renumbered and shuffled, sets and all, with numbers reprinted and Windows' line ends."""

    def reverse_sets(file):
        sets = {
            "IfcShapeRepresentation": "Items",
            "IfcPropertySet": "HasProperties",
            "IfcUnitAssignment": "Units",
            "IfcRelDefinesByProperties": "RelatedObjects",
        }
        for kind, name in sets.items():
            for entity in file.by_type(kind):
                setattr(entity, name, getattr(entity, name)[::-1])

    def rewritten(match):
        token = match[0]
        if token[0] in "'#":
            return numbers.get(token, token)
        return format(float(token), digits).upper()

    lines = edited(text, reverse_sets).splitlines()
    data = [line for line in lines if line.startswith("#")]
    old = [line.partition("=")[0] for line in data]
    numbers = dict(zip(old, dice.sample(old, len(old)), strict=True))
    body = [_TOKEN.sub(rewritten, line) for line in dice.sample(data, len(data))]
    start = lines.index(data[0])
    return "\r\n".join([*lines[:start], *body, *lines[start + len(data) :], ""])


def stem(file):
    return file.by_type("IfcWall")[0]


def assembly(file):
    return file.by_type("IfcElementAssembly")[0]


def bar(file, number=2):
    return file.by_type("IfcReinforcingBar")[number - 1]


def body(product):
    return product.Representation.Representations[0]


def bar_solid(file):
    return body(bar(file)).Items[0].MappingSource.MappedRepresentation.Items[0]


def moved(file, point, by):
    return file.createIfcCartesianPoint((point.Coordinates[0] + by, *point.Coordinates[1:]))


def move(file, product, by=0.002):
    old = product.ObjectPlacement.RelativePlacement
    new = file.createIfcAxis2Placement3D(moved(file, old.Location, by), old.Axis, old.RefDirection)
    product.ObjectPlacement.RelativePlacement = new


def move_one_bar(file):
    target = body(bar(file)).Items[1].MappingTarget
    target.LocalOrigin = moved(file, target.LocalOrigin, 0.01)


def raise_stem(file):
    corners = body(stem(file)).Items[0].SweptArea.OuterCurve.Points
    top = max(z for _, z in corners.CoordList)
    corners.CoordList = [(x, z + 3 * (z == top)) for x, z in corners.CoordList]


def shorten_bar(file):
    points = bar_solid(file).Directrix.Points
    first, second, *rest = points.CoordList
    points.CoordList = [[(a + b) / 2 for a, b in zip(first, second, strict=True)], second, *rest]


def cut_opening(file):
    opening = file.createIfcOpeningElement(ifcopenshell.guid.new())
    file.createIfcRelVoidsElement(ifcopenshell.guid.new(), None, None, None, stem(file), opening)


def set_values(file, **values):
    """Wherever a property has one of these names."""
    for entry in file.by_type("IfcPropertySingleValue"):
        if entry.Name in values:
            entry.NominalValue = file.create_entity(entry.NominalValue.is_a(), values[entry.Name])


def remove(file, product):
    api.run("root.remove_product", file, product=product)


def length_unit(file):
    return next(unit for unit in file.by_type("IfcSIUnit") if unit.UnitType == "LENGTHUNIT")


def coordinate(file):
    """A railing, a copy of the stem, a storey that takes the wall, a name, a unit, a property."""
    railing = api.run("root.create_entity", file, ifc_class="IfcRailing", name="Railing")
    api.run("spatial.assign_container", file, products=[railing], relating_structure=site(file))
    copy = api.run("root.copy_class", file, product=stem(file))
    move(file, copy, 5.0)
    storey = api.run("root.create_entity", file, ifc_class="IfcBuildingStorey")
    api.run("geometry.edit_object_placement", file, product=storey)
    move(file, storey, 3.0)
    api.run("spatial.assign_container", file, products=[assembly(file)], relating_structure=storey)
    file.by_type("IfcFooting")[0].Name = "F-01"
    units = file.by_type("IfcUnitAssignment")[0]
    units.Units = [*units.Units, file.createIfcMonetaryUnit("EUR")]
    common = next(made for made in file.by_type("IfcPropertySet") if made.Name == "Pset_WallCommon")
    api.run("pset.edit_pset", file, pset=common, properties={"FireRating": "R60"})


def site(file):
    return file.by_type("IfcSite")[0]


def first(file, kind):
    return file.by_type(kind)[0]


# Each with what the refusal must say.
EDITS = {
    "input": (lambda f: set_values(f, **{"stem.height": 27.0}), r"stem\.height \(27, exported as"),
    "solid": (raise_stem, "Solid: Stem\n"),
    "opening": (cut_opening, "Solid: Stem\n"),
    "part moved": (lambda f: move(f, stem(f)), "Placement: Stem\n"),
    "wall moved": (lambda f: move(f, assembly(f), 25.0), "Placement: Retaining wall, .* more\n"),
    "site moved": (lambda f: move(f, site(f)), "Placement: Site"),
    "map": (lambda f: setattr(first(f, "IfcMapConversion"), "Eastings", 291500.01), "Map conv"),
    "map removed": (lambda f: f.remove(first(f, "IfcMapConversion")), "Map conv"),
    "units": (lambda f: setattr(length_unit(f), "Prefix", "MILLI"), "Units"),
    "part removed": (lambda f: remove(f, first(f, "IfcFooting")), "Missing: Footing\n"),
    "mark removed": (lambda f: remove(f, bar(f)), "Missing: Mark 2"),
    "last mark removed": (lambda f: remove(f, bar(f, 0)), "Missing: Mark"),
    "bar removed": (
        lambda f: setattr(body(bar(f)), "Items", body(bar(f)).Items[1:]),
        "Solid: Mark 2",
    ),
    "bar thinner": (lambda f: setattr(bar_solid(f), "Radius", 0.003), "Solid: Mark 2"),
    "bar shorter": (shorten_bar, "Solid: Mark 2"),
    "mark moved": (lambda f: move(f, bar(f)), "Placement: Mark 2"),
    "concrete": (lambda f: set_values(f, CompressiveStrength=12e3), "Material: .*Stem"),
    "class": (lambda f: set_values(f, StrengthClass="C12/15"), "Material: .*Stem"),
    "steel": (lambda f: set_values(f, YieldStress=2e5), "Material: "),
    "verdict": (lambda f: set_values(f, Verdict="PASS"), "Stored verdict"),
    "every verdict": (lambda f: set_values(f, Verdict="PASS", Passes=True), "Stored verdict"),
    "utilisation": (lambda f: set_values(f, Utilisation=0.5), "Stored verdict"),
    "sentence": (
        lambda f: setattr(assembly(f), "Description", "Every check passes."),
        "Stored verdict",
    ),
}
