"""From the model's axes to those of the site: the map's where it is georeferenced."""

from freecad_retwall.export.drawing.plane import turned
from freecad_retwall.geometry.vectors import Point3
from freecad_retwall.model.structure import Structure


def on_site(model: Structure, point: Point3) -> Point3:
    """Moved by the model's position and then by any georeference, in m."""
    position, reference = model.position, model.georeference
    x, y = turned(point[:2], position.rotation, (position.x, position.y))
    if reference:
        x, y = turned((x, y), reference.rotation, (reference.easting, reference.northing))
    return x, y, point[2] + datum_of(model)


def datum_of(model: Structure) -> float:
    """The level of the model's origin."""
    return model.position.z + (model.georeference.height if model.georeference else 0.0)


def north_of(model: Structure) -> float:
    """The site's second axis, in degrees anticlockwise from the model's x."""
    return 90 - model.position.rotation - (model.georeference.rotation if model.georeference else 0)
