"""Compare two commits' outputs on the examples, the validation cases and seeded models.

Text must be the same. Numbers, in the JSON and within text, may differ by one part in 10⁹.
"""

import argparse
import difflib
import fnmatch
import hashlib
import json
import math
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("RETWALL_COMPARE_CACHE", ROOT / ".cache" / "compare"))
RECORDER = Path(__file__).with_name("comparison_outputs.py")
OUTPUTS = ("json", "text", "report", "bars", "dxf", "ifc", "sized")
TOLERANCE = 1e-9
_NUMBER = re.compile(r"(-?\d+\.\d*(?:[eE][-+]?\d+)?)")


def cases(seeds, folders):
    """By name: the inputs, and the outputs that are worth their time."""
    sys.path[:0] = [str(ROOT), str(ROOT / "tests")]
    from support.random_models import KINDS

    from freecad_retwall.model.design_code import CODE_NAMES

    def read(folder):
        files = sorted(path for path in folder.glob("*.toml") if path.stem not in skipped)
        return {path.stem: tomllib.loads(path.read_text(encoding="utf-8-sig")) for path in files}

    skipped, found = ("published", "expected", "factors"), {}
    light, files = ("json", "text", "report"), ("json", "text", "report", "bars", "dxf", "ifc")
    for name, inputs in read(ROOT / "resources" / "examples").items():
        found[f"example/{name}"] = inputs, OUTPUTS if "path" not in inputs else files
        italian = inputs | {"project": inputs.get("project", {}) | {"language": "it"}}
        found[f"italian/{name}"] = italian, files
        for code in CODE_NAMES:
            found[f"code/{name}/{code}"] = (
                _under(code, inputs),
                light[: 2 if "path" in inputs else 3],
            )
    found["sized/road-wall"] = found["example/road-wall"][0], ("sized",)
    for folder in (ROOT / "resources" / "validation", ROOT / "tests/fixtures/format-1", *folders):
        found |= {f"{folder.name}/{name}": (inputs, files) for name, inputs in read(folder).items()}
    for kind, share in (("wall", 1), ("footing", 3), ("slope", 6)):
        for seed in range(seeds * len(CODE_NAMES) // share):
            inputs = _under(CODE_NAMES[seed % len(CODE_NAMES)], KINDS[kind](seed))
            found[f"seeded/{kind}/{seed}"] = inputs, light if seed % 4 else files
    return found


def _under(code, inputs):
    """The same model under another code, with an earthquake that this code can read."""
    changed = inputs | {"code": inputs.get("code", {}) | {"name": code}}
    seismic = inputs.get("seismic")
    if seismic and "kh" not in seismic and ("grade" in seismic) != (code == "DM1996"):
        changed["seismic"] = {"grade": 9} if code == "DM1996" else {"amax": 0.2}
    return changed


def record(commit, jobs):
    """The folder of a commit's outputs. None stands for the working tree, which is never cached."""
    if commit is None:
        tree, folder = ROOT, ROOT / ".cache" / "compare" / "working-tree"
    else:
        name = _git("rev-parse", "--verify", f"{commit}^{{commit}}").decode().strip()
        tree, folder = CACHE / name / "tree", CACHE / name
        if not tree.exists():
            tree.mkdir(parents=True)
            subprocess.run(["tar", "-x", "-C", tree], input=_git("archive", name), check=True)
        jobs = [job for job in jobs if not (folder / job["file"]).exists()]
    folder.mkdir(parents=True, exist_ok=True)
    command = [sys.executable, RECORDER, tree, folder]
    subprocess.run(command, input=json.dumps(jobs, default=str), text=True, check=True)
    return folder


def _git(*arguments):
    return subprocess.run(["git", *arguments], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def differences(old, new):
    """The lines that differ, each marked - or +."""
    before, after = old.splitlines(), new.splitlines()
    if len(before) == len(after):
        pairs = [pair for pair in zip(before, after, strict=True) if not _is_alike(*pair)]
        return [line for first, second in pairs for line in (f"- {first}", f"+ {second}")]
    return list(difflib.unified_diff(before, after, lineterm="", n=0))[2:]


def _is_alike(old, new):
    if old == new:
        return True
    before, after = _NUMBER.split(old), _NUMBER.split(new)
    return before[::2] == after[::2] and all(
        math.isclose(float(first), float(second), rel_tol=TOLERANCE, abs_tol=TOLERANCE)
        for first, second in zip(before[1::2], after[1::2], strict=True)
    )


def main():
    parser = argparse.ArgumentParser(prog="scripts/compare", description=__doc__)
    parser.add_argument("old", nargs="?", default="HEAD", help="a commit (default: HEAD)")
    parser.add_argument("new", nargs="?", help="a commit (default: the working tree)")
    parser.add_argument("--outputs", default=",".join(OUTPUTS), help="default: %(default)s")
    parser.add_argument("--cases", nargs="+", default=["*"], help="patterns, as 'seeded/wall/1?'")
    parser.add_argument("--seeds", type=int, default=16, help="walls under each code (default: 16)")
    parser.add_argument("--folder", type=Path, action="append", default=[], help="more wall files")
    parser.add_argument("--lines", type=int, default=6, help="shown of each difference")
    options = parser.parse_args()
    jobs = [
        {"name": name, "inputs": inputs, "output": output, "file": f"{_digest(inputs)}.{output}"}
        for name, (inputs, outputs) in cases(options.seeds, options.folder).items()
        if any(fnmatch.fnmatch(name, pattern) for pattern in options.cases)
        for output in outputs
        if output in options.outputs.split(",")
    ]
    folders, differing = (record(options.old, jobs), record(options.new, jobs)), 0
    for job in jobs:
        texts = ((folder / job["file"]).read_text(encoding="utf-8") for folder in folders)
        if lines := differences(*texts):
            differing += 1
            print(f"{job['name']}, {job['output']}: {len(lines)} lines ({job['file']})")
            print(*(f"    {line[:240]}" for line in lines[: options.lines]), sep="\n")
    print(f"{len(jobs) - differing} outputs are the same, and {differing} differ.")
    return 1 if differing or not jobs else 0


def _digest(inputs):
    """Changes with the recorder too, so that no cached output is of an older one."""
    described = json.dumps(inputs, default=str).encode() + RECORDER.read_bytes()
    return hashlib.sha256(described).hexdigest()[:12]


if __name__ == "__main__":
    sys.exit(main())
