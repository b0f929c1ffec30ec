"""What a file has once: its header, the project, the site and the place on the map."""

import math
from datetime import UTC, datetime

from freecad_retwall import __version__
from freecad_retwall.export.ifc.exchange_file import Entity, ExchangeFile
from freecad_retwall.export.ifc.units import si_unit, unit_assignment
from freecad_retwall.model.epsg_register import code_of
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.notices import notify
from freecad_retwall.model.project import Georeference, Project

_VIEWS = {"IFC4": "ReferenceView_V1.2", "IFC4X3": "ReferenceView"}


def write_header(file: ExchangeFile, name: str, project: Project) -> None:
    """The model view, the file's name and time, and who wrote and checked it."""
    header = file.step.header
    header.file_description.description = (f"ViewDefinition [{_VIEWS[file.schema]}]",)
    about = header.file_name
    about.name = file.label(name)
    about.time_stamp = datetime.now(UTC).isoformat(timespec="seconds")
    about.author = (file.label(project.engineer),)
    about.organization = (file.label(project.company),)
    about.originating_system = f"RetWall - RetWall - {__version__}"
    about.authorization = file.label(project.checker)


def add_project(file: ExchangeFile, identity: str, model: Model, verdict: str) -> Entity:
    """The root, with the file's units, the verdict and any place on the map."""
    details = model.project
    project = file.rooted(
        "IfcProject",
        f"{identity}/project",
        details.name or model.title or "RetWall",
        verdict,
        LongName=file.label(details.number) or None,
        RepresentationContexts=[_model_context(file)],
        UnitsInContext=unit_assignment(file),
    )
    if model.georeference:
        _place_on_map(file, model.georeference)
    return project


def add_site(file: ExchangeFile, project: Entity, model: Model) -> Entity:
    """The project's one site, at its origin, which contains everything else."""
    site = file.rooted(
        "IfcSite",
        f"{project.GlobalId}/site",
        model.project.place or say("Site"),
        ObjectPlacement=file.placement(None),
        CompositionType="ELEMENT",
    )
    file.relate("IfcRelAggregates", project, site)
    return site


def subcontext(file: ExchangeFile, identifier: str = "Body", view: str = "MODEL_VIEW") -> Entity:
    """The shared context of one kind of representation."""
    return file.once(
        "IfcGeometricRepresentationSubContext",
        ContextIdentifier=identifier,
        ContextType="Model",
        ParentContext=_model_context(file),
        TargetView=view,
    )


def _model_context(file: ExchangeFile) -> Entity:
    return file.once(
        "IfcGeometricRepresentationContext",
        ContextType="Model",
        CoordinateSpaceDimension=3,
        Precision=1e-6,
        WorldCoordinateSystem=file.axes(),
    )


def _place_on_map(file: ExchangeFile, place: Georeference) -> None:
    if warning := place.crs_warning or place.datum_warning:
        notify(warning)
    if place.crs_warning:
        return
    datum = place.vertical_datum.upper() if code_of(place.vertical_datum) else place.vertical_datum
    system = file.create(
        "IfcProjectedCRS",
        Name=place.crs.upper(),
        VerticalDatum=file.label(datum) if datum and not place.datum_warning else None,
        MapUnit=si_unit(file, "LENGTHUNIT"),
    )
    turn = math.radians(place.rotation)
    file.create(
        "IfcMapConversion",
        SourceCRS=_model_context(file),
        TargetCRS=system,
        Eastings=float(place.easting),
        Northings=float(place.northing),
        OrthogonalHeight=float(place.height),
        XAxisAbscissa=math.cos(turn),
        XAxisOrdinate=math.sin(turn),
        Scale=1.0,
    )
