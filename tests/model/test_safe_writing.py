import os
import shutil

import pytest
from support.small_files import EXPORTS, SAMPLES, write

from freecad_retwall.model import file_kinds as kinds
from freecad_retwall.model.errors import RetWallError
from freecad_retwall.model.notices import RetWallWarning
from freecad_retwall.model.safe_writing import together, write_file
from freecad_retwall.model.wall_file import read_wall_file

pytestmark = pytest.mark.filterwarnings("error::freecad_retwall.model.notices.RetWallWarning")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("held", kinds.KINDS, ids=lambda kind: kind.name)
def test_no_kind_of_file_replaces_another_whatever_its_name(held, tmp_path):
    content = write(tmp_path / "plain", held).read_bytes()
    write(tmp_path / "plain", held)
    for kind in set(kinds.KINDS) - {held}:
        for path in (tmp_path / f"wall{ending}" for ending in ("", held.suffix, kind.suffix)):
            path.write_bytes(content)
            with pytest.raises(RetWallError, match="Cannot write"):
                write(path, kind)
            assert path.read_bytes() == content


@pytest.mark.parametrize("content", ["My notes\nslope = 3\n", "[project]\nname = 'x'\n"])
@pytest.mark.parametrize("name", ["notes.txt", "notes.toml"])
def test_a_wall_file_replaces_no_other_text(name, content, tmp_path):
    (tmp_path / name).write_text(content)
    with pytest.raises(RetWallError, match="is not a wall file"):
        write(tmp_path / name, kinds.WALL_FILE)


def test_a_wall_file_with_a_slip_in_it_is_still_one(tmp_path):
    for name in ("wall.toml", "manual.md"):
        (tmp_path / name).write_text("[stem]\nheight = 2.5m\n")
    for name, kind in (("wall.toml", kinds.FACTOR_FILE), ("manual.md", kinds.WALL_FILE)):
        with pytest.raises(RetWallError, match="it exists, and is not"):
            write(tmp_path / name, kind)
    assert write(tmp_path / "wall.toml", kinds.WALL_FILE).read_bytes() == SAMPLES[kinds.WALL_FILE]


@pytest.mark.parametrize("name", ["wall.IFC", "wall.ifcZIP"])
def test_a_new_file_takes_no_other_kinds_suffix(name, tmp_path):
    with pytest.raises(RetWallError, match="a name for an IFC file, not a wall file"):
        write(tmp_path / name, kinds.WALL_FILE)


@pytest.mark.parametrize("kind", EXPORTS, ids=lambda kind: kind.name)
def test_a_backup_or_an_export_read_as_a_wall_file_is_named_for_what_it_is(kind, tmp_path):
    with pytest.raises(RetWallError, match=f"wall.bak is {kind.name}, not a wall file"):
        read_wall_file(write(tmp_path / "wall.bak", kind))


@pytest.mark.parametrize("kind", EXPORTS, ids=lambda kind: kind.name)
def test_only_a_changed_or_unmarked_export_is_kept_and_no_backup_replaces_another(kind, tmp_path):
    first = write(tmp_path / f"a{kind.suffix}", kind)
    path = write(shutil.copy(first, tmp_path / f"b{kind.suffix}"), kind)
    assert names(tmp_path) == [first.name, path.name]
    edited = path.read_bytes().replace(b"stem", b"Stem")
    for earlier, ending in ((edited, ".bak"), (SAMPLES[kind], ".2.bak"), (b"cut sh", ".3.bak")):
        path.write_bytes(earlier)
        with pytest.warns(RetWallWarning, match=f"kept as {path}{ending}"):
            write(path, kind)
        assert (tmp_path / f"{path.name}{ending}").read_bytes() == earlier
        assert path.read_bytes() == first.read_bytes()


@pytest.mark.parametrize("protected", ["wall.toml", "."])
def test_write_protection_holds_for_the_superuser_too(protected, tmp_path):
    path = write(tmp_path / "wall.toml", kinds.WALL_FILE)
    (tmp_path / protected).chmod(0o555)
    with pytest.raises(RetWallError, match="write-protected"):
        write(path, kinds.WALL_FILE)


def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(RetWallError, match="a folder or a device"):
        write(tmp_path / "pipe", kinds.WALL_FILE)


def test_a_link_stays_a_link_and_the_mode_is_kept(tmp_path):
    path = write(tmp_path / ("w" * 250 + ".toml"), kinds.WALL_FILE)
    path.chmod(0o640)
    (tmp_path / "link.toml").symlink_to(path)
    write_file(tmp_path / "link.toml", "[slope]", kinds.WALL_FILE)
    assert (path.read_text(encoding="utf-8"), path.stat().st_mode & 0o777) == ("[slope]", 0o640)


def test_drafts_are_plain_siblings_until_the_set_is_complete(tmp_path):
    with together():
        write(tmp_path / "a.pdf", kinds.PDF)
        write(tmp_path / "a.ifc", kinds.IFC)
        assert [(p.suffix, p.is_file()) for p in tmp_path.iterdir()] == [(".draft", True)] * 2
    assert names(tmp_path) == ["a.ifc", "a.pdf"]


def test_a_draft_that_the_disk_cut_short_without_a_word_replaces_nothing(tmp_path, monkeypatch):
    path = write(tmp_path / "wall.toml", kinds.WALL_FILE)
    monkeypatch.setattr(os, "fsync", lambda descriptor: os.ftruncate(descriptor, 3))
    with pytest.raises(RetWallError, match="read back"):
        write_file(path, "[slope]", kinds.WALL_FILE)
    assert [entry.read_bytes() for entry in tmp_path.iterdir()] == [SAMPLES[kinds.WALL_FILE]]
