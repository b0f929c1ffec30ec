"""A foundation layer's input, named both for a reader and by its path in the file."""

import re

from freecad_retwall.model.fields import fields_of
from freecad_retwall.model.foundation_layer import FoundationLayer
from freecad_retwall.model.language import say


def layer_input(path: str) -> str:
    """From a path such as `foundation[2].void_ratio`."""
    match = re.fullmatch(r"foundation\[(\d+)\]\.(\w+)", path)
    assert match
    label = next(field.label for field in fields_of(FoundationLayer) if field.key == match[2])
    return say("{label} of layer {number} ({path})", label=label, number=match[1], path=path)
