"""What each part is made of."""

from freecad_retwall.export.ifc.classes import CONCRETE_ROLES
from freecad_retwall.export.ifc.exchange_file import ExchangeFile
from freecad_retwall.export.ifc.library import Entity
from freecad_retwall.export.ifc.properties import Property, entities_of, number
from freecad_retwall.geometry.bars.bent_bars import STEEL_DENSITY
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.materials import Concrete
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.soil import Soil
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import DENSITY, STRESS

_GRAVITY = 9.81  # m/s²
_OTHERS = {
    "blinding": (say("Lean concrete"), "concrete"),
    "drainage": (say("Drainage gravel"), "stone"),
    "drain_pipe": (say("Drain pipe"), "plastic"),
    "weep_hole": (say("Drain pipe"), "plastic"),
    "water": (say("Water"), "water"),
}


def material_of(file: ExchangeFile, role: str, index: int, model: Model, name: str) -> Entity:
    """`name` serves a soil that has none of its own."""
    if soil := soil_of(role, index, model):
        return _material(file, soil.name or name, "earth", density_of(soil.unit_weight))
    if role == "anchor" and isinstance(model, Wall):
        strength = STRESS.from_metric(model.anchor[index - 1].yield_strength)
        return steel(
            file,
            say("Tendon steel, {strength:g}", strength=STRESS(strength)),
            strength,
        )
    if role in CONCRETE_ROLES and not isinstance(model, Slope):
        return _concrete(file, model.concrete, is_masonry(role, model.concrete))
    return _material(file, *_OTHERS[role])


def soil_of(role: str, index: int, model: Model) -> Soil | None:
    if isinstance(model, Slope):
        return model.slope.layer[index - 1] if role == "foundation" else None
    if role == "foundation":
        return model.foundation[index - 1]
    if role == "front_soil":
        return model.embedment.soil(model.foundation[0])
    return model.backfill[index - 1] if role == "backfill" and isinstance(model, Wall) else None


def is_masonry(role: str, concrete: Concrete) -> bool:
    return concrete.material == "masonry" and role != "pile"


def steel(file: ExchangeFile, name: str, strength: float) -> Entity:
    yield_stress = number("YieldStress", strength, STRESS)
    return _material(file, name, "steel", STEEL_DENSITY, ("Pset_MaterialSteel", yield_stress))


def density_of(unit_weight: float) -> float:
    """kg/m³, from kN/m³."""
    return 1000 * unit_weight / _GRAVITY


def _concrete(file: ExchangeFile, concrete: Concrete, masonry: bool) -> Entity:
    density = density_of(concrete.unit_weight)
    if masonry:
        return _material(file, say("Masonry"), "stone", density)
    strength = number("CompressiveStrength", STRESS.from_metric(concrete.cylinder_strength), STRESS)
    return _material(file, concrete.name, "concrete", density, ("Pset_MaterialConcrete", strength))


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
