"""A bare slope as a type of structure."""

from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model.language import say
from freecad_retwall.model.slope import Slope
from freecad_retwall.structures.assembly import GroundAssembly
from freecad_retwall.structures.slope.outline import slope_bodies
from freecad_retwall.structures.structure_type import StructureType, register


@register(Slope)
class BareSlope(StructureType[Slope]):
    """Its layers stand for the structure."""

    name = say("Slope")
    main_roles = ("foundation",)

    def assembly(self) -> GroundAssembly:
        """Nothing is built."""
        return GroundAssembly(model=self.model)

    def bodies(self) -> tuple[Body, ...]:
        """Each layer, and any standing water."""
        return slope_bodies(self.model)
