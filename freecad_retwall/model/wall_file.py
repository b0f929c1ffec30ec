"""The wall file: TOML in m, kN, kPa and degrees."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.file_kinds import WALL_FILE, marked_kind
from freecad_retwall.model.kinds import Model, kind_of, table_of
from freecad_retwall.model.language import say
from freecad_retwall.model.mapping import from_mapping, to_mapping
from freecad_retwall.model.safe_writing import write_file
from freecad_retwall.model.toml_text import format_toml, parse, read_text
from freecad_retwall.model.typed_text import read_number
from freecad_retwall.model.validation import normalised

FORMAT = 2


def read_wall_file(path: str | os.PathLike[str]) -> Model:
    """The model in a file. Bad input raises an `InputError` that names its field."""
    try:
        return model_from_text(read_text(path))
    except InputError:
        with suppress(OSError):
            if Path(path).is_file() and (held := marked_kind(Path(path))):
                problem = say("{path} is {kind}, not a wall file.", path=str(path), kind=held.name)
                raise InputError("", problem) from None
        raise


def write_wall_file(model: Model, path: str | os.PathLike[str]) -> None:
    """Write the inputs that differ from their defaults. A file is replaced whole or not at all."""
    write_file(path, model_to_text(model), WALL_FILE)


def model_from_text(source: str) -> Model:
    """The model in a wall file's text."""
    return model_from_mapping(parse(source))


def model_from_mapping(mapping: Mapping[str, Any]) -> Model:
    """A model from a dictionary with the wall file's keys."""
    inputs = dict(mapping)
    if not inputs:
        raise InputError("", say("The file is empty: it describes no wall."))
    check_format(take(inputs, "format"))
    return from_mapping(table_of(take(inputs, "kind")), inputs)


def model_to_text(model: Model) -> str:
    """The text of its wall file, in the newest format."""
    inputs = to_mapping(model, defaults=False)
    # The code is always written: a reader should not need to know which one is the default.
    inputs["code"] = {"name": model.code.name, **inputs.get("code", {})}
    return format_toml({"format": FORMAT, "kind": kind_of(model), **inputs})


def take(inputs: dict[str, Any], key: str) -> object:
    """Remove a top-level key, in whatever letter case it was typed."""
    spellings = [typed for typed in inputs if normalised(str(typed)) == key]
    if len(spellings) > 1:
        raise InputError(key, say("is given twice."))
    return inputs.pop(spellings[0]) if spellings else None


def check_format(stated: object) -> None:
    """Refuse what a newer RetWall saved. No stated format means the first."""
    version = read_number(stated, "format") if isinstance(stated, str) else stated
    if version is None:
        return
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise InputError("format", say("must be from 1 to {format}.", format=FORMAT))
    if version > FORMAT:
        problem = say(
            "this is format {found}, from a newer RetWall; this one reads up to {known}. "
            "Update RetWall. Nothing was changed.",
            found=str(stated)[:20],
            known=FORMAT,
        )
        raise InputError("format", problem)
