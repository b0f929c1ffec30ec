"""The checks of one row of piles, each for its worst combination."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround
from freecad_retwall.analysis.actions.piles.pile_group import PileLoads
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.supports.pile_working import (
    base_values,
    efficiency_values,
    shaft_values,
)
from freecad_retwall.analysis.checks.supports.support_results import design_resistance
from freecad_retwall.analysis.core.checks import Check, utilisation_of
from freecad_retwall.analysis.core.working import Value
from freecad_retwall.codes.support_factors import (
    PileFactors,
    support_clause,
    tube_safety,
)
from freecad_retwall.mechanics import broms
from freecad_retwall.mechanics.arrays import Array, Indices
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import FORCE, LENGTH, MOMENT, NUMBER

_BROMS = say(
    "in equilibrium with p_m × 3 Kp σ′v D in drained soil, p_m × 9 cu D in clay below 1.5 D"
)
_MECHANISMS = (
    say("Broms's load of a short pile"),
    say("Broms's load of a long pile"),
    say("Broms's load of an intermediate pile"),
)


@dataclass(frozen=True, eq=False)
class PileCase:
    """One row of piles in the combinations that share a set of factors and a state of drainage."""

    loading: Loading
    rows: Indices
    pile: PileInGround
    loads: PileLoads
    factors: PileFactors
    least_shadow: float  # of all rows: a load toward the fill has them in the other order

    def checks(self) -> Iterator[Check]:
        yield self.compression()
        yield self.lateral()
        if self.loads.axial[self.rows].min() < -1e-6:
            yield self.tension()

    def compression(self) -> Check:
        pile, factors = self.pile, self.factors
        row = int(self.rows[self.loads.axial[self.rows].argmax()])
        combinations, head = self.loading.combinations, float(self.loads.axial[row])
        weight = (
            pile.weight
            * combinations.set_of(row).wall_unfavourable
            * (1 + abs(combinations.kv[row]))
        )
        calculated = pile.efficiency * (pile.base / factors.base + pile.shaft / factors.shaft)
        formula = "η (R_b / γ_b + R_s / γ_s)"
        values: tuple[Value, ...] = (
            Value("head_load", say("Axial load at the head"), "N", head, FORCE, "", "design"),
            Value("weight", say("Weight of the pile"), "W_p", float(weight), FORCE, "", "design"),
            Value("demand", say("Design load"), "N_d", head + weight, FORCE, "N + W_p", "design"),
            *shaft_values(pile, pulled=False),
            *base_values(pile),
            *efficiency_values(pile),
            Value("base_factor", say("Factor on the base"), "γ_b", factors.base),
            Value("shaft_factor", say("Factor on the shaft"), "γ_s", factors.shaft),
        )
        if pile.block:
            base, sides = pile.block
            calculated = min(calculated, base / factors.base + sides / factors.shaft)
            formula = f"min({formula}, R_gb / γ_b + R_gs / γ_s)"
            values += (
                Value(
                    "block_base", say("Base of the group as a block, per pile"), "R_gb", base, FORCE
                ),
                Value("block_sides", say("Sides of that block, per pile"), "R_gs", sides, FORCE),
            )
        return self._check(
            ("pile_compression", say("Piles in compression")),
            row,
            (head + float(weight), calculated / factors.correlation, f"{formula} / ξ"),
            values,
            say("Use longer, wider or more piles, or move the rows further apart."),
        )

    def tension(self) -> Check:
        pile, factors = self.pile, self.factors
        row = int(self.rows[self.loads.axial[self.rows].argmin()])
        combinations, pull = self.loading.combinations, -float(self.loads.axial[row])
        weight = (
            pile.weight * combinations.set_of(row).wall_favourable * (1 - abs(combinations.kv[row]))
        )
        shaft = pile.efficiency * pile.pulled_shaft / factors.tension / factors.correlation
        values = (
            Value("head_load", say("Tension at the head"), "T", pull, FORCE, "", "design"),
            Value("weight", say("Weight of the pile"), "W_p", float(weight), FORCE, "", "design"),
            *shaft_values(pile, pulled=True),
            *efficiency_values(pile),
            Value("tension_factor", say("Factor on the shaft"), "γ_st", factors.tension),
        )
        return self._check(
            ("pile_tension", say("Piles in tension")),
            row,
            (pull, shaft + float(weight), "η R_s / (γ_st ξ) + W_p"),
            values,
            say("Use longer piles, or move the rows further apart."),
        )

    def lateral(self) -> Check:
        pile, loads, factors = self.pile, self.loads, self.factors
        shear = np.maximum(np.abs(loads.shear[self.rows]), 1e-3)
        strength = pile.section.yield_moment(loads.axial[self.rows])
        if pile.is_held:
            height = np.zeros_like(shear)
            limits = broms.fixed_head(pile.reaction, strength)
        else:
            height = np.abs(loads.head_moment[self.rows]) / shear
            limits = broms.free_head(pile.reaction, strength, height)
        shadow = np.where(loads.shear[self.rows] < 0, self.least_shadow, pile.shadow)
        ultimate = limits.min(axis=0) * shadow / pile.shadow
        resistance = ultimate / factors.transverse / factors.correlation
        worst = int(utilisation_of(shear, resistance).argmax())
        mechanism = _MECHANISMS[int(limits[:, worst].argmin())]
        values = (
            Value("shear", say("Lateral load at the head"), "H", shear[worst], FORCE, "", "design"),
            Value("height", say("Its height above the head"), "e", height[worst], LENGTH),
            Value(
                "yield_moment", say("Yield moment"), "M_y", strength[worst], MOMENT, "", "design"
            ),
            Value("group_factor", say("Group factor on the soil's reaction"), "p_m", shadow[worst]),
            Value("ultimate", mechanism, "H_u", ultimate[worst], FORCE, _BROMS),
            Value("transverse_factor", say("Resistance factor"), "γ_T", factors.transverse),
        )
        return self._check(
            ("pile_lateral", say("Piles under lateral load")),
            int(self.rows[worst]),
            (float(shear[worst]), float(resistance[worst]), "H_u / (γ_T ξ)"),
            values,
            say("Use wider or more piles, give them more steel, or rake the front row."),
        )

    def _check(
        self,
        names: tuple[str, str],
        row: int,
        sides: tuple[float, float, str],
        values: tuple[Value, ...],
        advice: str,
    ) -> Check:
        demand, resistance, formula = sides
        return Check(
            name=names[0],
            label=names[1],
            si_demand=demand,
            si_resistance=resistance,
            required=self.factors.required,
            quantity=FORCE,
            clause=support_clause(self.loading.code, names[0]),
            combination=self.loading.combinations.name(row),
            values=(
                Value("row", say("Row of piles"), "i", self.loads.row),
                *values,
                Value("correlation", say("Correlation factor"), "ξ", self.factors.correlation),
                design_resistance(resistance, formula),
            ),
            advice=advice,
        )


def tube_check(loading: Loading, pile: PileInGround, loads: PileLoads, rows: Indices) -> Check:
    """The shares of axial force and moment add up; a high shear takes its part of the steel."""
    section = pile.section
    required = tube_safety(loading.code, pile.piles.tube)
    plastic = float(section.yield_moment(0.0))
    axial, moment, shear = np.abs(loads.axial[rows]), loads.moment[rows], np.abs(loads.shear[rows])
    used = np.maximum(2 * required * shear / section.shear_resistance - 1, 0.0) ** 2
    shares: Array = axial / section.squash_load + moment / plastic + used / required
    worst = int(shares.argmax())
    lines = (
        ("axial", say("Axial load at the head"), "N", axial[worst], FORCE),
        ("moment", say("Largest moment"), "M", moment[worst], MOMENT),
        ("shear", say("Lateral load at the head"), "V", shear[worst], FORCE),
        ("axial_resistance", say("Plastic axial resistance"), "N_pl", section.squash_load, FORCE),
        ("moment_resistance", say("Plastic moment"), "M_pl", plastic, MOMENT),
        (
            "shear_resistance",
            say("Plastic shear resistance"),
            "V_pl",
            section.shear_resistance,
            FORCE,
        ),
    )
    formula = "N / N_pl + M / M_pl + max(2 V / V_pl − 1, 0)²"
    if required != 1:
        formula = f"N / N_pl + M / M_pl + max({2 * required:g} V / V_pl − 1, 0)² / {required:g}"
    return Check(
        name="pile_tube",
        label=say("Piles' steel tube"),
        si_demand=float(shares[worst]),
        si_resistance=1.0,
        required=required,
        quantity=NUMBER,
        clause=support_clause(loading.code, "pile_tube"),
        combination=loading.combinations.name(int(rows[worst])),
        values=(
            Value("row", say("Row of piles"), "i", loads.row),
            *(
                Value(key, label, symbol, float(size), unit, "", "design")
                for key, label, symbol, size, unit in lines
            ),
            Value("share", say("Share of the section used"), "u", shares[worst], NUMBER, formula),
        ),
        advice=say("Use a larger or thicker tube, or rake the piles."),
    )
