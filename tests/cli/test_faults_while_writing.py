"""Each command that writes is stopped at each of its steps on the disk, in each way."""

import errno
import io
import os
import shutil
from functools import cache, partial
from itertools import count
from pathlib import Path

import pytest
from support.plain_walls import plain_wall
from support.small_files import EXPORTS, write

from freecad_retwall.analysis import sizing
from freecad_retwall.cli import building, freecad_bridge, installing, main
from freecad_retwall.codes.italy.hazard_table import COLUMNS
from freecad_retwall.export import deliverables
from freecad_retwall.model.file_kinds import kind_in
from freecad_retwall.model.wall_file import write_wall_file

FAULTS = {
    "no room": OSError(errno.ENOSPC, "No space left on device"),
    "no permission": PermissionError(errno.EACCES, "Permission denied"),
    "interrupt": KeyboardInterrupt(),
}
STEPS = [(os, name) for name in ("replace", "rename", "unlink", "mkdir", "chmod", "fsync")]
SITE = {"code": {"name": "NTC2018"}, "seismic": {"municipality": "Olbia", "ground": "A"}}


def files_in(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def shown(files):
    return {name: files[name] for name in files if name.suffix not in (".bak", ".draft")}


def restore(folder, files):
    for entry in folder.iterdir():
        shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def with_steps_watched(command, watch):
    """`watch` is called just before and just after each step."""

    def watched(step):
        def take(*arguments, **options):
            watch(False)
            value = step(*arguments, **options)
            watch(True)
            return value

        return take

    with pytest.MonkeyPatch.context() as patch:
        for module, name in (*STEPS, (io, "open")):
            patch.setattr(module, name, watched(getattr(module, name)))
        return command()


def states_after_a_kill(command, folder):
    """A kill leaves the folder as it is at that moment."""
    states, real_open = [], io.open

    def look(_is_after):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(io, "open", real_open)
            if (state := files_in(folder)) not in states:
                states.append(state)

    assert with_steps_watched(command, look)[0] != 2
    return states


def endings_after(fault, command, folder, before):
    """The system refuses a step instead of taking it. An interrupt may also come just after."""
    for chosen in count():
        restore(folder, before)
        moments = count()

        def strike(is_after, chosen=chosen, moments=moments):
            if not (is_after and isinstance(fault, OSError)) and next(moments) == chosen:
                raise fault

        code, _, problem = with_steps_watched(command, strike)
        if next(moments) <= chosen:
            return
        yield code, problem, files_in(folder)


def assert_no_fault_harms(command, folder, visible=shown):
    before = files_in(folder)
    command()  # so that all that it imports is loaded
    after = files_in(folder)
    old, new = visible(before).items(), visible(after).items()
    assert old != new
    restore(folder, before)
    for state in states_after_a_kill(command, folder):
        is_new = visible(state).items() == new
        assert visible(state).items() <= old or visible(state).items() <= new
        assert set(before.values()) & set(after.values()) <= set(state.values())
        assert is_new or set(before.values()) <= set(state.values())
        restore(folder, state)
        assert command()[0] != 2
        assert visible(files_in(folder)).items() == new
        assert not list(folder.rglob("*.draft"))
    for fault in FAULTS.values():
        for code, problem, state in endings_after(fault, command, folder, before):
            assert "Traceback" not in problem
            if visible(state).items() != new:
                assert (code, state) == (2, before)
                assert problem.startswith("retwall: ")
            assert set(before.values()) & set(after.values()) <= set(state.values())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The slow parts, which touch none of the user's files, are done once."""
    monkeypatch.setattr(
        freecad_bridge, "_in_clean_profile", cache(freecad_bridge._in_clean_profile)
    )
    monkeypatch.setattr(main, "parser", cache(main.parser))
    sized = cache(sizing.size_wall)
    monkeypatch.setattr(sizing, "size_wall", lambda wall, _progress: sized(wall))
    monkeypatch.setenv("RETWALL_DATA", str(tmp_path / "folder"))
    monkeypatch.chdir(tmp_path)
    write_wall_file(plain_wall(embedment={"depth": 2.5}, **SITE), "wall.toml")
    (tmp_path / "folder").mkdir()
    return tmp_path / "folder"


@pytest.mark.slow
def test_build(run, folder, monkeypatch):
    def writers(result, _options):
        return {
            kind.suffix.replace(".fcstd", ".FCStd"): partial(
                write, kind=kind, fingerprint=result.fingerprint
            )
            for kind in EXPORTS
        }

    monkeypatch.setattr(deliverables, "_writers", writers)
    monkeypatch.setattr(building, "print_result", lambda result, language: None)
    run("build", "wall.toml", "-o", folder, "--docx")
    with (folder / "wall.ifc").open("a") as edited:
        edited.write("/* mine */")
    write_wall_file(plain_wall(base={"friction_angle": 10}), "wall.toml")
    assert_no_fault_harms(lambda: run("build", "wall.toml", "-o", folder), folder)


@pytest.mark.parametrize(
    "command",
    [
        pytest.param("size wall.toml -o folder/old.toml", marks=pytest.mark.slow),
        pytest.param("site wall.toml -o folder/old.toml", marks=pytest.mark.slow),
        "factors wall.toml -o folder/old.toml --save folder/factors.toml",
        "import-grid grid.csv",
    ],
)
def test_the_commands_that_write_text(command, run, folder):
    write_wall_file(plain_wall(), folder / "old.toml")
    run("factors", folder / "old.toml", "--save", folder / "factors.toml")
    (folder / "hazard-grid.csv").write_text("earlier")
    nodes = [[1000 + n, 12.9 + 0.1 * n, 46.45, *[2, 2.4, 0.3] * 9] for n in range(4)]
    Path("grid.csv").write_text("\n".join(",".join(map(str, n)) for n in [COLUMNS, *nodes]))
    assert_no_fault_harms(lambda: run(*command.split()), folder)


def test_example(run, folder):
    def command():
        return run("example", "gravity", "-o", folder / "new.toml")

    for fault in FAULTS.values():
        for code, _, state in endings_after(fault, command, folder, {}):
            assert (code, state) == (2, {}) or kind_in(folder / "new.toml")


@pytest.mark.slow
def test_updating_a_document_that_the_user_has_changed(run, folder):
    freecad_bridge.write_document(plain_wall(), None, path := folder / "wall.FCStd")
    path.write_bytes(path.read_bytes().replace(b"RetWall checksum", b"FreeCAD Document"))
    assert_no_fault_harms(lambda: run("factors", "wall.toml", "-o", path), folder)


def test_install(run, folder, tmp_path, monkeypatch):
    names = "code/a.py resources/b docs/c package.xml Init.py InitGui.py LICENSE README.md"
    for name in names.split():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("earlier")
    found = {"addons": folder / "Mod", "packages": [], "problem": ""}
    monkeypatch.setattr(installing, "run_job", lambda *arguments: found)
    monkeypatch.setattr(installing, "ADDON", tmp_path)
    monkeypatch.setattr(installing, "PACKAGE", tmp_path / "code")

    def command():
        return run("install", "--freecad", "freecadcmd")

    def in_mod(files):
        return {name: files[name] for name in files if name.parts[0] == "Mod"}

    command()
    (tmp_path / "Init.py").write_text("later")
    assert_no_fault_harms(command, folder, in_mod)
