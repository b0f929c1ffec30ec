"""Make small faults in the source, one at a time, and list those that no test notices.

The judges are the everyday tests, less those of FreeCAD's documents and windows. A survivor has
passed every test file that reaches its line, unless --tests or --budget cuts that short.
The first run on a source maps those lines, in the folder RETWALL_MUTANTS_CACHE;
after that, only new and changed test files are mapped. The working tree is never edited.
"""

import argparse
import hashlib
import math
import multiprocessing
import os
import random
import re
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path

from coverage import CoverageData
from mutation_faults import PACKAGE, mutants_of
from mutation_trials import first_failure, import_libraries, map_of

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("RETWALL_MUTANTS_CACHE", ROOT / ".cache" / "mutants")).resolve()
CALCULATIONS = ("mechanics", "codes", "analysis")
NEED_FREECAD = ("tests/document", "tests/gui", "tests/cli/test_install.py")

_killers = Counter()  # of (source file, test), in this process


def python_files(paths, pattern):
    """The files among the paths, and those that match in the folders among them."""
    if missing := [str(path) for path in paths if not path.exists()]:
        sys.exit(f"There is no {', '.join(missing)}.")
    in_folders = {file for path in paths for file in path.rglob(pattern)}
    return sorted(in_folders | {path for path in paths if path.is_file()})


def chosen_mutants(targets, count, seed):
    """The mutants that are named, and a uniform sample from the folders and files."""
    names = [target for target in targets if ":" in target]
    paths = [
        PACKAGE / target.removeprefix(f"{PACKAGE}/") for target in targets if ":" not in target
    ]
    files = [file for file in python_files(paths, "*.py") if file.stem != "__init__"]
    population = [mutant for file in files for mutant in mutants_of(file)]
    mutants = random.Random(seed).sample(population, min(count, len(population)))
    for name in names:
        (file,) = python_files([PACKAGE / name.partition(":")[0]], "*.py")
        named = [mutant for mutant in mutants_of(file) if f"{mutant.name}:".startswith(f"{name}:")]
        mutants += named or sys.exit(f"There is no mutant {name}.")
    return sorted(mutants, key=lambda mutant: (mutant.path, mutant.position))


def map_folder():
    """Named for the source's content, so commits and checkouts that differ in tests share it."""
    digest = hashlib.sha256()
    for file in python_files([PACKAGE], "*.py"):
        digest.update(bytes(file) + file.read_bytes())
    folder = CACHE / digest.hexdigest()[:12]
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@cache
def _tests_by_line(lines_file, path):
    data = CoverageData(lines_file)
    data.read()
    return data.contexts_by_lineno(str(path))


def _telling_lines(mutant):
    """The statement's lines and, for a constant of the module, the lines that read it."""
    lines = mutant.source.splitlines()
    constant = re.match(r"(\w+)(:.*)? = ", lines[mutant.lines[0] - 1])
    readers = [number for number, line in enumerate(lines, 1) if constant and constant[1] in line]
    return [*mutant.lines, *readers]


def judges(mutant, maps, everything):
    """Each test's name, seconds and time limit, with the most likely kill for its time first."""
    ranked, cases, telling = [], Counter(), _telling_lines(mutant)
    for seconds, _, lines_file in maps:
        by_line = _tests_by_line(lines_file, mutant.path)
        if not everything and not any(line in by_line for line in mutant.lines):
            continue
        on_line = {test for line in telling for test in by_line.get(line, ())}
        in_module = set().union(*by_line.values())
        limit = 5 + 2 * sum(seconds.values())  # any test may be the one that fills a shared cache
        for test, time in seconds.items():
            area, function = Path(test).parts[1], test.partition("[")[0]
            odds = 1 if test in on_line else 0.02 if test in in_module else 0.002
            odds *= 1 if area == mutant.path.parts[1] else 0.3 if area in CALCULATIONS else 0.05
            odds *= 1 + 10 * _killers[mutant.path, test]
            cases[function, odds] += 1  # a test's further cases tell less and less
            ranked.append(((time + 0.03) * cases[function, odds] / odds, test, time, limit))
    return [judge[1:] for judge in sorted(ranked)]


@cache
def _passes_unchanged(test, limit):
    return first_failure(None, [{test: limit}]) is None


def killer(mutant, maps, everything, budget):
    """The test that fails on the mutant and passes without it, or None."""
    limits, spent = {}, 0.0
    for test, time, limit in judges(mutant, maps, everything):
        if spent + time <= budget:
            limits[test], spent = limit, spent + time
    while limits:
        # Collecting a file takes longer than most tests, so the first batches are small.
        tests = list(limits.items())
        batches = [
            dict(part) for part in (tests[:4], tests[4:30], tests[30:200], tests[200:]) if part
        ]
        test = first_failure(mutant, batches)
        if test in (None, "import"):
            return test
        failing = {
            name: limits.pop(name) for name, _ in tests if f"{name}::".startswith(f"{test}::")
        }
        if not failing:
            raise RuntimeError(f"{mutant.name} could not be tried: {test}")
        if _passes_unchanged(test, max(failing.values())):
            _killers[mutant.path, test] += 1
            return test
        print(f"Left out, since it fails without a mutant: {test}", file=sys.stderr)
    return None


def _options():
    parser = argparse.ArgumentParser(prog="scripts/mutants", description=__doc__)
    add = parser.add_argument
    add(
        "targets",
        nargs="*",
        default=CALCULATIONS,
        help="folders or files of the package, or mutants by name, as mechanics/broms.py:40:2, or "
        "by line, as mechanics/broms.py:40 (default: mechanics codes analysis)",
    )
    add("--count", type=int, default=100, help="the sample's size (default: 100)")
    add("--seed", type=int, default=0, help="the sample's seed (default: 0)")
    add("--jobs", type=int, default=os.cpu_count(), help="default: one for each core")
    add("--confirm", action="store_true", help="a survivor must pass every test file")
    add("--tests", type=Path, nargs="+", default=[Path("tests")], help="judge by these only")
    add("--budget", type=float, default=math.inf, help="seconds of tests for each mutant, at most")
    add("--verbose", action="store_true", help="also say which test kills each of the others")
    return parser.parse_args()


def main():
    options = _options()
    os.chdir(ROOT)
    mutants = chosen_mutants(options.targets, options.count, options.seed)
    test_files = python_files(options.tests, "test_*.py")
    test_files = [file for file in test_files if not str(file).startswith(NEED_FREECAD)]
    import_libraries()
    with ProcessPoolExecutor(options.jobs, multiprocessing.get_context("fork")) as pool:
        maps = list(pool.map(partial(map_of, folder=map_folder()), test_files))
        for test in (test for _, failed, _ in maps for test in failed):
            print(f"Left out, since it fails without a mutant: {test}", file=sys.stderr)
        judge = partial(killer, maps=maps, everything=options.confirm, budget=options.budget)
        survivors = 0
        for mutant, test in zip(mutants, pool.map(judge, mutants), strict=True):
            if test is None:
                survivors += 1
                print(f"{mutant.name}  {mutant.change()}", flush=True)
            elif options.verbose:
                print(f"{mutant.name} is killed by {test}", flush=True)
    seconds = sum(os.times()[:4])
    print(f"{survivors} of {len(mutants)} mutants survive ({seconds:.0f} s of processor time).")


if __name__ == "__main__":
    main()
