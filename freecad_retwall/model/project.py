"""What the title block, the report's cover and the IFC's site say about the job."""

from freecad_retwall.model.epsg_register import code_of, objection
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Table, choice, metres, number, text
from freecad_retwall.model.language import LANGUAGES, say


class Project(Table):
    """The job's names and dates, and the language and sheet of its documents."""

    name: str = text("Project", "The project's name.")
    number: str = text("Job number", "The office's reference for the job.")
    client: str = text("Client", "Who the work is for.")
    place: str = text("Place", "Where the work is.")
    engineer: str = text("Engineer", "Who signs the design.")
    checker: str = text("Checker", "Who checks the design.", rare=True)
    company: str = text("Company", "The design office.", rare=True)
    revision: str = text("Revision", "The revision of the drawings and the report.", rare=True)
    date: str = text("Date", "Left empty: the day of the export.", rare=True)
    notes: str = text("Notes", "Printed on the drawings and in the report.", rare=True)
    language: str = choice("Language", LANGUAGES, "Of the drawings and the report.")
    sheet_size: str = choice("Sheet size", ("A3", "A2", "A1", "A0"), "Of the drawings.")
    drawing_number: str = text("Drawing number", "Printed in the title block.", rare=True)


class Position(Table):
    """Where the model's own axes stand in the project's. It changes no check."""

    x: float = metres("x", -1e8, 1e8, "Of the model's origin.", default=0.0)
    y: float = metres("y", -1e8, 1e8, "Of the model's origin.", default=0.0)
    z: float = metres("z", -1e4, 1e4, "Of the model's origin.", default=0.0)
    rotation: float = number(
        "Rotation", "°", -360, 360, "About the vertical, anticlockwise.", default=0.0
    )


class Georeference(Table):
    """Where the project's origin stands on the map."""

    crs: str = text("Reference system", "A projected system in metres, such as EPSG:25833.")
    easting: float = metres("Easting", -1e8, 1e8, "Of the project's origin.", default=0.0)
    northing: float = metres("Northing", -1e8, 1e8, "Of the project's origin.", default=0.0)
    height: float = metres("Height", -1e4, 1e4, "Of the project's origin.", default=0.0)
    rotation: float = number(
        "Rotation", "°", -360, 360, "From east to the project's x, anticlockwise.", default=0.0
    )
    vertical_datum: str = text(
        "Vertical datum", "What heights are measured from: a name, or a code such as EPSG:5783."
    )

    def validate(self) -> None:
        """It must read as an EPSG code. An unfit one is only warned of: saved models must open."""
        if code_of(self.crs) is None:
            raise InputError("crs", say("must be an EPSG code, such as EPSG:25833."))

    @property
    def crs_warning(self) -> str:
        """Why the reference system cannot be relied on, if it cannot."""
        problem = objection(code_of(self.crs) or 0, "projected")
        return problem and say(
            "georeference.crs: {problem} The IFC is not placed on the map, and the setting-out "
            "coordinates may not be the map's.",
            problem=problem,
        )

    @property
    def datum_warning(self) -> str:
        """The same for the vertical datum. One that is given by name is taken on trust."""
        code = code_of(self.vertical_datum)
        problem = "" if code is None else objection(code, "vertical")
        return problem and say(
            "georeference.vertical_datum: {problem} The IFC leaves it out.", problem=problem
        )
