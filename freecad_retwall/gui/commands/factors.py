"""A code with the user's own factors, saved to a file and loaded into other models."""

from typing import Any

from freecad_retwall.document import model_of, set_model
from freecad_retwall.gui import console, feedback, file_dialogs
from freecad_retwall.gui.commands.command import command
from freecad_retwall.gui.inputs.changes import changes
from freecad_retwall.gui.widgets.binding import Binding
from freecad_retwall.model.design_code import CodeChoice
from freecad_retwall.model.factor_file import read_factor_file, write_factor_file
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import from_mapping, to_mapping


@command(
    "SaveFactors",
    "save-factors",
    "Save factors…",
    "Saves the code and your own factors, for use in other walls.",
)
def save(obj: Any) -> None:
    """Ask for a file, and write the object's code to it."""
    path = _file_to_save(model_of(obj).code)
    model = console.expression(model_of, obj)
    console.call(write_factor_file, console.Code(f"{model}.code"), path)
    feedback.announce(say("Saved {file}", file=path))


@command(
    "LoadFactors", "load-factors", "Load factors…", "Reads a code and its own factors from a file."
)
def load(obj: Any) -> None:
    """Ask for a factor file, and put its code in place of the object's."""
    code = changes(model_of(obj).code, _loaded())
    console.call(set_model, obj, code=code)
    feedback.announce(say("The factors are loaded. Verify again."))


def save_from_editor(binding: Binding) -> None:
    """As `save`, for the code as it stands in the editor."""
    code = from_mapping(CodeChoice, binding.draft.get("code"))
    write_factor_file(code, _file_to_save(code))


def load_in_editor(binding: Binding) -> None:
    """As `load`, into the editor's draft."""
    binding.replace("code", to_mapping(_loaded()))


def _file_to_save(code: CodeChoice) -> str:
    name = f"{code.name.replace('*', '-star')}-factors"
    return file_dialogs.file_to_save(say("Save factors"), say("Factor file"), name, "toml")


def _loaded() -> CodeChoice:
    return read_factor_file(
        file_dialogs.file_to_open(say("Load factors"), say("Factor file"), "toml")
    )
