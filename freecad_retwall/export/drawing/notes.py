"""Materials, soils and the notes that go with the drawings."""

from collections.abc import Iterable, Iterator, Sequence

from freecad_retwall.analysis.concrete.bar_schedule import bar_schedule
from freecad_retwall.analysis.core.result import Result
from freecad_retwall.export.drawing.bar_table import MOST_ROWS
from freecad_retwall.export.drawing.ground_view import soil_name, soil_values
from freecad_retwall.export.drawing.lettering import LARGE, millimetres, text_width
from freecad_retwall.export.drawing.primitives import Figure, Size
from freecad_retwall.export.drawing.tables import Row, paragraph_figures, table_figures
from freecad_retwall.geometry.bars.cage import Cage
from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say
from freecad_retwall.model.reinforcement import is_reinforced
from freecad_retwall.model.slope import Slope
from freecad_retwall.model.soil import Soil
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import FORCE, LENGTH, already_scaled


def note_figures(result: Result, size: Size) -> list[Figure]:
    model, language = result.model, result.model.project.language
    materials = [Row(cells) for cells in _materials(result)]
    not_run = [say("{check}: {reason}", check=e.label, reason=e.reason) for e in result.not_run]
    soil_headings = (say("Soil"), say("Thickness"), say("Characteristic values"))
    return [
        *table_figures(
            say("Materials"), (say("Item"), say("Specification")), materials, language, size
        ),
        *table_figures(say("Soils"), soil_headings, list(_soils(model)), language, size),
        *paragraph_figures(say("Notes"), list(_notes(result)), language, size),
        *paragraph_figures(say("Warnings"), warnings_of(result), language, size),
        *paragraph_figures(say("Checks not run"), not_run, language, size),
    ]


def warnings_of(result: Result) -> list[str]:
    return list(dict.fromkeys((*result.warnings, *bar_schedule(result).warnings)))


def _materials(result: Result) -> Iterator[tuple[str, str]]:
    model = result.model
    if isinstance(model, Slope):
        return
    concrete = model.concrete
    if concrete.material == "masonry":
        yield say("Masonry"), f"fk = {concrete.masonry_strength:g} MPa"
    else:
        yield say("Concrete"), concrete.name
        yield say("Exposure class"), concrete.exposure
        yield say("Largest aggregate"), f"{concrete.aggregate_size:g} mm"
    yield say("Unit weight"), f"{concrete.unit_weight:g} kN/m³"
    if not isinstance(model, Wall):
        return
    if cages := [cage for entry in result.panels if (cage := entry.section.detail(Cage))]:
        yield say("Reinforcing steel"), model.reinforcement.name
        yield say("Cover"), _spread(cage.cover for cage in cages)
        yield say("Cover, underside"), _spread(cage.footing_cover for cage in cages)
        if model.key:
            yield say("Cover, key"), _spread(cage.key_cover for cage in cages)
        if any(cage.piles for cage in cages):
            yield say("Cover, piles"), f"{concrete.pile_cover:g} mm"
        laps = dict(sorted(lap for cage in cages for lap in cage.laps))
        for diameter, lap in laps.items():
            yield say("Lap, Ø{size}", size=millimetres(diameter)), f"{millimetres(lap)} mm"
    yield from _supports(model)


def _spread(covers: Iterable[float]) -> str:
    """Panels with larger bars may have more."""
    return " / ".join(dict.fromkeys(map(millimetres, sorted(covers)))) + " mm"


def _supports(wall: Wall) -> Iterator[tuple[str, str]]:
    if piles := wall.piles:
        kinds = {
            "bored": say("Bored piles"),
            "driven": say("Driven piles"),
            "cfa": say("Continuous flight auger piles"),
            "micro": say("Micropiles"),
        }
        text = say(
            "Ø{size:g}, {length:g} long", size=LENGTH(piles.diameter), length=LENGTH(piles.length)
        )
        yield kinds[piles.type], text
        if tube := piles.tube:
            text = f"Ø{tube.diameter:g} × {tube.thickness:g} mm, fy = {tube.yield_strength:g} MPa"
            yield say("Steel tube"), text
    for number, row in enumerate(wall.anchor, 1):
        text = say(
            "{strands} × {area:g}, yield {strength:g}; bond Ø{size:g}; locked off at {load:g}",
            strands=row.strands,
            area=already_scaled("mm²")(row.strand_area),
            strength=already_scaled("MPa")(row.yield_strength),
            size=LENGTH(row.diameter),
            load=FORCE(row.lock_off_load),
        )
        yield say("Anchors, row {number}", number=number), text


def _soils(model: Model) -> Iterator[Row]:
    groups: dict[str, Sequence[Soil]] = {}
    if isinstance(model, Wall):
        groups["backfill"] = model.backfill
    groups["foundation"] = model.slope.layer if isinstance(model, Slope) else model.foundation
    for key, layers in groups.items():
        for number, soil in enumerate(layers, 1):
            thickness = getattr(soil, "thickness", None) if number < len(layers) else None
            size = f"{thickness:g} m" if thickness else "–"
            yield Row((soil_name(key, number, soil), size, joined(soil_values(soil))))


def _notes(result: Result) -> Iterator[str]:
    model = result.model
    yield say("Lengths and levels are in metres, bars in millimetres. Do not scale from prints.")
    if isinstance(model, SpreadFooting):
        yield say("Do not cast the footing from these drawings alone: its bars are not designed.")
        yield say("Loads act at the underside, and include the footing and the soil on it.")
    yield say(
        "Designed to {code}. Read these drawings with the calculation report.", code=model.code.name
    )
    yield say("Tell the engineer if the ground or the water found on site differs from that shown.")
    if isinstance(model, Wall):
        yield from _wall_notes(result, model)
        yield from _schedule_notes(result)
    if model.project.notes.strip():
        yield from filter(str.strip, model.project.notes.splitlines())
    yield from _long_entries(model)


def _wall_notes(result: Result, wall: Wall) -> Iterator[str]:
    if not any(entry.panel.wall.water for entry in result.panels):
        yield say("The design allows for no water behind the wall: the fill must stay drained.")
    if wall.embedment.depth:
        yield say("Do not dig below the ground shown in front of the wall.")
    if wall.anchor or wall.deck:
        yield say(
            "The stages of construction are not checked. Ask the engineer in what order to "
            "backfill, stress any anchors and place any deck."
        )
    if wall.path:
        yield say("Chainages run along the front edge of the stem's top. Joints part the panels.")
        yield say(
            "A type's section is that of its tallest panel. The table of panels gives the others. "
            "Under a sloping top the faces keep their batter."
        )
    if not is_reinforced(wall):
        yield say("The wall has no reinforcement.")
    elif all(entry.section.detail(Cage) for entry in result.panels):
        yield say(
            "Ø16/200 means bars of 16 mm, at most 200 mm apart. Ties have two spacings: along the "
            "wall, then in the section. Legs are outer dimensions; "
            "L is the cut length along the centre line."
        )
        yield say(
            "An angle in the schedule is the turn from straight: 93° leaves 87° between the legs."
        )
        if wall.path:
            yield say(
                "Where a bar has several marks, its size varies along the wall or up the stem. "
                "4…18 stands for some of the marks from 4 to 18: the schedule names their panels."
            )
    else:
        yield say("No bars could be laid out in some or all panels. The schedule leaves them out.")


def _schedule_notes(result: Result) -> Iterator[str]:
    if len(bar_schedule(result).marks) > MOST_ROWS:
        yield say(
            "Marks that differ only in size share a row of the schedule, which gives the least "
            "and the greatest. Cut them from the schedule's CSV file, which lists each."
        )


def _long_entries(model: Model) -> Iterator[str]:
    """In full, whatever may be too long for its cell of the title block."""
    widths = {"name": 110, "client": 75, "place": 75, "date": 20, "revision": 12}
    entries = [(say("Structure"), model.title, 110)] + [
        (field.label, getattr(model.project, field.key), widths.get(field.key, 36))
        for field in fields_of(type(model.project))
        if field.kind == "text" and field.key != "notes"
    ]
    for label, text, width in entries:
        if text_width(text, LARGE) > width:
            yield say("{label}: {text}", label=label, text=text)
