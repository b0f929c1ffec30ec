"""A bare slope as a type of structure."""

from freecad_retwall.geometry.outlines.slope_section import layer_outlines, water_outlines
from freecad_retwall.geometry.paths.panels import Frame
from freecad_retwall.geometry.solids.bodies import Body, Prism
from freecad_retwall.model.language import say
from freecad_retwall.model.slope import Slope
from freecad_retwall.structures.assembly import GroundAssembly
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
        """Each layer, with the role `foundation`, and standing water; from y = 0 to the length."""
        slope = self.model
        layers = [("foundation", *layer) for layer in enumerate(layer_outlines(slope), 1)]
        return tuple(
            Body(role, 1, index, tuple(Prism(piece, Frame(), slope.length) for piece in pieces))
            for role, index, pieces in (*layers, ("water", 1, water_outlines(slope)))
            if pieces
        )
