"""Blinding and drainage. They are built and measured, and change no check."""

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.fields import Table, number
from freecad_retwall.model.language import say


class Drainage(Table):
    """Lean concrete, the gravel behind the stem, its pipe and the weep holes."""

    blinding_thickness: float = number(
        "Blinding thickness", "m", 0, 0.5, "Lean concrete under the base. 0: none.", default=0.1
    )
    blinding_projection: float = number(
        "Blinding projection", "m", 0, 1, "Beyond the toe and the heel.", default=0.1, rare=True
    )
    layer_thickness: float = number(
        "Drainage layer", "m", 0, 3, "Horizontal thickness behind the stem. 0: none.", default=0.3
    )
    layer_cover: float = number(
        "Cover to the layer",
        "m",
        0.05,
        5,
        "Depth of the fill that seals the drainage layer's top.",
        default=0.3,
        rare=True,
    )
    pipe_diameter: float = number(
        "Drain pipe", "m", 0, 1, "Diameter, at the drainage layer's foot. 0: none.", default=0.16
    )
    weep_diameter: float = number(
        "Weep holes", "m", 0, 0.3, "Diameter, through the stem. 0: none.", default=0.08
    )
    weep_spacing: float = number(
        "Weep hole spacing", "m", 0.5, 20, "The most, along the wall.", default=3.0
    )
    weep_height: float = number(
        "Weep hole height",
        "m",
        0.05,
        10,
        "Of the outlet, above the ground in front or the footing.",
        default=0.3,
        rare=True,
    )

    def validate(self) -> None:
        """The pipe must fit in the drainage layer."""
        if 0 < self.layer_thickness < self.pipe_diameter:
            raise InputError("pipe_diameter", say("must not exceed layer_thickness."))
