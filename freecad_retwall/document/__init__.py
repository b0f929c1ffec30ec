"""FreeCAD objects and the scripting API. Nothing here needs the GUI."""

from freecad_retwall.document.along import link_path, link_terrain, make_wall_along
from freecad_retwall.document.editing import set_model
from freecad_retwall.document.files import read_document, write_document
from freecad_retwall.document.inputs import model_of
from freecad_retwall.document.making import (
    make_abutment,
    make_cantilever_wall,
    make_footing,
    make_gravity_wall,
    make_slope,
    make_wall,
)
from freecad_retwall.document.objects import owner_of, structures_in
from freecad_retwall.document.orphans import adopt_from_now_on
from freecad_retwall.document.pages import make_drawing_pages
from freecad_retwall.document.results import result_of, status_of, verify
from freecad_retwall.document.schedule import make_bar_schedule

__all__ = [
    "link_path",
    "link_terrain",
    "make_abutment",
    "make_bar_schedule",
    "make_cantilever_wall",
    "make_drawing_pages",
    "make_footing",
    "make_gravity_wall",
    "make_slope",
    "make_wall",
    "make_wall_along",
    "model_of",
    "owner_of",
    "read_document",
    "result_of",
    "set_model",
    "status_of",
    "structures_in",
    "verify",
    "write_document",
]

adopt_from_now_on()
