"""Runs tests in a fork of this process: to map the lines that they reach, or on a mutant."""

import contextlib
import fcntl
import gc
import hashlib
import importlib
import json
import os
import resource
import signal
import sys
import tempfile
import traceback
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path

import coverage
import pytest
from mutation_faults import PACKAGE

_LIBRARIES = (
    "numpy scipy.integrate scipy.optimize scipy.stats shapely structuralcodes ezdxf docx "
    "matplotlib.figure ifcopenshell.api ifcopenshell.geom ifctester"
)
_MEMORY = 6 << 30  # bytes, for a mutant that fills a list without end
_IMPORT_SECONDS = 60


def import_libraries():
    """Imports what is never mutated, so that no fork pays for it."""
    os.environ.update(OPENBLAS_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    for name in _LIBRARIES.split():
        importlib.import_module(name)
    gc.freeze()  # pytest collects garbage as it ends, which would walk all of these every time


def map_of(test_file, folder):
    """The processor seconds of each test that passes, and the file of the lines that each reaches.

    A test file has a process to itself, so no other file's caches hide a line from it.
    """
    digest = hashlib.sha256(bytes(test_file) + test_file.read_bytes()).hexdigest()[:12]
    lines = folder / f"{test_file.stem}-{digest}.lines"
    times = lines.with_suffix(".json")
    with lines.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # another run may be mapping the same file
        if not times.exists():
            report, status = _forked(_map, test_file, lines)
            if status:
                raise RuntimeError(f"{test_file} could not be mapped:\n{report}")
            times.write_text(report)
    recorded = json.loads(times.read_text())
    return recorded["seconds"], recorded["failed"], lines


def first_failure(mutant, batches):
    """The first test that fails or overruns, or the file that cannot be collected, or None.

    A batch gives each test's limit in seconds. With None for a mutant, nothing is changed.
    """
    report, status = _forked(_try, mutant, batches)
    return report.splitlines()[-1] if status else None


def _forked(function, *arguments):
    """What the function wrote to its report, and the fork's exit status."""
    reading, writing = os.pipe()
    with tempfile.TemporaryDirectory() as scratch:
        if (child := os.fork()) == 0:
            status = 1
            with os.fdopen(writing, "w", buffering=1) as report:
                try:
                    for stream in (1, 2):
                        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
                    status = function(report, scratch, *arguments)
                except BaseException:
                    traceback.print_exc(file=report)
                finally:
                    report.flush()
                    os._exit(status)
        os.close(writing)
        with os.fdopen(reading) as report:
            return report.read(), os.waitpid(child, 0)[1]


def _pytest(plugin, scratch, *arguments):
    options = ["-m", "not slow", "-p", "no:cacheprovider", "--tb=no", "--assert=plain"]
    # A folder for each run: a cache that is keyed on a file's path would else fail a later test.
    folder = tempfile.mkdtemp(dir=scratch)
    return pytest.main([*options, f"--basetemp={folder}", *arguments], [plugin])


def _map(report, scratch, test_file, lines):
    tracer = coverage.Coverage(str(lines), include=f"{PACKAGE}/*", config_file=False)
    tracer.set_option("run:relative_files", True)
    seconds, failed = {}, []

    class Mapper:
        @pytest.hookimpl(wrapper=True)
        def pytest_runtest_protocol(self, item):
            tracer.switch_context(item.nodeid)
            start = sum(os.times()[:4])
            yield
            if item.nodeid not in failed:
                seconds[item.nodeid] = sum(os.times()[:4]) - start
            return True

        def pytest_runtest_logreport(self, report):
            if report.failed:
                failed.append(report.nodeid)

        pytest_collectreport = pytest_runtest_logreport

    with tracer.collect():
        _pytest(Mapper(), scratch, str(test_file))
    tracer.save()
    json.dump({"seconds": seconds, "failed": failed}, report)
    return 0


def _try(report, scratch, mutant, batches):
    with contextlib.suppress(ValueError):  # a lower limit is in force already
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    if mutant:
        sys.meta_path.insert(0, _Importer(mutant))
    for batch in batches:
        _begin(report, "import", _IMPORT_SECONDS)
        files = dict.fromkeys(test.partition("::")[0] for test in batch)
        status = _pytest(_Selection(batch, report), scratch, "-x", *files)
        if status not in (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED):
            return 1
    return 0


def _begin(report, name, seconds):
    """The timer ends the process. It counts processor time, which a busy machine does not alter."""
    print(name, file=report)
    signal.setitimer(signal.ITIMER_PROF, seconds)


class _Selection:
    def __init__(self, limits, report):
        self._limits, self._report = limits, report

    def pytest_collectreport(self, report):
        if report.failed:
            _begin(self._report, report.nodeid, _IMPORT_SECONDS)

    def pytest_collection_modifyitems(self, items):
        collected = {item.nodeid: item for item in items}
        items[:] = [collected[test] for test in self._limits if test in collected]

    def pytest_runtest_logstart(self, nodeid):
        _begin(self._report, nodeid, self._limits[nodeid])


class _Importer:
    """Gives the mutant in place of its module. Nothing is written, not even bytecode."""

    def __init__(self, mutant):
        self._mutant = mutant

    def find_spec(self, name, path, target=None):
        if name != ".".join(self._mutant.path.with_suffix("").parts):
            return None
        spec = PathFinder.find_spec(name, path)
        assert Path(spec.origin).samefile(self._mutant.path)
        spec.loader = SourceFileLoader(name, spec.origin)
        spec.loader.get_code = lambda _: self._mutant.code()
        return spec
