"""The models in a file of any kind that RetWall reads."""

from argparse import Namespace

from freecad_retwall.cli.meter import Meter, print_now
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.kinds import Model
from freecad_retwall.model.language import joined, say, translate
from freecad_retwall.model.wall_file import read_wall_file


def read_models(options: Namespace) -> list[Model]:
    """Those of the command's .FCStd or IFC file, by its suffix. Any other is a wall file."""
    path = options.file
    if path.suffix.lower() == ".fcstd":
        from freecad_retwall.cli.freecad_bridge import read_document

        with _meter(options):
            return read_document(path)
    if path.suffix.lower() in (".ifc", ".ifczip"):
        return _read_ifc(options)
    return [read_wall_file(path)]


def read_model(options: Namespace) -> Model:
    """The file's only model; a file with several is refused."""
    models = read_models(options)
    if len(models) != 1:
        problem = say(
            "{path} holds {count} models, and this command takes one. Export it as a wall file.",
            path=str(options.file),
            count=len(models),
        )
        raise InputError("", problem)
    return models[0]


def _meter(options: Namespace) -> Meter:
    return Meter(say("Reading {file}…", file=options.file.name), options.language)


def _read_ifc(options: Namespace) -> list[Model]:
    from freecad_retwall.export.ifc.reading import EditedFileError, read_ifc

    try:
        with _meter(options):
            models = read_ifc(options.file, options.stored_inputs)
    except EditedFileError as error:
        offer = say("To go on from the inputs as they were exported, add --stored-inputs.")
        raise InputError("", joined([error.message, offer], "\n")) from None
    # A verdict that is kept or passed on must carry this, and standard error does not go with it.
    if options.stored_inputs and not getattr(options, "json", False):
        heading = say(
            "What follows is of the stored inputs of {path}, and not of any later change to it.",
            path=str(options.file),
        )
        print_now(translate(heading, options.language or models[0].project.language))
    return models
