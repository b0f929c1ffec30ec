"""The limits within which a wall is sized."""

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Table, choice, flag, integer, metres, number
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import LENGTH


class Sizing(Table):
    """What automatic sizing may change, in what steps and how far. It changes no check."""

    boundary_behind: float | None = metres(
        "Boundary behind",
        0.1,
        60,
        "The heel ends within this distance of the front edge of the stem's top.",
        example=3.0,
    )
    boundary_in_front: float | None = metres(
        "Boundary in front",
        0,
        40,
        "The toe ends within this distance of the front edge of the stem's top.",
        example=1.0,
    )
    lock_toe: bool = flag("Lock the toe", "Keep it as it is.")
    lock_heel: bool = flag("Lock the heel", "Keep it as it is.")
    lock_footing_thickness: bool = flag("Lock the footing's thickness", "Keep it as it is.")
    lock_top_thickness: bool = flag("Lock the top's thickness", "Keep it as it is.")
    lock_batter: bool = flag("Lock the batters", "Keep them as they are.")
    lock_key: bool = flag("Lock the key", "Keep it as it is, or keep the wall without one.")
    battered_face: str = choice(
        "Battered face",
        ("automatic", "front", "back"),
        "The face whose batter is sized. Automatic: the more battered one, or else the back.",
        rare=True,
    )
    length_step: float = metres(
        "Length step", 0.05, 1, "Of the toe, the heel and a gravity block.", default=0.1
    )
    thickness_step: float = metres(
        "Thickness step", 0.025, 0.5, "Of the stem and the footing.", default=0.05
    )
    minimum_top_thickness: float = metres(
        "Least top thickness", 0.1, 15, "What can be built.", default=0.25
    )
    minimum_footing_thickness: float = metres(
        "Least footing thickness", 0.1, 6, "What can be built.", default=0.3
    )
    maximum_thickness: float | None = metres(
        "Greatest thickness",
        0.1,
        6,
        "Of the footing and of a stem on a footing. Left out: 0.3 m and a sixth of the height.",
        example=1.0,
        rare=True,
    )
    maximum_width: float | None = metres(
        "Greatest width",
        0.2,
        50,
        "Of the base. Left out: 1 m and one and a half times the height.",
        example=5.0,
        rare=True,
    )
    maximum_key_depth: float = metres(
        "Deepest key", 0.1, 5, "Below the underside.", default=1.0, rare=True
    )
    utilisation: float = number(
        "Highest utilisation",
        "",
        0.5,
        1,
        "Of the checks of the ground; less than 1 leaves a margin.",
        default=1.0,
        rare=True,
    )
    section_types: int = integer(
        "Section types", 1, 26, "The most that a wall along a path gets.", default=4
    )

    def validate(self) -> None:
        """The greatest thickness must leave room for the thinnest footing."""
        least = 0.0 if self.lock_footing_thickness else self.minimum_footing_thickness
        if self.maximum_thickness is not None and self.maximum_thickness < least:
            problem = say(
                "must be at least the least footing thickness, {least:g}.", least=LENGTH(least)
            )
            raise InputError("maximum_thickness", problem)
