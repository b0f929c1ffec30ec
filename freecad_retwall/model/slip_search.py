"""The search for the critical slip circle."""

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Table, choice, integer, metres, numbers
from freecad_retwall.model.language import say


class SlipMethod(Table):
    """What a wall and a bare slope share."""

    method: str = choice(
        "Method of slices", ("bishop", "fellenius"), "Spencer's method checks the critical circle."
    )
    floor: float | None = metres(
        "Floor of the circles",
        -1e4,
        1e4,
        "The lowest level that a circle may reach, such as the top of rock. Left out: no limit.",
        example=-10.0,
    )
    circle: tuple[float, ...] = numbers(
        "Circle",
        "m",
        -1e8,
        1e8,
        "Centre x, centre z and radius of one circle to check. Left out: the worst is sought.",
        rare=True,
    )
    slices: int = integer(
        "Slices", 20, 500, "They are cut again at each layer and load.", default=50, rare=True
    )

    def validate(self) -> None:
        """A typed circle needs its centre and a radius."""
        if self.circle and (len(self.circle) != 3 or self.circle[2] <= 0):
            problem = say("must be three numbers: centre x, centre z and a radius above 0.")
            raise InputError("circle", problem)


class SlipSearch(SlipMethod):
    """The circles that pass under a wall."""

    reach: float | None = metres(
        "Reach of the search",
        1,
        2000,
        "How far from the base a circle may meet the ground. Left out: set from the section.",
        example=40.0,
        rare=True,
    )
