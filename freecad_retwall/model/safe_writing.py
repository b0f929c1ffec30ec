"""The one way to write a file: whatever goes wrong, no earlier file is lost or half replaced."""

import os
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from itertools import chain, count
from pathlib import Path

from freecad_retwall.model.checksums import is_untouched, with_checksum
from freecad_retwall.model.errors import WriteError, writing_to
from freecad_retwall.model.file_kinds import KINDS, OTHER_SUFFIXES, FileKind, kind_in
from freecad_retwall.model.language import say
from freecad_retwall.model.notices import notify

_open_set: ContextVar["FileSet | None"] = ContextVar("open_set", default=None)


def write_file(
    path: str | os.PathLike[str],
    content: bytes | str,
    kind: FileKind | None,
    fingerprint: str | None = None,
) -> None:
    """Write it now, or with the rest of an open set. A file of no `kind` replaces any other.

    Give the inputs' `fingerprint` if they alone make the file: it will then be replaced with no
    backup, unless someone changes it.
    """
    content = content.encode() if isinstance(content, str) else content
    if kind and fingerprint is not None:
        content = with_checksum(content, kind, fingerprint)
    with together() as files:
        files.add(Path(path), content, kind)


@contextmanager
def together() -> Iterator["FileSet"]:
    """The files written in the block move into place as it ends; on an error, none does."""
    if files := _open_set.get():
        yield files
        return
    files = FileSet()
    token = _open_set.set(files)
    try:
        yield files
        files.move_into_place()
    finally:
        _open_set.reset(token)
        _remove(*files.drafts.values())


def check_target(path: Path, kind: FileKind | None) -> Path:
    """Refuse a path that may not take this kind of file, or give the file that it leads to."""
    with writing_to(path):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise WriteError(path, say("it is a folder or a device"))
        # The mode counts for the superuser too. On Windows that of a folder means nothing.
        if os.name == "posix" and not target.parent.stat().st_mode & 0o222:
            raise WriteError(path, say("its folder is write-protected"))
        if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
            raise WriteError(path, say("it is write-protected"))
        if kind:
            _check_kind(path, target, kind)
        return target


def _check_kind(path: Path, target: Path, kind: FileKind) -> None:
    suffixes = {path.suffix.lower(), target.suffix.lower()}
    foreign = {OTHER_SUFFIXES.get(suffix, suffix) for suffix in suffixes} - {kind.suffix}
    for other in KINDS:
        if other.suffix in foreign:
            reason = say("that is a name for {other}, not {kind}", other=other.name, kind=kind.name)
            raise WriteError(path, reason)
    if target.exists() and target.stat().st_size and (held := kind_in(target)) is not kind:
        # Such as a damaged document. Having no checksum, it will be kept as a backup.
        is_so_named = kind.comment and kind.suffix in suffixes
        if held or not is_so_named:
            raise WriteError(path, say("it exists, and is not {kind}", kind=kind.name))


class FileSet:
    """Drafts that wait beside their targets, and the earlier files that they outdate."""

    def __init__(self) -> None:
        self.drafts: dict[Path, Path] = {}
        self._with_checksum: set[Path] = set()
        self._outdated: set[Path] = set()

    def add(self, path: Path, content: bytes, kind: FileKind | None) -> None:
        """Write a draft, and read it back."""
        target = check_target(path, kind)
        if target in self.drafts:
            raise WriteError(path, say("two files would have that name"))
        if kind and kind.comment:
            self._with_checksum.add(target)
        with writing_to(path):
            _remove(*_drafts_left_for(target))
            self.drafts[target] = _draft_name(target)
            _write_draft(self.drafts[target], content, target)

    def leave_out(self, path: Path, fingerprint: str, *, was_wanted: bool) -> None:
        """The set has no such file, so an earlier one from other inputs becomes a backup."""
        with writing_to(path):
            _remove(*_drafts_left_for(Path(os.path.realpath(path))))
            if not path.is_file() or is_untouched(content := path.read_bytes(), fingerprint):
                return
        if was_wanted or is_untouched(content):
            self._outdated.add(check_target(path, None))
        else:  # it may be the user's own, with only the name in common
            notify(say("{path} is left as it is, and may be from other inputs.", path=str(path)))

    def move_into_place(self) -> None:
        """Put each draft in its target's place, and say which earlier files are kept, and where."""
        earlier = filter(Path.exists, (*self.drafts, *self._outdated))
        backups = {target: _backup_name(target) for target in earlier}
        kept = {old: note for old in backups if (note := self._why_kept(old, backups[old]))}
        if len(self.drafts) == 1 and not self._outdated:
            ((target, draft),) = self.drafts.items()
            _replace_one(target, draft, backups[target] if kept else None)
        else:
            _replace_all(self.drafts, backups)
            _remove(*(backup for old, backup in backups.items() if old not in kept))
        for note in kept.values():
            notify(note)

    def _why_kept(self, target: Path, backup: Path) -> str:
        names = {"name": target.name, "backup": str(backup)}
        if target in self._outdated:
            return say("The earlier {name} may be from other inputs. It is now {backup}", **names)
        with writing_to(target):
            content = target.read_bytes() if target in self._with_checksum else b""
        if not content or is_untouched(content):
            return ""
        return say("The earlier {name} may hold changes of yours. It is kept as {backup}", **names)


def _replace_one(target: Path, draft: Path, backup: Path | None) -> None:
    """In one rename, so that the name is never without a file."""
    copy = _draft_name(target)
    try:
        with writing_to(target):
            if backup:
                _write_draft(copy, target.read_bytes(), target)
                copy.replace(backup)
            draft.replace(target)
    finally:
        if backup and draft.exists():
            _remove(copy, backup)


def _replace_all(drafts: dict[Path, Path], backups: dict[Path, Path]) -> None:
    """Every earlier file steps aside before any draft moves in, so no kill can mix the two."""
    # Each is noted before its rename, as an interrupt may come just after it.
    aside, placed = [], []
    try:
        for target, backup in backups.items():
            aside.append(target)
            with writing_to(target):
                target.replace(backup)
        for target, draft in drafts.items():
            placed.append(target)
            with writing_to(target):
                draft.replace(target)
    except BaseException:
        try:
            for target in placed:
                target.unlink(missing_ok=True)
            for target in aside:
                if backups[target].exists():
                    backups[target].replace(target)
        except OSError:
            left = ", ".join(str(backup) for backup in backups.values() if backup.exists())
            notify(
                say("These earlier files could not be given their names back: {left}", left=left)
            )
        raise


def _write_draft(draft: Path, content: bytes, target: Path) -> None:
    with draft.open("xb") as stream:
        if target.exists():
            shutil.copymode(target, draft)
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    if draft.read_bytes() != content:
        raise WriteError(target, say("it did not read back whole, so the disk may be full"))


def _draft_name(target: Path, ending: str = "") -> Path:
    """A sibling: on Windows, a temporary folder's access list would follow the file out of it."""
    of_name = zlib.crc32(os.fsencode(target.name))  # the name itself may leave no room
    return target.with_name(f".retwall-{of_name:08x}-{ending or os.urandom(4).hex()}.draft")


def _drafts_left_for(target: Path) -> Iterator[Path]:
    """By a run that was killed."""
    return target.parent.glob(_draft_name(target, "*").name)


def _backup_name(target: Path) -> Path:
    """Its suffix keeps it from being taken for a current file."""
    endings = chain([".bak"], (f".{number}.bak" for number in count(2)))
    names = (target.with_name(target.name + ending) for ending in endings)
    return next(name for name in names if not os.path.lexists(name))


def _remove(*paths: Path) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
