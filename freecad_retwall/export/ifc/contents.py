"""What an open IFC file says of the project, the site and each element."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from freecad_retwall.export.ifc.digests import Digest, Digester
from freecad_retwall.export.ifc.exchange_file import Entity
from freecad_retwall.export.ifc.input_sets import INPUTS_SET, SOURCE_SET

Values = dict[str, tuple[Any, ...]]  # of one set, by the property's name
Aspects = dict[str, Digest]

RESULT_SET, CHECK_SETS = "RetWall_Result", "RetWall_Check_"
BAR_SIZES = ("NominalDiameter", "CrossSectionArea", "BarLength")
_UNITS = ("LENGTH", "AREA", "VOLUME", "TIME", "MASS", "FORCE", "PRESSURE", "PLANEANGLE")
_UNITS_DERIVED = ("LINEARFORCE", "TORQUE", "LINEARMOMENT", "MASSDENSITY")
# Other programs add to the standard sets, so only these of their properties count.
_STANDARD = {
    **dict.fromkeys(("StrengthClass", "ExposureClass"), "material"),
    **dict.fromkeys(("FrictionAngle", "CohesionBehaviour"), "material"),
    **dict.fromkeys(("ConcreteCover", "ReinforcementStrengthClass"), "values"),
}
_OF_MATERIALS = ("CompressiveStrength", "YieldStress", "MassDensity")
_MEMBERS = {"IfcMaterialProperties": "Properties", "IfcElementQuantity": "Quantities"}


class Contents:
    """Reads each shared entity of a file once."""

    def __init__(self, step: Entity) -> None:
        self.step = step
        self.digest = Digester()
        kinds = ("IfcProject", "IfcSite", "IfcElement")
        things = (thing for kind in kinds for thing in step.by_type(kind))
        self.things: list[Entity] = sorted(things, key=lambda thing: thing.id())
        self._values: dict[int, Values] = {}
        self._properties: dict[int, tuple[str, tuple[Any, ...]]] = {}
        self._set_digests: dict[int, Digest] = {}
        self._sets: dict[int, list[Entity]] = {}
        for relation in step.by_type("IfcRelDefinesByProperties"):
            given = relation.RelatingPropertyDefinition
            for made in filter(None, getattr(given, "wrappedValue", [given])):  # one, or a list
                for thing in relation.RelatedObjects or ():
                    self._sets.setdefault(thing.id(), []).append(made)

    def sets(self, thing: Entity, start: str = "") -> list[Entity]:
        """Its property and quantity sets whose names start so."""
        sets = self._sets.get(thing.id(), ())
        return [made for made in sets if (made.Name or "").startswith(start)]

    def values(self, *sets: Entity) -> Values:
        """Of these sets together. A single value is a tuple of one."""
        for made in sets:
            if made.id() not in self._values:
                members = getattr(made, _MEMBERS.get(made.is_a(), "HasProperties"), None)
                self._values[made.id()] = dict(map(self._property, members or ()))
        return {name: value for made in sets for name, value in self._values[made.id()].items()}

    def stamped(self, fingerprint: str) -> list[Entity]:
        """The things whose verdict is that of the model with this fingerprint."""
        verdicts = ((thing, self.values(*self.sets(thing, RESULT_SET))) for thing in self.things)
        return [thing for thing, values in verdicts if values.get("Fingerprint") == (fingerprint,)]

    def aspects(self, thing: Entity) -> Aspects:
        """A digest of each aspect that an edit can change. Their names are saved in the seal."""
        found = self._of_project(thing) if thing.is_a("IfcProject") else self._of_product(thing)
        return {aspect: self.digest(value) for aspect, value in found.items()}

    def _property(self, entry: Entity) -> tuple[str, tuple[Any, ...]]:
        if entry.id() not in self._properties:
            name, _, *given = entry
            if entry.is_a("IfcPhysicalSimpleQuantity"):
                values = [given[1]]
            else:
                listed = given[0] if isinstance(given[0], tuple) else given[:1]
                values = [getattr(value, "wrappedValue", None) for value in listed]
            self._properties[entry.id()] = str(name), tuple(values)
        return self._properties[entry.id()]

    def _of_project(self, project: Entity) -> dict[str, Any]:
        kinds = [f"{kind}UNIT" for kind in _UNITS + _UNITS_DERIVED]
        units = getattr(project.UnitsInContext, "Units", ())
        contexts = project.RepresentationContexts or ()
        models = [context for context in contexts if context.ContextType == "Model"]
        return {
            "units": [unit for unit in units if getattr(unit, "UnitType", "") in kinds],
            "map": [
                [context.WorldCoordinateSystem for context in models[:1]],
                self.step.by_type("IfcMapConversion"),
            ],
            "verdict": project.Description,
        }

    def _of_product(self, product: Entity) -> dict[str, Any]:
        placement = _matrix(product.ObjectPlacement)[:3].tolist()
        if product.is_a("IfcSite"):
            return {"placement": placement}
        shapes = getattr(product.Representation, "Representations", ())
        bodies = [shape.Items for shape in shapes if shape.RepresentationIdentifier == "Body"]
        sizes = _bar_sizes(product) if product.is_a("IfcReinforcingBar") else []
        found = {
            "placement": placement,
            "solid": [bodies, len(product.HasOpenings), len(product.HasProjections), sizes],
            "material": list(self._materials(product)),
            "verdict": [product.Description] if product.is_a("IfcElementAssembly") else [],
            "values": [],
        }
        for made in sorted(self.sets(product), key=lambda made: made.Name or ""):
            name = made.Name or ""
            if name.startswith("Pset_"):
                for key, value in sorted(self.values(made).items()):
                    if key in _STANDARD:
                        found[_STANDARD[key]].append((key, _relative(value)))
            elif name.startswith("RetWall_") and name not in (INPUTS_SET, SOURCE_SET):
                is_verdict = name.startswith((RESULT_SET, CHECK_SETS))
                aspect = "material" if name == "RetWall_Soil" else "values"
                found["verdict" if is_verdict else aspect].append((name, self._of_set(made)))
        return found

    def _of_set(self, made: Entity) -> Digest:
        if made.id() not in self._set_digests:
            values = sorted(self.values(made).items())
            self._set_digests[made.id()] = self.digest([(k, *_relative(v)) for k, v in values])
        return self._set_digests[made.id()]

    def _materials(self, product: Entity) -> Iterator[Any]:
        for relation in product.HasAssociations:
            if relation.is_a("IfcRelAssociatesMaterial"):
                material = relation.RelatingMaterial
                values = self.values(*getattr(material, "HasProperties", ()))
                amounts = [_relative(values.get(name, ())) for name in _OF_MATERIALS]
                yield getattr(material, "Name", None), amounts


def _bar_sizes(bar: Entity) -> list[Any]:
    """Its own, and its type's if they differ: a schedule may be drawn from either."""
    holders = (bar, *(relation.RelatingType for relation in bar.IsTypedBy))
    return list(dict.fromkeys(tuple(getattr(one, size) for size in BAR_SIZES) for one in holders))


def _matrix(placement: Entity | None) -> Any:
    """In the project's axes. ifcopenshell's own hands an odd placement to its geometry kernel."""
    if placement is None:
        return np.eye(4)
    axes = placement.RelativePlacement
    z = _unit(axes.Axis.DirectionRatios if axes.Axis else (0, 0, 1))
    y = _unit(np.cross(z, axes.RefDirection.DirectionRatios if axes.RefDirection else (1, 0, 0)))
    own = np.eye(4)
    own[:3] = np.transpose([np.cross(y, z), y, z, axes.Location.Coordinates])
    return _matrix(placement.PlacementRelTo) @ own


def _unit(vector: Any) -> Any:
    return np.divide(vector, math.hypot(*vector))


def _relative(values: tuple[Any, ...]) -> list[Any]:
    """A property's round-off grows with its size, as a coordinate's may not."""
    return [math.asinh(value) if type(value) in (float, int) else value for value in values]
