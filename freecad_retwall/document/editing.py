"""Writing a model to an object."""

from typing import Any

from freecad_retwall.document.inputs import model_of, registered_table, table_of, with_inputs
from freecad_retwall.document.objects import checked_bodies
from freecad_retwall.document.placement import set_position
from freecad_retwall.document.properties import write_inputs
from freecad_retwall.document.results import recomputed_model
from freecad_retwall.document.transactions import undo_step
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model, kind_of
from freecad_retwall.model.language import say


def set_model(obj: Any, model: Model | None = None, **inputs: Any) -> None:
    """Give an object a model, or change some of its inputs, in one undo step.

    An input that keeps its value keeps its expression; one that changes loses it.
    """
    table = table_of(obj)
    model = with_inputs(model or model_of(obj), inputs)
    if registered_table(model) is not table:
        problem = say("cannot be changed to {kind}; make a new object.", kind=kind_of(model))
        raise InputError("kind", problem)
    checked_bodies(model)
    with undo_step(obj.Document, say("Edit {name}", name=obj.Label)):
        if obj.Proxy.follows_paths:
            if obj.PathSource and not model.path:
                obj.PathSource = []
            if obj.TerrainSource and not (model.path and model.path.terrain):
                obj.TerrainSource = None
        write_inputs(obj, model)
        set_position(obj, model.position)
        recomputed_model(obj)
