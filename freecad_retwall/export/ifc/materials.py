"""What each part is made of."""

from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.parts import Part
from freecad_retwall.export.ifc.properties import Property, entities_of, number
from freecad_retwall.geometry.bars.bent_bars import STEEL_DENSITY
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import DENSITY, STRESS

_GRAVITY = 9.81  # m/s²
_OTHERS = {
    "blinding": (say("Lean concrete"), "concrete"),
    "drainage": (say("Drainage gravel"), "stone"),
    "drain_pipe": (say("Drain pipe"), "plastic"),
    "weep_hole": (say("Drain pipe"), "plastic"),
    "water": (say("Water"), "water"),
}


def material_of(file: ExchangeFile, part: Part) -> Entity:
    """The part's soil, steel, concrete or other material. A nameless soil takes its name."""
    if soil := part.soil:
        return _material(file, soil.name or part.name, "earth", density_of(soil.unit_weight))
    if part.role == "anchor":
        strength = STRESS.from_metric(part.makeup.anchors[part.index - 1].yield_strength)
        return steel(file, say("Tendon steel, {strength:g}", strength=STRESS(strength)), strength)
    if not (concrete := part.concrete):
        return _material(file, *_OTHERS[part.role])
    density = density_of(concrete.unit_weight)
    if part.is_masonry:
        return _material(file, say("Masonry"), "stone", density)
    stress = number("CompressiveStrength", STRESS.from_metric(concrete.cylinder_strength), STRESS)
    return _material(file, concrete.name, "concrete", density, ("Pset_MaterialConcrete", stress))


def steel(file: ExchangeFile, name: str, strength: float) -> Entity:
    """A material with this yield stress, in kPa."""
    yield_stress = number("YieldStress", strength, STRESS)
    return _material(file, name, "steel", STEEL_DENSITY, ("Pset_MaterialSteel", yield_stress))


def density_of(unit_weight: float) -> float:
    """kg/m³, from kN/m³."""
    return 1000 * unit_weight / _GRAVITY


def _material(
    file: ExchangeFile,
    name: str,
    category: str,
    density: float | None = None,
    strength: tuple[str, Property] | None = None,
) -> Entity:
    def build() -> Entity:
        material = file.create("IfcMaterial", file.label(name), None, category)
        sets = [strength] if strength else []
        if density:
            sets.append(("Pset_MaterialCommon", number("MassDensity", density, DENSITY)))
        for title, entry in sets:
            file.create("IfcMaterialProperties", title, None, entities_of(file, [entry]), material)
        return material

    return file.shared(("material", name, category, density, strength), build)
