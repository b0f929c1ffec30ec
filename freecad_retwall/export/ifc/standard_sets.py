"""buildingSMART's own property and quantity sets, whose names differ between the schemas."""

import math

from freecad_retwall.analysis.core.result import PanelResult
from freecad_retwall.export.ifc.classes import CONCRETE_ROLES
from freecad_retwall.export.ifc.exchange_file import ExchangeFile
from freecad_retwall.export.ifc.library import Entity
from freecad_retwall.export.ifc.materials import density_of, is_masonry, soil_of
from freecad_retwall.export.ifc.parts import Part
from freecad_retwall.export.ifc.properties import (
    Property,
    add_properties,
    add_quantities,
    label,
    number,
)
from freecad_retwall.export.ifc.shapes import shell_of
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.geometry.paths.panels import Panel
from freecad_retwall.geometry.solids.bodies import Prism, Rod, Solid
from freecad_retwall.geometry.solids.sweeps import volume
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import ANGLE, LENGTH, PRESSURE, SMALL_LENGTH

Quantities = dict[str, float | None]


def add_standard_sets(file: ExchangeFile, element: Entity, part: Part, entry: PanelResult) -> None:
    kind = element.is_a().removeprefix("Ifc")
    if part.role in CONCRETE_ROLES:
        common = [Property("LoadBearing", True)]
        if kind == "Wall":
            common.append(Property("IsExternal", True))
        add_properties(file, element, f"Pset_{kind}Common", common)
        add_properties(file, element, "Pset_ConcreteElementGeneral", _concrete(part, entry))
    soil = soil_of(part.role, part.index, entry.panel.section)
    if soil and kind == "GeotechnicalStratum" and soil.friction_angle is not None:
        strength = [
            number("FrictionAngle", soil.friction_angle, ANGLE),
            number("CohesionBehaviour", soil.cohesion, PRESSURE),
        ]
        add_properties(file, element, "Pset_SolidStratumCapacity", strength)
    add_quantities(file, element, *_quantities(kind, part, entry.panel))


def _concrete(part: Part, entry: PanelResult) -> list[Property]:
    model = entry.panel.section
    if isinstance(model, Slope) or is_masonry(part.role, model.concrete):
        return []
    properties = [
        label("StrengthClass", model.concrete.name),
        label("ExposureClass", model.concrete.exposure),
    ]
    cage = entry.section.detail(Cage)
    if cage and isinstance(model, Wall) and (part.role != "pile" or cage.piles):
        covers = {"footing": cage.footing_cover, "key": cage.key_cover}
        cover = (covers | {"pile": SMALL_LENGTH.from_metric(model.concrete.pile_cover)}).get(
            part.role, cage.cover
        )
        properties += [
            Property("ConcreteCover", float(cover), LENGTH, measure="IfcPositiveLengthMeasure"),
            label("ReinforcementStrengthClass", model.reinforcement.name),
        ]
    return properties


def _quantities(kind: str, part: Part, panel: Panel) -> tuple[str, Quantities]:
    size = sum(map(volume, part.solids))
    match kind:
        case "Wall" | "Footing" | "Pile":
            return f"Qto_{kind}BaseQuantities", _member(part, panel, size)
        case "Slab":
            return "Qto_SlabBaseQuantities", {"GrossVolume": size, "NetVolume": size}
        case "PipeSegment":
            return "Qto_PipeSegmentBaseQuantities", {"Length": _rod_length(part)}
        case "Tendon":
            return "Qto_ReinforcingElementBaseQuantities", {"Count": 1, "Length": _rod_length(part)}
        case "EarthworksFill":
            return "Qto_EarthworksFillBaseQuantities", {"CompactedVolume": size}
        case "GeotechnicalStratum":
            return "Qto_VolumetricStratumBaseQuantities", {"Volume": size}
        case "Course":
            return "Qto_CourseBaseQuantities", {"Volume": size}
    return "RetWall_Quantities", {"Volume": size}


def _member(part: Part, panel: Panel, size: float) -> Quantities:
    model = panel.section
    assert not isinstance(model, Slope)
    mass = size * density_of(model.concrete.unit_weight)
    amounts: Quantities = {"GrossVolume": size, "NetVolume": size}
    amounts |= {"GrossWeight": mass, "NetWeight": mass}
    if part.role == "pile":
        length = _rod_length(part)
        return {"Length": length, "CrossSectionArea": size / length, **amounts}
    levels = [level for solid in part.solids for level in _levels(solid)]
    width: float | None = model.width
    if isinstance(model, Wall) and part.role != "footing":
        is_battered = model.stem.foot_thickness != model.stem.top_thickness
        width = {
            "stem": None if is_battered else model.stem.top_thickness,
            "backwall": model.backwall.thickness if model.backwall else None,
            "key": model.key.width if model.key else None,
        }[part.role]
    return {"Length": panel.length, "Width": width, "Height": max(levels) - min(levels), **amounts}


def _rod_length(part: Part) -> float:
    axes = [solid.axis for solid in part.solids if isinstance(solid, Rod)]
    return sum(sum(map(math.dist, axis, axis[1:])) for axis in axes)


def _levels(solid: Solid) -> list[float]:
    if isinstance(solid, Rod):
        return [point[2] for point in solid.axis]
    return [point[2] for point in (shell_of(solid) if isinstance(solid, Prism) else solid).corners]
