"""A footing of its own as a type of structure."""

from freecad_retwall.geometry.solids.bodies import Body
from freecad_retwall.model.language import say
from freecad_retwall.model.spread_footing import SpreadFooting
from freecad_retwall.structures.assembly import FoundedAssembly, sliding_planes
from freecad_retwall.structures.footing.outline import pad_bodies
from freecad_retwall.structures.structure_type import StructureType, register


@register(SpreadFooting)
class IsolatedFooting(StructureType[SpreadFooting]):
    """Its load includes its own weight, so it has no part to weigh."""

    name = say("Footing")
    main_roles = ("footing",)

    def assembly(self) -> FoundedAssembly:
        """A strip is per metre, and a pad is whole."""
        model, slab = self.model, self.model.footing
        return FoundedAssembly(
            model=model,
            length=slab.length,
            planes=sliding_planes(model, min(model.width, slab.length or model.width)),
            width=model.width,
            thickness=slab.thickness,
        )

    def bodies(self) -> tuple[Body, ...]:
        """The footing in a block of ground."""
        return pad_bodies(self.model)
