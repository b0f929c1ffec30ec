"""The models in a file of any kind that RetWall reads."""

from pathlib import Path

from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import say
from freecad_retwall.model.wall_file import read_wall_file


def read_models(path: Path) -> list[Model]:
    """Those of an .FCStd or an IFC file, by its suffix. Any other is read as a wall file."""
    if path.suffix.lower() == ".fcstd":
        from freecad_retwall.cli.freecad_bridge import read_document

        return read_document(path)
    if path.suffix.lower() == ".ifc":
        from freecad_retwall.export.ifc.reading import read_ifc

        return read_ifc(path)
    return [read_wall_file(path)]


def read_model(path: Path) -> Model:
    """The file's only model; a file with several is refused."""
    models = read_models(path)
    if len(models) != 1:
        problem = say(
            "{path} holds {count} models, and this command takes one. Export it as a wall file.",
            path=str(path),
            count=len(models),
        )
        raise InputError("", problem)
    return models[0]
