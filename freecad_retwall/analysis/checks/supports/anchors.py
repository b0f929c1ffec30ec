"""The verification of a wall's ground anchors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.supports.anchor_bond import bond_cover, bond_resistances
from freecad_retwall.analysis.checks.supports.support_results import (
    AnchorResults,
    AnchorRowResult,
    design_resistance,
)
from freecad_retwall.analysis.core.checks import Check, Findings, worst_by_name
from freecad_retwall.analysis.core.tables import Column, ResultTable
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.support_factors import (
    AnchorFactors,
    anchor_factors,
    seismic_lengthening,
    support_clause,
)
from freecad_retwall.geometry.solids.supports import AnchorAxis, anchor_axes
from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.model.anchors import AnchorRow
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import ACCELERATION, FORCE, LENGTH, PRESSURE, already_scaled

# FHWA GEC 4, in metres.
LEAST_CLEARANCE = 1.5
LEAST_COVER = 4.5
LONGEST_BOND = 12.0
LEAST_SPACING = 1.2


def design_loads(loading: Loading) -> tuple[float, ...]:
    """On the head of one anchor of each row, in kN."""
    rows = loading.wall.anchor
    return tuple(row.lock_off_load * anchor_factors(loading.code, row).action for row in rows)


def check_anchors(loading: Loading) -> Findings:
    wall = loading.wall
    if not wall.anchor:
        return Findings()
    anchors = [_Anchor(loading, *pair) for pair in zip(wall.anchor, anchor_axes(wall), strict=True)]
    results = tuple(anchor.result() for anchor in anchors)
    return Findings(
        checks=tuple(
            worst_by_name(check for anchor in anchors for check in anchor.checks).values()
        ),
        warnings=tuple(dict.fromkeys(text for anchor in anchors for text in anchor.warnings())),
        tables=(_table(results, wall.anchor),),
        details=(AnchorResults(results),),
    )


@dataclass(frozen=True)
class _Anchor:
    loading: Loading
    row: AnchorRow
    axis: AnchorAxis

    @cached_property
    def factors(self) -> AnchorFactors:
        return anchor_factors(self.loading.code, self.row)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        pull_out, tendon = self._pull_out(), self._tendon()
        checks = (pull_out, tendon, self._free_length())
        if not self.loading.code.family.startswith("NTC"):
            return checks
        kept = tuple(
            replace(value, formula="")
            for value in pull_out.values + tendon.values
            if value.key in ("characteristic", "yield_load")
        )
        hierarchy = self._check(
            ("anchor_hierarchy", say("Anchors' tendon outlasts the bond")),
            (pull_out.value("characteristic"), tendon.value("yield_load"), 1.0),
            kept,
            say("Add strands, or shorten the bond."),
        )
        return (*checks, hierarchy)

    def result(self) -> AnchorRowResult:
        pull_out, tendon, free_length = self.checks[:3]
        return AnchorRowResult(
            row=self.axis.row,
            lock_off_load=self.row.lock_off_load,
            design_load=pull_out.demand,
            pull_out_resistance=pull_out.resistance,
            tendon_resistance=tendon.resistance,
            least_free_length=free_length.demand,
            utilisation=max(check.utilisation for check in self.checks),
        )

    def warnings(self) -> Iterator[str]:
        row, number = self.row, self.axis.row
        if row.bond_strength is None:
            yield say(
                "An anchor's bond strength is a low estimate from the soil's. Type bond_strength, "
                "and confirm it by tests."
            )
        if bond_cover(self.loading.section, self.axis) < LEAST_COVER:
            yield say(
                "The bond of anchor row {number} has less than {depth:g} of ground over it, "
                "which limits the grouting pressure and its strength.",
                number=number,
                depth=LENGTH(LEAST_COVER),
            )
        if row.bond_length > LONGEST_BOND:
            yield say(
                "In soil, a bond longer than {length:g} adds little.", length=LENGTH(LONGEST_BOND)
            )
        if row.spacing < max(LEAST_SPACING, 4 * row.diameter):
            yield say(
                "The anchors of row {number} are close enough to weaken each other.", number=number
            )

    @property
    def _design_load(self) -> tuple[Value, ...]:
        load, factor = self.row.lock_off_load, self.factors.action
        return (
            Value("lock_off_load", say("Lock-off load"), "P_0", load, FORCE, "", "characteristic"),
            Value(
                "design_load",
                say("Design load"),
                "P_d",
                load * factor,
                FORCE,
                f"{factor:g} × P_0",
                "design",
            ),
        )

    def _pull_out(self) -> Check:
        row, factors, section = self.row, self.factors, self.loading.section
        calculated = float(bond_resistances(section, self.axis).sum())
        strength = calculated / (math.pi * row.diameter * row.bond_length)
        characteristic = calculated / factors.correlation
        resistance = characteristic / factors.pull_out
        label = say("Pull-out resistance")
        check = self._check(
            ("anchor_pull_out", say("Anchors' pull-out")),
            (self._design_load[1].value, resistance, factors.required_pull_out),
            (
                *self._design_load,
                Value("diameter", say("Bond diameter"), "D", row.diameter, LENGTH),
                Value("bond_length", say("Bonded length"), "L_b", row.bond_length, LENGTH),
                Value("bond_strength", say("Mean bond strength"), "τ", strength, PRESSURE),
                Value("correlation", say("Correlation factor"), "ξ", factors.correlation),
                Value(
                    "characteristic",
                    label,
                    "R_k",
                    characteristic,
                    FORCE,
                    "π D L_b τ / ξ",
                    "characteristic",
                ),
                Value("resistance_factor", say("Resistance factor"), "γ_R", factors.pull_out),
                design_resistance(resistance, "R_k / γ_R"),
            ),
            say("Lengthen or widen the bond, or use more anchors at a lower load."),
        )
        if bond_cover(section, self.axis) > 0:
            return check
        return replace(
            check, reason=say("The bond comes out of the ground. Make the anchor steeper.")
        )

    def _tendon(self) -> Check:
        factors, load = self.factors, self.row.tendon_area * self.row.yield_strength / 1000
        resistance, formula = load / factors.tendon, f"R_y / {factors.tendon:g}"
        return self._check(
            ("anchor_tendon", say("Anchors' tendon")),
            (self._design_load[1].value, resistance, factors.required_tendon),
            (
                *self._design_load,
                Value(
                    "area",
                    say("Area of the tendon"),
                    "A_p",
                    self.row.tendon_area,
                    already_scaled("mm²"),
                ),
                Value(
                    "strength",
                    say("Tendon's yield strength"),
                    "f_py",
                    self.row.yield_strength,
                    already_scaled("MPa"),
                    "",
                    "characteristic",
                ),
                Value(
                    "yield_load",
                    say("Yield load"),
                    "R_y",
                    load,
                    FORCE,
                    "A_p f_py",
                    "characteristic",
                ),
                design_resistance(resistance, formula),
            ),
            say("Add strands, or use more anchors at a lower load."),
        )

    def _free_length(self) -> Check:
        loading, combinations = self.loading, self.loading.combinations
        clearance = self.row.clearance
        if clearance is None:
            clearance = max(LEAST_CLEARANCE, loading.wall.top / 5)
        crossings = self._wedge_crossings()
        static = int(np.where(combinations.seismic, -np.inf, crossings).argmax())
        row, needed = static, float(crossings[static]) + clearance
        values = [
            Value("wedge", say("Distance to the static wedge"), "L_w", crossings[static], LENGTH),
            Value("clearance", say("Clearance from the wedge"), "Δ", clearance, LENGTH),
            Value("static", say("Static free length"), "L_s", needed, LENGTH, "L_w + Δ"),
        ]
        if loading.earthquake:
            row = int(np.where(combinations.seismic, crossings, -np.inf).argmax())
            factor = seismic_lengthening(loading.code, loading.earthquake.amax)
            needed = max(needed * factor, float(crossings[row]) + clearance)
            formula = f"max({'L_s (1 + 1.5 a_max)' if factor > 1 else 'L_s'}, L_we + Δ)"
            values += [
                Value(
                    "amax",
                    say("Peak acceleration at the surface"),
                    "a_max",
                    loading.earthquake.amax,
                    ACCELERATION,
                ),
                Value(
                    "seismic_wedge",
                    say("Distance to the seismic wedge"),
                    "L_we",
                    crossings[row],
                    LENGTH,
                ),
                Value("seismic", say("Seismic free length"), "L_e", needed, LENGTH, formula),
            ]
        check = self._check(
            ("anchor_free_length", say("Anchors' free length")),
            (needed, self.row.free_length, 1.0),
            (
                *values,
                Value("free_length", say("Free length"), "L_f", self.row.free_length, LENGTH),
            ),
            say("Lengthen the free length, or make the anchor steeper."),
        )
        return replace(check, quantity=LENGTH, combination=combinations.name(row))

    def _wedge_crossings(self) -> Array:
        """From the head to each combination's slip plane, and at least to Rankine's."""
        loading, (along_x, along_z) = self.loading, self.axis.direction
        foot_x, foot_z = loading.section.heel_end
        exits = loading.thrust.exit_x
        rise = np.interp(exits, *np.array(loading.section.ground).T) - foot_z
        weakest = min(soil.friction_angle or 0.0 for soil in loading.wall.backfill)
        plane = np.minimum(np.arctan2(rise, exits - foot_x), math.radians(45 + weakest / 2))
        to_x, to_z = foot_x - self.axis.head[0], foot_z - self.axis.head[1]
        closing = np.maximum(along_x * np.sin(plane) - along_z * np.cos(plane), 1e-3)
        return np.asarray((to_x * np.sin(plane) - to_z * np.cos(plane)) / closing)

    def _check(
        self,
        names: tuple[str, str],
        sides: tuple[float, float, float],
        values: tuple[Value, ...],
        advice: str,
    ) -> Check:
        return Check(
            name=names[0],
            label=names[1],
            si_demand=sides[0],
            si_resistance=sides[1],
            required=sides[2],
            quantity=FORCE,
            clause=support_clause(self.loading.code, names[0]),
            combination=say("Lock-off load"),
            values=(Value("row", say("Row of anchors"), "i", self.axis.row), *values),
            advice=advice,
        )


def _table(results: tuple[AnchorRowResult, ...], rows: tuple[AnchorRow, ...]) -> ResultTable:
    return ResultTable(
        "anchors",
        say("Anchors, by row"),
        (
            Column(say("Row"), decimals=0),
            Column(say("Design load"), FORCE, 1),
            Column(say("Pull-out resistance"), FORCE, 1),
            Column(say("Tendon's resistance"), FORCE, 1),
            Column(say("Free length"), LENGTH),
            Column(say("Least free length"), LENGTH),
            Column(say("Utilisation")),
        ),
        tuple(
            (
                *(found.row, found.design_load, found.pull_out_resistance, found.tendon_resistance),
                *(row.free_length, found.least_free_length, found.utilisation),
            )
            for found, row in zip(results, rows, strict=True)
        ),
        say("Design values for one anchor."),
    )
