"""What must hold of any result. Each function yields the faults that it finds, in words."""

import json
import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from support.calculator import evaluate

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.analysis.result_json import result_to_mapping
from freecad_retwall.analysis.verify import verify
from freecad_retwall.export.report.substitution import substituted
from freecad_retwall.model.errors import InputError
from freecad_retwall.model.language import translate
from freecad_retwall.model.mapping import with_value
from freecad_retwall.model.seismic import Seismic
from freecad_retwall.model.wall import Wall

_FORCES_OF_DIAGRAM = {
    "earth": ("thrust_soil", "thrust_surcharge", "thrust_seismic"),
    "water_behind": ("water_behind", "water_crack", "hydrodynamic_behind"),
    "water_front": ("water_front", "hydrodynamic_front"),
    "passive": ("passive",),
}
_ESSENTIAL = {
    "wall": {"overturning", "sliding", "bearing", "eccentricity", "global_stability"},
    "footing": {"bearing"},
    "slope": {"global_stability"},
}


def faults_in(result):
    yield from _verdict_faults(result)
    for panel in result.panels:
        findings, cases = panel.section.findings, panel.section.cases
        numbers = [(c.name, v) for c in findings.checks for v in (c.demand, c.resistance)]
        numbers += [(f"{c.name}.{v.key}", v.value) for c in findings.checks for v in c.values]
        numbers += [(t.name, cell) for t in findings.tables for row in t.rows for cell in row]
        for name, number in numbers:
            if isinstance(number, float) and not math.isfinite(number):
                yield f"not finite: {name}"
        names = list(cases)
        governing = [check.combination for check in findings.checks if check.combination in cases]
        for name in dict.fromkeys(governing + names[:: len(names) // 6 + 1]):
            # A footing whose load is off its base has no reaction to show, and must fail.
            if result.ok or isinstance(result.model, Wall) or _has_reaction(cases[name]):
                yield from _equilibrium_faults(cases[name])
            if isinstance(result.model, Wall):
                yield from _diagram_faults(cases[name])


def _verdict_faults(result):
    mapping = result_to_mapping(result)
    json.dumps(mapping, allow_nan=False)
    for text in (*result.warnings, *(check.reason for check in result.checks.values())):
        if {"nan", "inf", "-inf"} & set(translate(text, "it").split()):
            yield f"not a number in the text: {text}"
    every = [check for panel in result.panels for check in panel.section.findings.checks]
    for check in every:
        if check.ok and (check.reason or check.demand * check.required > check.resistance + 1e-9):
            yield f"passes beyond its resistance, or with a reason: {check.name}"
    if result.ok and not all(check.ok for check in every):
        yield "passes with a failing check"
    on_piles = getattr(result.model, "piles", None)
    essential = {"global_stability"} if on_piles else _ESSENTIAL[mapping["kind"]]
    if result.ok and not essential <= set(result.checks):
        yield f"passes without: {sorted(essential - set(result.checks))}"


def _has_reaction(case):
    return any(force.kind == "reaction" for force in case.forces)


def _equilibrium_faults(case):
    forces = [force for force in case.forces if not force.sliding_only]
    sums = {
        "x": [force.force_x for force in forces],
        "y": [force.force_y for force in forces],
        "z": [force.force_z for force in forces],
        "moment": [force.moment for force in forces],
    }
    for name, terms in sums.items():
        if not abs(sum(terms)) <= 1e-6 * (1 + sum(map(abs, terms))):
            yield f"no equilibrium in {name}: {sum(terms):.4g} in {case.name}"


def _diagram_faults(case):
    diagrams = {diagram.name: diagram for diagram in case.diagrams}
    for name, members in _FORCES_OF_DIAGRAM.items():
        parts = [force.force_x for force in case.forces if force.name in members]
        area = 0.0
        if diagram := diagrams.get(name):
            area = _area(diagram, lambda a, b: a[1] - b[1]) * diagram.direction[0]
        if not abs(area - sum(parts)) <= 1e-5 * (1 + sum(map(abs, parts))):
            yield f"diagram {name}: {area:.5g} for a force of {sum(parts):.5g} in {case.name}"
        if name == "earth" and sum(parts) > 1e-6:
            yield f"the earth pulls: {sum(parts):.4g} in {case.name}"
    for name, owner in (("uplift", "uplift"), ("contact", "reaction")):
        if diagram := diagrams.get(name):
            along_x, along_z = diagram.direction
            parts = [force for force in case.forces if force.name == owner]
            normal = sum(force.force_x * along_x + force.force_z * along_z for force in parts)
            area = _area(diagram, math.dist)
            if not abs(area - normal) <= 1e-5 * (1 + normal) or min(diagram.pressures) < -1e-9:
                yield f"diagram {name}: {area:.5g} for a force of {normal:.5g} in {case.name}"


def _area(diagram, length):
    corners = zip(diagram.points, diagram.pressures, strict=True)
    return sum((p + q) / 2 * length(a, b) for (a, p), (b, q) in pairwise(corners))


def split_models(model):
    """The same ground, described with one more layer or side."""
    for key in ("backfill", "foundation"):
        if layers := getattr(model, key, ()):
            first, thickness = layers[0], layers[0].thickness
            upper = 0.4 * thickness if thickness else 0.7
            lower = replace(first, thickness=thickness and thickness - upper)
            yield (
                key,
                replace(model, **{key: (replace(first, thickness=upper), lower, *layers[1:])}),
            )
    if sides := getattr(model, "ground", ()):
        first = sides[0]
        parts = [replace(first, length=s * first.length, rise=s * first.rise) for s in (0.3, 0.7)]
        yield "ground", replace(model, ground=(*parts, *sides[1:]))


def splitting_faults(model, quick=True, tolerance=0.005):
    """Slices of the face move with an interface, which is worth a fraction of a percent."""
    whole = verify(model, quick=quick).checks
    for key, split in split_models(model):
        try:
            checks = verify(split, quick=quick).checks
        except InputError as error:
            yield f"splitting {key} is refused: {error}"
            continue
        for name in ("overturning", "sliding", "bearing", "eccentricity", "settlement"):
            if name in whole and (before := whole[name].utilisation) < 3:
                after = checks[name].utilisation
                if abs(after - before) > tolerance * max(before, 0.2):
                    yield f"splitting {key} changes {name}: from {before:.4f} to {after:.4f}"


def _weaker(model, key):
    for number, layer in enumerate(getattr(model, key, ()), 1):
        for strength in ("friction_angle", "cohesion", "undrained_strength"):
            if value := getattr(layer, strength):
                yield f"{key}[{number}].{strength}", 0.9 * value


def harsher_thrusts(wall):
    """Changes that can only raise the horizontal thrust."""
    if wall.assumptions.earth_pressure != "equivalent-fluid":  # whose pressure is typed
        yield from _weaker(wall, "backfill")
    # The cracked depth's pull is left out, and a narrow load can take more off that pull than it
    # adds to the deepest wedge. So only an endless load is sure to raise a cohesive thrust.
    cracks = any(layer.cohesion or layer.undrained_strength for layer in wall.backfill)
    for number, side in enumerate(wall.ground, 1):
        if side.surcharge and not cracks:
            yield f"ground[{number}].surcharge", 1.5 * side.surcharge
    for number, load in enumerate(wall.surcharge, 1):
        key = "force" if load.force else "pressure"
        if not (cracks and (load.force or load.width)):
            yield f"surcharge[{number}].{key}", 1.5 * getattr(load, key)
    if wall.seismic and wall.seismic.kh and wall.seismic.kv is not None:
        yield "seismic.kh", 1.2 * wall.seismic.kh


def thrust_faults(wall):
    planes = load_wall(wall).planes

    def thrusts(model):
        loading = load_wall(model)
        if len(loading.planes) == len(planes):  # their leans would move with the friction angle
            loading = replace(loading, planes=planes)
        push = -sum(f.force_x for f in loading.forces if f.name in _FORCES_OF_DIAGRAM["earth"])
        # A leaning plane that is not the worst is no state of the soil, and may go either way.
        by_plane = push.reshape(len(loading.planes), -1)
        return np.append(by_plane[0], by_plane.max(axis=0))

    before = thrusts(wall)
    for path, value in harsher_thrusts(wall):
        try:
            after = thrusts(with_value(wall, path, value))
        except InputError:
            continue
        if after.shape == before.shape and (after < before * 0.999 - 1e-6).any():
            row = (before - after).argmax()
            yield f"{path} = {value:g} lowers the thrust: {before[row]:.4g} to {after[row]:.4g}"


def earthquake_faults(wall):
    """An earthquake adds combinations, and leaves the static ones as they are."""

    def pushes(seismic):
        loading = load_wall(replace(wall, seismic=seismic))
        greatest = loading.base.shear.reshape(len(loading.planes), -1).max(axis=0)
        name = loading.combinations.name
        return {name(row).split(" ", 1)[1]: push for row, push in enumerate(greatest)}

    still, shaken = pushes(None), pushes(Seismic(kh=0.05))
    for name, push in still.items():
        # With an earthquake the faces are sliced finer, and further wedges can only add.
        if not push - 0.005 * abs(push) - 0.1 <= shaken[name] <= push + 0.05 * abs(push) + 1:
            yield f"{name}: {push:.4g} becomes {shaken[name]:.4g}"


def resistance_faults(model):
    """Weaker ground under the base never helps sliding or bearing."""
    before = verify(model, quick=True).checks
    changes = list(_weaker(model, "foundation"))
    if model.base.friction_angle:
        changes.append(("base.friction_angle", 0.9 * model.base.friction_angle))
    for path, value in changes:
        try:
            after = verify(with_value(model, path, value), quick=True).checks
        except InputError:
            continue
        for name in ("sliding", "bearing", "pile_lateral"):
            if name in before and name in after:
                old, new = before[name].utilisation, after[name].utilisation
                if new < 0.995 * old:
                    yield f"{path} = {value:g} helps {name}: from {old:.4f} to {new:.4f}"


def working_faults(model):
    """Each printed formula, keyed into a calculator with its rounded numbers, gives its value."""
    for check in verify(model, quick=isinstance(model, Wall)).checks.values():
        known = {}
        for line in () if check.reason else check.values:
            if text := substituted(line, known):
                found = evaluate(text, line.unit)
                if not math.isclose(found, line.value, rel_tol=0.02, abs_tol=0.003):
                    yield f"{check.name}.{line.key}: {text} is {found:.5g}, not {line.value:.5g}"
            known[line.symbol] = line
