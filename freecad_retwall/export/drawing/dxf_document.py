"""The DXF's tables, and where each sheet lies in model space and in its layout.

A layout holds only viewports: LibreCAD has no paper space, and draws what is there over the model.
"""

from collections.abc import Sequence

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.entities.viewport import Viewport
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Paperspace

from freecad_retwall.export.drawing.dxf_entities import BOLD_STYLE, TEXT_STYLE, Pen, layer_name
from freecad_retwall.export.drawing.layers import CHAIN, DASHED, INK, LAYERS
from freecad_retwall.export.drawing.lettering import NORMAL, wrapped
from freecad_retwall.export.drawing.plane import Box, box_around
from freecad_retwall.export.drawing.primitives import Figure, Item, Line, Sheet, Text
from freecad_retwall.export.drawing.strokes import rgb
from freecad_retwall.export.drawing.title_block import PAPERS
from freecad_retwall.model.language import say, translate
from freecad_retwall.units.quantities import LENGTH

_LINE_TYPES = {(): "Continuous", DASHED: "DASHED", CHAIN: "CENTER"}
_GAP = 30.0  # mm of paper between sheets
_BLACK_OR_WHITE = 7  # the colour that CAD programs show against their background
_LOCKED = 0x4000  # zooming cannot change a viewport's scale


def document_of(sheets: Sequence[Sheet], language: str) -> Drawing:
    """The sheets side by side in model space, in m, each with its layout."""
    document = new("R2010", units=units.M)
    _add_tables(document)
    boxes: list[Box] = []
    for sheet in sheets:
        left = max((box.right + _GAP * _frame_scale(sheet) / 1000 for box in boxes), default=0.0)
        boxes += _add_sheet(document, sheet, left, language)
    document.layouts.delete("Layout1")
    extent = box_around(corner for box in boxes for corner in box.corners)
    low, _, high, _ = extent.corners
    document.modelspace().reset_extents((*low, 0), (*high, 0))
    document.modelspace().reset_limits(low, high)
    # ezdxf copies no extents that start at the origin into the header.
    document.header["$EXTMIN"], document.header["$EXTMAX"] = (*low, 0), (*high, 0)
    document.set_modelspace_vport(1.1 * boxes[0].height, boxes[0].middle)
    _suit_librecad(document, sheets[0])
    return document


def _add_tables(document: Drawing) -> None:
    document.header["$LWDISPLAY"] = 1
    document.header["$PSLTSCALE"] = 0  # each line carries the scale of its own view
    document.styles.add(TEXT_STYLE, font="arial.ttf")
    document.styles.add(BOLD_STYLE, font="arialbd.ttf")
    for dashes in (DASHED, CHAIN):
        signed = [length * (-1) ** index for index, length in enumerate(dashes)]
        document.linetypes.add(_LINE_TYPES[dashes], [sum(dashes), *signed])
    for name, layer in LAYERS.items():
        entry = document.layers.add(
            layer_name(name),
            color=_BLACK_OR_WHITE,
            linetype=_LINE_TYPES[layer.dashes],
            lineweight=round(100 * layer.weight),
            plot=name != "VIEWPORTS",
        )
        if layer.colour != INK:
            entry.rgb = rgb(layer.colour)


def _suit_librecad(document: Drawing, sheet: Sheet) -> None:
    """It redraws every dimension from the header, and reads the paper's size in drawing units."""
    if styles := [style for style in document.dimstyles if style.dxf.name.startswith("RETWALL")]:
        min(styles, key=lambda style: style.dxf.dimtxt).copy_to_header(document)
        document.header["$DIMDEC"] = LENGTH.decimals_for(3)
    document.update_limits()  # type: ignore[no-untyped-call]
    document.header["$PLIMMAX"] = (sheet.width / 1000, sheet.height / 1000)
    # Saving would copy the first layout's own limits, in mm, over that.
    document.update_limits = lambda: None  # type: ignore[method-assign]


def _frame_scale(sheet: Sheet) -> float:
    """That of the sheet's first view, which is then full size inside the frame."""
    return next((placed.figure.scale for placed in sheet.figures if placed.figure.scale), 50.0)


def _add_sheet(document: Drawing, sheet: Sheet, left: float, language: str) -> list[Box]:
    """Draw a sheet, and return the boxes that it takes in model space, the frame's first."""
    layout = document.layouts.new(f"{sheet.number:02} {sheet.name}")
    size = (sheet.width, sheet.height)
    paper = next((name for name, sides in PAPERS.items() if sides == size), "")
    name = f"ISO_full_bleed_{paper}" if paper else "UserDefinedMetric"  # as AutoCAD's PDF plotter
    layout.page_setup(size, margins=(0, 0, 0, 0), units="mm", name=name)
    layout.reset_extents((0, 0, 0), (*size, 0))
    scale = _frame_scale(sheet)
    unit = scale / 1000
    boxes = [Box(left, 0.0, left + sheet.width * unit, sheet.height * unit)]
    _add_viewport(layout, sheet.box, boxes[0]).frozen_layers = [layer_name("POINTERS")]
    for placed in sheet.figures:
        figure, (x, y) = placed.figure, placed.shift
        in_frame = Pen(document.modelspace(), (left + x * unit, y * unit), unit)
        if figure.scale in (0, scale):
            in_frame.draw(figure.items)
            continue
        # Full size, a view at another scale does not fit its place: it goes above the frame.
        own, bottom = figure.scale / 1000, boxes[-1].top + _GAP * unit
        boxes.append(Box(left, bottom, left + figure.width * own, bottom + figure.height * own))
        origin = (left - figure.box.left * own, bottom - figure.box.bottom * own)
        Pen(document.modelspace(), origin, own).draw(figure.items)
        in_frame.draw(_pointer(figure, language))
        _add_viewport(layout, placed.box, boxes[-1])
    return boxes


def _pointer(figure: Figure, language: str) -> list[Item]:
    """Stands in model space where the layout shows the view."""
    note = say("{title}: see above this frame, full size.", title=figure.title)
    box = figure.box.grown(-2.0)
    lines = wrapped(translate(note, language), box.width - 4, NORMAL)
    texts = (
        Text((box.left + 2, box.top - 5 * row), line, layer="POINTERS")
        for row, line in enumerate(lines, 1)
    )
    return [Line(box.corners, "POINTERS", closed=True), *texts]


def _add_viewport(layout: Paperspace, paper: Box, model: Box) -> Viewport:
    viewport = layout.add_viewport(
        center=paper.middle,
        size=(paper.width, paper.height),
        view_center_point=model.middle,
        view_height=model.height,
        status=len(layout.viewports()) + 1,
        dxfattribs={"layer": layer_name("VIEWPORTS")},
    )
    viewport.dxf.flags |= _LOCKED
    return viewport
