"""Verified models of every kind, shared by the tests of the IFC and of the report."""

import dataclasses
from functools import cache

from support import path_walls

from freecad_retwall.analysis.verify import verify
from freecad_retwall.model.examples import example
from freecad_retwall.model.mapping import with_value

NAMES = ("cantilever", "gravity", "abutment", "piled", "anchored", "pad-footing", "excavation")
AWKWARD_TEXT = (
    '=SUM(A1) <b>l\'è</b> "φ" & \\P \\X2\\0041\\X0\\ %%d {0} a_b^2 </style><script>x()</script> 🧱'
)


@cache
def verified(name):
    """An example; `bent` is a short wall with a corner, and `failing` one that overturns."""
    if name == "bent":
        levels = path_walls.levels((0, 2.5), (14, 3))
        route = path_walls.path((0, 0), (0, 7), (6, 10), level=levels, top="sloping")
        return verify(path_walls.wall(path=route, water={"behind": 0.8}))
    if name == "failing":
        footing = {"toe": 0.2, "heel": 0.2, "thickness": 0.5}
        return verify(path_walls.wall(footing=footing))
    if name == "plain":
        return verify(path_walls.wall(code={"name": "EC7-DA2"}, length=7))
    return verify(example(name))


def relabelled(name, inputs):
    """The same result for inputs that change no check, such as the title or the position."""
    result = verified(name)
    model = result.model
    for path, value in inputs.items():
        model = with_value(model, path, value)
    return dataclasses.replace(result, model=model)
