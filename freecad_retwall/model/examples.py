"""The walls that ship with RetWall, which are also what a new wall starts from."""

from pathlib import Path

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.locations import RESOURCES
from freecad_retwall.model.wall_file import read_wall_file

EXAMPLES = (
    "cantilever",
    "gravity",
    "abutment",
    "piled",
    "anchored",
    "road-wall",
    "pad-footing",
    "excavation",
)


def example_path(name: str) -> Path:
    """The wall file of one of `EXAMPLES`. Any other name is refused."""
    if name not in EXAMPLES:
        problem = say("must be one of {choices}.", choices=", ".join(EXAMPLES))
        raise InputError("example", problem)
    return RESOURCES / "examples" / f"{name}.toml"


def example(name: str) -> Model:
    """The model of one of `EXAMPLES`, read afresh from its file."""
    return read_wall_file(example_path(name))
