"""The colours, transparency and visibility of an object's solids."""

from typing import Any

from pivy import coin

from freecad_retwall.analysis.core.result import Result
from freecad_retwall.document.objects import Slope, owner_of
from freecad_retwall.document.parts import CONCRETE, SOIL, parts_of
from freecad_retwall.gui.view import palette
from freecad_retwall.gui.view.utilisation import face_colours

_OF_A_SLOPE = 40  # per cent: here the soil is the subject
_SEE_THROUGH = 85  # per cent, of concrete whose bars are shown
_DEPTHS = dict.fromkeys(SOIL, 2) | {"drainage": 1.5, "water": 3}
_DAYLIGHT = (((0.8, 0.0, -0.6), 0.36), ((-0.7, -0.3, -0.6), 0.28))
_SWITCHES = dict.fromkeys(SOIL, "ShowSoil") | {"water": "ShowWater"}


def dress(part: Any) -> None:
    """A new part's looks. From then on they are the user's."""
    colours, transparency = palette.PARTS.get(part.Role, palette.PARTS["stem"])
    owner = owner_of(part)
    if part.Role in SOIL and _is_of_a_slope(part):
        transparency = _OF_A_SLOPE
    colour, view = colours[max(part.Layer - 1, 0) % len(colours)], part.ViewObject
    view.ShapeColor, view.Transparency = colour, transparency
    if transparency and getattr(owner, "HasPath", False):
        view.DisplayMode = "Shaded"  # the edges of every facet would hide the wall
    edge = tuple(0.6 * share for share in colour) if transparency else palette.INK
    view.LineColor = view.PointColor = edge
    view.LineWidth = view.PointSize = 1


def add_daylight(root: Any) -> None:
    """FreeCAD lights from the eye alone, which leaves a face seen at a slant nearly black."""
    for direction, intensity in _DAYLIGHT:
        light = coin.SoDirectionalLight()
        light.direction.setValue(*direction)
        light.intensity = intensity
        root.insertChild(light, 1)  # after the placement, before the solids


def yield_to_concrete(part: Any) -> None:
    """Soil and water share faces with the concrete; drawn at the same depth, they flicker.

    A click goes through them too.
    """
    root = part.ViewObject.RootNode
    if part.Role in _DEPTHS and not isinstance(root.getChild(0), coin.SoPolygonOffset):
        offset = coin.SoPolygonOffset()
        offset.factor, offset.units = _DEPTHS[part.Role], 4 * _DEPTHS[part.Role]
        offset.setOverride(True)
        if not _is_of_a_slope(part):
            unpickable = coin.SoPickStyle()
            unpickable.style = coin.SoPickStyle.UNPICKABLE
            unpickable.setOverride(True)
            root.insertChild(unpickable, 0)
        root.insertChild(offset, 0)


def apply_switch(obj: Any, switch: str) -> None:
    for part in parts_of(obj):
        if _SWITCHES.get(part.Role) == switch:
            part.ViewObject.Visibility = getattr(obj.ViewObject, switch)


def is_switched_on(part: Any, owner: Any) -> bool:
    return bool(getattr(owner and owner.ViewObject, _SWITCHES.get(part.Role, ""), True))


def show_result(obj: Any, result: Result | None) -> None:
    """Colour the concrete by utilisation, or clear it for the bars, while the result is current."""
    has_bars = result is not None and obj.ViewObject.ShowBars
    for part in parts_of(obj):
        view, is_empty = part.ViewObject, not part.Panels
        if view.ShowInTree == is_empty:
            view.ShowInTree = not is_empty
        if part.Role not in (*CONCRETE, "pile") or is_empty:
            continue
        if result and obj.ViewObject.ShowUtilisation and not has_bars:
            _set_see_through(view, False)
            # From FreeCAD 1.0, colouring the faces overwrites the shape's own colour.
            view.OwnColour = view.OwnColour or [view.ShapeColor[:3]]
            view.DiffuseColor = face_colours(part, result)
        else:
            if view.OwnColour:
                view.DiffuseColor, view.OwnColour = [view.OwnColour[0][:3]], []
            _set_see_through(view, has_bars)


def _is_of_a_slope(part: Any) -> bool:
    return isinstance(getattr(owner_of(part), "Proxy", None), Slope)


def _set_see_through(view: Any, is_wanted: bool) -> None:
    if is_wanted != (view.Transparency == _SEE_THROUGH):
        view.Transparency = _SEE_THROUGH if is_wanted else 0
