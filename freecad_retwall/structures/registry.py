"""From a model to its type of structure. Importing a type's module registers it."""

from typing import overload

import freecad_retwall.structures.cantilever.structure
import freecad_retwall.structures.footing.structure
import freecad_retwall.structures.slope.structure  # noqa: F401
from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.wall import Wall
from freecad_retwall.structures.assembly import Assembly, RetainingAssembly
from freecad_retwall.structures.structure_type import as_registered

structure_of = as_registered  # here, every type that RetWall ships has registered


@overload
def assembly_of(model: Wall) -> RetainingAssembly: ...
@overload
def assembly_of(model: Model) -> Assembly: ...
def assembly_of(model: Model) -> Assembly:
    """The model's finished section."""
    return structure_of(model).assembly()


def bodies_of(model: Model) -> tuple[Body, ...]:
    """The solids of the model and of the ground around it."""
    return structure_of(model).bodies()
