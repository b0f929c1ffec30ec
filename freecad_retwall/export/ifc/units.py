"""The file's units (m, kN, kPa, kg, degrees), and the measure that each of ours is written as."""

import math

from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.units import quantities

# The file's units are the calculation's, so an amount with a measure is written as it is. Many
# viewers ignore a property's own unit, which is kept for the quantities that IFC has no measure of.
_QUANTITIES = {
    "IfcReal": [quantities.NUMBER],
    "IfcRatioMeasure": [quantities.PERCENTAGE, quantities.STRAIN],
    "IfcLengthMeasure": [quantities.LENGTH, quantities.DISPLACEMENT, quantities.SMALL_LENGTH],
    "IfcAreaMeasure": [quantities.AREA, quantities.BAR_AREA],
    "IfcVolumeMeasure": [quantities.VOLUME],
    "IfcPlaneAngleMeasure": [quantities.ANGLE],
    "IfcTimeMeasure": [quantities.PERIOD],
    "IfcMassMeasure": [quantities.MASS],
    "IfcMassDensityMeasure": [quantities.DENSITY],
    "IfcForceMeasure": [quantities.FORCE],
    "IfcLinearForceMeasure": [quantities.FORCE_PER_LENGTH],
    "IfcTorqueMeasure": [quantities.MOMENT],
    "IfcLinearMomentMeasure": [quantities.MOMENT_PER_LENGTH],
    "IfcPressureMeasure": [quantities.PRESSURE, quantities.STRESS],
}
MEASURES = {one.metric.symbol: measure for measure, some in _QUANTITIES.items() for one in some}
_NAMED = {
    "LENGTHUNIT": (None, "METRE"),
    "AREAUNIT": (None, "SQUARE_METRE"),
    "VOLUMEUNIT": (None, "CUBIC_METRE"),
    "TIMEUNIT": (None, "SECOND"),
    "MASSUNIT": ("KILO", "GRAM"),
    "FORCEUNIT": ("KILO", "NEWTON"),
    "PRESSUREUNIT": ("KILO", "PASCAL"),
}
_DERIVED = {
    "LINEARFORCEUNIT": (("FORCEUNIT", 1), ("LENGTHUNIT", -1)),
    "TORQUEUNIT": (("FORCEUNIT", 1), ("LENGTHUNIT", 1)),
    "LINEARMOMENTUNIT": (("FORCEUNIT", 1), ("LENGTHUNIT", 1), ("LENGTHUNIT", -1)),
    "MASSDENSITYUNIT": (("MASSUNIT", 1), ("LENGTHUNIT", -3)),
}


def unit_assignment(file: ExchangeFile) -> Entity:
    """The project's units: the named ones, the degree, and those derived from them."""
    radian = file.create("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")
    per_degree = file.create("IfcPlaneAngleMeasure", math.pi / 180)
    degree = file.create(
        "IfcConversionBasedUnit",
        _no_dimensions(file),
        "PLANEANGLEUNIT",
        "degree",
        file.create("IfcMeasureWithUnit", per_degree, radian),
    )
    named = [si_unit(file, kind) for kind in _NAMED]
    derived = [_derived(file, kind, factors) for kind, factors in _DERIVED.items()]
    return file.create("IfcUnitAssignment", [*named, degree, *derived])


def si_unit(file: ExchangeFile, kind: str) -> Entity:
    """The file's one unit of a kind such as LENGTHUNIT."""
    prefix, name = _NAMED[kind]
    return file.once("IfcSIUnit", UnitType=kind, Prefix=prefix, Name=name)


def own_unit(file: ExchangeFile, unit: str) -> Entity | None:
    """For a unit that IFC has no measure for, such as kN/m³ or mm²/m: one known by its name."""
    if unit in MEASURES:
        return None
    return file.once("IfcContextDependentUnit", _no_dimensions(file), "USERDEFINED", unit)


def _derived(file: ExchangeFile, kind: str, factors: tuple[tuple[str, int], ...]) -> Entity:
    elements = [
        file.create("IfcDerivedUnitElement", si_unit(file, base), exponent)
        for base, exponent in factors
    ]
    return file.create("IfcDerivedUnit", elements, kind)


def _no_dimensions(file: ExchangeFile) -> Entity:
    return file.once("IfcDimensionalExponents", *[0] * 7)
