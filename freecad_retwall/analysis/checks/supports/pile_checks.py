"""The checks of one row of piles, each for its worst combination."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from freecad_retwall.analysis.actions.piles.pile_ground import PileInGround
from freecad_retwall.analysis.actions.piles.pile_group import PileLoads
from freecad_retwall.analysis.actions.piles.pile_section import PileSection
from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.supports.pile_working import (
    add_base,
    add_efficiency,
    add_shaft,
)
from freecad_retwall.analysis.checks.supports.support_results import (
    Lines,
    add_resistance,
    support_check,
)
from freecad_retwall.analysis.core.checks import Check, utilisation_of
from freecad_retwall.codes.support_factors import PileFactors
from freecad_retwall.mechanics import broms
from freecad_retwall.mechanics.arrays import Indices
from freecad_retwall.mechanics.working import Working
from freecad_retwall.model.language import say
from freecad_retwall.units.quantities import FORCE, LENGTH, MOMENT, NUMBER

_BROMS = say(
    "in equilibrium with p_m × 3 Kp σ′v D in drained soil, p_m × 9 cu D in clay below {depth:g} D",
    depth=broms.DEAD_ZONE,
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
        """Compression and lateral load; and tension, where the pile is ever pulled."""
        yield self._compression()
        yield self._lateral()
        if self.loads.axial[self.rows].min() < -1e-6:
            yield self._tension()

    def _compression(self) -> Check:
        pile, factors, work = self.pile, self.factors, _working(self.loads)
        row = int(self.rows[self.loads.axial[self.rows].argmax()])
        combinations, label = self.loading.combinations, say("Axial load at the head")
        head = work.design("head_load", label, "N", self.loads.axial[row], FORCE)
        heavy = combinations.set_of(row).wall_unfavourable * (1 + abs(combinations.kv[row]))
        weight = work.design("weight", say("Weight of the pile"), "W_p", heavy * pile.weight, FORCE)
        work.design("demand", say("Design load"), "N_d", head + weight, FORCE, "N + W_p")
        shaft, base = add_shaft(work, pile, pulled=False), add_base(work, pile)
        efficiency = add_efficiency(work, pile)
        on_base = work.add("base_factor", say("Factor on the base"), "γ_b", factors.base)
        on_shaft = work.add("shaft_factor", say("Factor on the shaft"), "γ_s", factors.shaft)
        factored = efficiency * (base / on_base + shaft / on_shaft)
        formula = "η (R_b / γ_b + R_s / γ_s)"
        if pile.block:
            (base, sides), label = pile.block, say("Base of the group as a block, per pile")
            work.add("block_base", label, "R_gb", base, FORCE)
            work.add("block_sides", say("Sides of that block, per pile"), "R_gs", sides, FORCE)
            factored = min(factored, base / on_base + sides / on_shaft)
            formula = f"min({formula}, R_gb / γ_b + R_gs / γ_s)"
        add_resistance(work, factored / self._correlation(work), f"{formula} / ξ")
        label = say("Piles in compression")
        advice = say("Use longer, wider or more piles, or move the rows further apart.")
        return self._check("pile_compression", label, advice, row, "demand", work.at())

    def _tension(self) -> Check:
        pile, factors, work = self.pile, self.factors, _working(self.loads)
        row = int(self.rows[self.loads.axial[self.rows].argmin()])
        combinations, label = self.loading.combinations, say("Tension at the head")
        work.design("head_load", label, "T", -self.loads.axial[row], FORCE)
        light = combinations.set_of(row).wall_favourable * (1 - abs(combinations.kv[row]))
        weight = work.design("weight", say("Weight of the pile"), "W_p", light * pile.weight, FORCE)
        shaft = add_shaft(work, pile, pulled=True) * add_efficiency(work, pile)
        shaft /= work.add("tension_factor", say("Factor on the shaft"), "γ_st", factors.tension)
        add_resistance(work, shaft / self._correlation(work) + weight, "η R_s / (γ_st ξ) + W_p")
        advice = say("Use longer piles, or move the rows further apart.")
        return self._check(
            "pile_tension", say("Piles in tension"), advice, row, "head_load", work.at()
        )

    def _lateral(self) -> Check:
        pile, loads, rows, work = self.pile, self.loads, self.rows, _working(self.loads)
        shear = np.maximum(np.abs(loads.shear[rows]), 1e-3)
        work.design("shear", say("Lateral load at the head"), "H", shear, FORCE)
        height = np.zeros_like(shear) if pile.is_held else np.abs(loads.head_moment[rows]) / shear
        work.add("height", say("Its height above the head"), "e", height, LENGTH)
        strength = pile.section.yield_moment(loads.axial[rows])
        work.design("yield_moment", say("Yield moment"), "M_y", strength, MOMENT)
        shadow = np.where(loads.shear[rows] < 0, self.least_shadow, pile.shadow)
        work.add("group_factor", say("Group factor on the soil's reaction"), "p_m", shadow)
        if pile.is_held:
            limits = broms.fixed_head(pile.reaction, strength)
        else:
            limits = broms.free_head(pile.reaction, strength, height)
        ultimate, mechanism = limits.min(axis=0) * shadow / pile.shadow, limits.argmin(axis=0)
        for number, label in enumerate(_MECHANISMS):
            work.add("ultimate", label, "H_u", ultimate, FORCE, _BROMS, where=mechanism == number)
        factor = work.add(
            "transverse_factor", say("Resistance factor"), "γ_T", self.factors.transverse
        )
        resistance = ultimate / factor / self._correlation(work)
        add_resistance(work, resistance, "H_u / (γ_T ξ)")
        worst = int(utilisation_of(shear, resistance).argmax())
        label = say("Piles under lateral load")
        advice = say("Use wider or more piles, give them more steel, or rake the front row.")
        return self._check("pile_lateral", label, advice, int(rows[worst]), "shear", work.at(worst))

    def _correlation(self, work: Working) -> float:
        return work.add("correlation", say("Correlation factor"), "ξ", self.factors.correlation)

    def _check(
        self, name: str, label: str, advice: str, row: int, demand: str, lines: Lines
    ) -> Check:
        code, required = self.loading.code, self.factors.required
        words = {
            "label": label,
            "advice": advice,
            "combination": self.loading.combinations.name(row),
        }
        return support_check(code, "pile", name, demand, lines, required=required, **words)


def tube_check(loading: Loading, section: PileSection, loads: PileLoads, rows: Indices) -> Check:
    """The shares of axial force and moment add up; a high shear takes its part of the steel."""
    work, required = _working(loads), section.required
    axial, moment, shear = np.abs(loads.axial[rows]), loads.moment[rows], np.abs(loads.shear[rows])
    work.design("axial", say("Axial load at the head"), "N", axial, FORCE)
    work.design("moment", say("Largest moment"), "M", moment, MOMENT)
    work.design("shear", say("Lateral load at the head"), "V", shear, FORCE)
    squash, plastic, cut = section.squash_load, section.yield_moment(0.0), section.shear_resistance
    work.design("axial_resistance", say("Plastic axial resistance"), "N_pl", squash, FORCE)
    work.design("moment_resistance", say("Plastic moment"), "M_pl", plastic, MOMENT)
    work.design("shear_resistance", say("Plastic shear resistance"), "V_pl", cut, FORCE)
    used = np.maximum(2 * required * shear / cut - 1, 0.0) ** 2
    shares = axial / squash + moment / plastic + used / required
    formula = f"N / N_pl + M / M_pl + max({2 * required:g} V / V_pl − 1, 0)²"
    formula += "" if required == 1 else f" / {required:g}"
    work.add("share", say("Share of the section used"), "u", shares, NUMBER, formula)
    worst, advice = int(shares.argmax()), say("Use a larger or thicker tube, or rake the piles.")
    fields = {"label": say("Piles' steel tube"), "si_resistance": 1.0, "required": required}
    fields |= {"combination": loading.combinations.name(int(rows[worst])), "advice": advice}
    return support_check(loading.code, "pile", "pile_tube", "share", work.at(worst), **fields)


def _working(loads: PileLoads) -> Working:
    work = Working()
    work.add("row", say("Row of piles"), "i", loads.row)
    return work
