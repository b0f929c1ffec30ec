"""A document as the bytes of its file, checked, since FreeCAD reports no failure to save."""

import io
import re
import tempfile
import zipfile
from pathlib import Path
from typing import Any

import FreeCAD

from freecad_retwall.document.saved_view import SETTINGS
from freecad_retwall.model.errors import WriteError, writing_to
from freecad_retwall.model.language import say

_OBJECTS = "Document.xml"
_KINDS_OF_OBJECT = re.compile(rb'<Object type="([^"]*)"|<Python [^>]*module="([^"]*)"')


def is_whole(content: bytes) -> bool:
    """Whether these are the bytes of a FreeCAD document, with none missing or spoiled."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        return _OBJECTS in archive.namelist() and archive.testzip() is None
    except Exception:  # zipfile and zlib have many ways to say so
        return False


def saved_copy(document: Any, path: Path) -> bytes:
    """What saving would put in a file. `path` is only named in an error."""
    with writing_to(path), tempfile.TemporaryDirectory(prefix="retwall-") as folder:
        copy = Path(folder) / "copy.FCStd"
        document.saveCopy(str(copy))
        content = copy.read_bytes()
    if not is_whole(content):
        raise WriteError(path, say("it did not read back whole, so the disk may be full"))
    return content


def with_all_of(earlier: bytes, content: bytes, path: Path) -> bytes:
    """Put back the view settings, which are lost with no GUI. Any other loss is refused."""
    old, new = (zipfile.ZipFile(io.BytesIO(each)) for each in (earlier, content))
    _check_nothing_is_lost(old.read(_OBJECTS), new.read(_OBJECTS), path)
    if SETTINGS not in old.namelist():
        return content
    # FreeCAD reads the entries in order, and those of the views come last.
    views = old.namelist()[old.namelist().index(SETTINGS) :]
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in new.namelist():
            if name not in views:
                archive.writestr(name, new.read(name))
        for name in views:
            archive.writestr(name, old.read(name))
    return stream.getvalue()


def _check_nothing_is_lost(old: bytes, new: bytes, path: Path) -> None:
    saved_by = re.search(rb'ProgramVersion="(\d+)\.(\d+)', old)
    if saved_by and [*map(int, saved_by.groups())] > [*map(int, FreeCAD.Version()[:2])]:
        raise WriteError(path, say("it is from a newer FreeCAD, so change it there"))
    if lost := set(_KINDS_OF_OBJECT.findall(old)) - set(_KINDS_OF_OBJECT.findall(new)):
        names = ", ".join(sorted(b"".join(kind).decode() for kind in lost))
        reason = say("it would lose its objects of {names}, so change it in FreeCAD", names=names)
        raise WriteError(path, reason)
