"""Concrete at limit states, by EN 1992-1-1."""

import math
from collections.abc import Mapping

import numpy as np

from freecad_retwall.codes.concrete_cover import eurocode_cover, eurocode_crack_limits
from freecad_retwall.codes.concrete_method import ConcreteRules, Remarks, cited
from freecad_retwall.codes.concrete_working import (
    NEUTRAL_AXIS,
    ULTIMATE,
    Assessment,
    Assessments,
    Cut,
    Effects,
    Punch,
    Worksheet,
)
from freecad_retwall.mechanics import concrete_bending, plain_section, round_section
from freecad_retwall.mechanics.arrays import Array, Mask, Numbers
from freecad_retwall.mechanics.concrete_bending import CENTROID, FULLNESS, STIFFNESS
from freecad_retwall.mechanics.concrete_shear import ShearStrength, cracked_share, shear_strength
from freecad_retwall.mechanics.cracked_section import LONG_TERM, Stresses, crack_width
from freecad_retwall.mechanics.round_section import Round
from freecad_retwall.model.language import say
from freecad_retwall.model.wall import Wall
from freecad_retwall.units.quantities import (
    FORCE_PER_LENGTH,
    MOMENT_PER_LENGTH,
    NUMBER,
    PERCENTAGE,
    SMALL_LENGTH,
    STRAIN,
    STRESS,
)


class Eurocode2(ConcreteRules):
    """With the code's national values."""

    clauses: Mapping[str, str] = {
        **ConcreteRules.clauses,
        **cited("EN 1992-1-1", bending="6.1", shear="6.2.2", links="6.2.3", punching="6.4"),
        **cited("EN 1992-1-1", stress="7.2", cracking="7.3", plain="12.6"),
        "masonry": "EN 1996-1-1 6.1, 6.2",
    }
    basis = "design"
    exposure_cover = staticmethod(eurocode_cover)
    exposure_cracks = staticmethod(eurocode_crack_limits)
    without_cracks = ""
    cracking_tension = math.inf
    flattest_strut = 2.5
    uncased_factor = 1.1  # kf, 2.4.2.5
    control_distance = 2.0
    plain_block = plain_section.UNIFORM
    required_steel_note = say(
        "The steel required is for strength alone. It is blank where it would not yield."
    )

    def __init__(self, wall: Wall, values: Mapping[str, float]) -> None:
        super().__init__(wall, values)
        self.concrete_stress, self.steel_stress = self.fcd, self.fyd
        self.shear_coefficient = values["shear_coefficient"] / self.concrete_factor  # CRd,c
        self.strut = cracked_share(self.fck) * self.fcd
        self.direct_shear = 0.5 * self.strut  # 6.2.1(8)
        self.plain_compression = min(self.fcd, 0.8 * self.fck / self.concrete_factor)
        self.plain_tension, self.masonry_factor = 0.8 * self.fctd, wall.concrete.masonry_factor
        self.concrete_shares = {
            "characteristic": values["characteristic_concrete_stress"],
            "quasi-permanent": values["quasi_permanent_concrete_stress"],
        }
        self.steel_shares = {"characteristic": values["characteristic_steel_stress"]}
        self.crack_limits = self.exposure_cracks(wall.concrete)
        self.service_states = tuple(dict.fromkeys((*self.concrete_shares, *self.crack_limits)))

    def bending(self, cut: Cut, effects: Mapping[str, Effects]) -> Assessments:
        """The resistance of 6.1, and in service the stresses of 7.2 and the cracks of 7.3."""
        found = {("bending", ULTIMATE): self._resistance(cut, effects[ULTIMATE])}
        for state in (state for state in self.service_states if state in effects):
            elastic, stresses = self._elastic(cut, effects[state])
            if state in self.concrete_shares:
                stress = stresses.concrete * (effects[state].moment >= 0)
                share = self.concrete_shares[state]
                found["concrete_stress", state] = self._limit(elastic, stress, share, "fck")
            if state in self.steel_shares:
                share = self.steel_shares[state]
                found["steel_stress", state] = self._limit(elastic, stresses.steel, share, "fyk")
            if state in self.crack_limits:
                found["crack_width", state] = self._cracks(elastic, cut, stresses, state)
        return found

    def _resistance(self, cut: Cut, load: Effects) -> Assessment:
        work = (
            Worksheet("design").quote(cut.counted).quote(self.materials, "fck", "fcd", "fyk", "fyd")
        )
        work.actions(load.normal, load.moment)
        resistance, x, push, (stress,) = concrete_bending.bending_resistance(
            cut.thickness, [(cut.area, cut.depth)], load.normal, self.fcd, self.fyd
        )
        block = f"{FULLNESS:.4f} f_cd b"
        work.add("neutral_axis", NEUTRAL_AXIS, "x", x, SMALL_LENGTH)
        yields = (stress == self.fyd) & (resistance > 0)
        work.reword("neutral_axis", yields, formula=f"(A_s f_yd + N) / ({block})")
        how = f"min(f_yd, {STRESS.to_metric(STIFFNESS):g} (d − x) / x)"
        work.design("steel_stress", say("Steel stress"), "σ_s", stress, STRESS, how)
        how = f"{block} x"
        work.design("compression", say("Force in the concrete"), "C", push, FORCE_PER_LENGTH, how)
        shown, how = np.maximum(resistance, 0.0), f"C (h/2 − {CENTROID:.3f} x) + A_s σ_s (d − h/2)"
        work.design("resistance", say("Bending resistance"), "M_Rd", shown, MOMENT_PER_LENGTH, how)
        return Assessment(work, load.moment, resistance, MOMENT_PER_LENGTH)

    def _limit(self, elastic: Worksheet, stress: Array, share: float, key: str) -> Assessment:
        strength, symbol = {"fck": (self.fck, "f_ck"), "fyk": (self.fyk, "f_yk")}[key]
        work, how = Worksheet().quote(elastic).quote(self.materials, key), f"{share:g} {symbol}"
        limit = work.add("limit", say("Limit of stress"), "σ_lim", share * strength, STRESS, how)
        return Assessment(work, stress, limit, STRESS)

    def _cracks(self, elastic: Worksheet, cut: Cut, stresses: Stresses, state: str) -> Assessment:
        sizes = (cut.thickness, cut.depth, cut.provided, cut.diameter, cut.spacing)
        width, spacing, strain, ratio, tie, wide = crack_width(
            stresses, *sizes, self.fctm, self.ecm
        )
        work = Worksheet().quote(elastic)
        work.quote(self.materials, "fck", "fctm", "concrete_modulus", "steel_modulus")
        work.add("effective_percent", say("Effective steel ratio"), "ρ_eff", ratio, PERCENTAGE)
        how = f"max(σ_s − {LONG_TERM:g} f_ctm (1 / ρ_eff + E_s / E_cm), 0.6 σ_s) / E_s"
        work.add("strain", say("Mean strain of the steel"), "Δε", strain, STRAIN, how)
        work.add("crack_spacing", say("Largest crack spacing"), "s_r,max", spacing, SMALL_LENGTH)
        for cases, height, factor in ((~tie, "(h − x) / 3", 0.17), (tie, "h / 2", 0.34)):
            how = f"A_s,prov / (b min(2.5 (h − d), {height}))"
            work.reword("effective_percent", cases, formula=how)
            how = f"3.4 c + {factor} Ø / ρ_eff"
            work.reword("crack_spacing", cases, formula=how)
            work.reword("crack_spacing", cases & wide, formula=f"max({how}, 1.3 (h − x))")
        work.add("crack_width", say("Crack width"), "w_k", width, SMALL_LENGTH, "s_r,max Δε")
        limit = SMALL_LENGTH.from_metric(self.crack_limits[state])
        work.add("limit", say("Limit of crack width"), "w_lim", limit, SMALL_LENGTH)
        return Assessment(work, width, limit, SMALL_LENGTH)

    def required_steel(self, cut: Cut, load: Effects, found: Assessments) -> tuple[Array, Remarks]:
        """From the parabola-rectangle block, with the resistances as detailed."""
        needed = concrete_bending.required_steel(
            load.moment, load.normal, cut.thickness, cut.depth, self.fcd, self.fyd
        )
        return needed, {
            "M_Rd": (np.maximum(found["bending", ULTIMATE].resistance, 0.0), MOMENT_PER_LENGTH),
            "V_Rd": (found["shear", ULTIMATE].resistance, FORCE_PER_LENGTH),
        }

    def unlinked_shear(self, work: Worksheet, cut: Cut, load: Effects, intact: Mask) -> Array:
        """VRd,c of 6.2.2."""
        work.quote(cut.counted).quote(self.materials, "fck", "fcd")
        found = self._shear(cut.depth, cut.area / cut.depth, load.normal / cut.thickness, self.fcd)
        self._note_shear(work, found, "A_s / (b d)")
        how = "min(N / (b h), 0.2 f_cd)"
        work.design("axial_stress", say("Axial stress"), "σ_cp", found.axial_stress, STRESS, how)
        force = cut.depth * found.strength * intact
        how = f"max(max(v_c, v_min) + {self.axial_shear:g} σ_cp, 0) b d"
        work.design("resistance", say("Shear resistance"), "V_Rd", force, FORCE_PER_LENGTH, how)
        return force

    def _shear(self, depth: Numbers, ratio: Numbers, stress: Numbers, fcd: float) -> ShearStrength:
        coefficients = self.shear_coefficient, self.axial_shear
        return shear_strength(depth, ratio, stress, self.fck, fcd, *coefficients)

    def _note_shear(self, work: Worksheet, found: ShearStrength, ratio: str) -> None:
        work.add(
            "size_factor", say("Size factor"), "k", found.size, NUMBER, "min(1 + √(200 / d), 2)"
        )
        how = f"min({ratio}, 0.02)"
        work.add("steel_percent", say("Steel ratio"), "ρ", found.steel_ratio, PERCENTAGE, how)
        how = f"{self.shear_coefficient:g} k (100 ρ f_ck)^(1/3)"
        work.design("shear_strength", say("Shear strength"), "v_c", found.by_steel, STRESS, how)
        label, how = say("Least shear strength"), "0.035 k^1.5 √f_ck"
        work.design("least_strength", label, "v_min", found.least, STRESS, how)

    def punching_at_face(self) -> tuple[float, str]:
        """The concrete crushes, 6.4."""
        return 0.4 * cracked_share(self.fck) * self.fcd, "0.4 ν f_cd"

    def punching(self, work: Worksheet, punch: Punch) -> tuple[float, str]:
        """6.4, or (6.52) with the grid's links on the perimeter at 0.75 d, and kmax = 1.5."""
        depth = punch.depth
        across, along = (steel / depth for steel in punch.steel)
        work.add("across_percent", say("Ratio of the main bars"), "ρ_x", across, PERCENTAGE)
        work.add("along_percent", say("Ratio of the bars along the wall"), "ρ_y", along, PERCENTAGE)
        found = self._shear(depth, math.sqrt(across * along), 0.0, self.fcd)
        self._note_shear(work, found, "√(ρ_x ρ_y)")
        alone, unaided = float(found.strength), "max(v_c, v_min)"
        stress = min(250e3 * (1 + depth), self.fyd)
        inner = (punch.width + 1.5 * depth) / (punch.width + 4 * depth)
        linked = min(0.75 * alone + 1.5 * punch.links * inner * stress, 1.5 * alone)
        if linked <= alone:
            return alone, unaided
        work.add("link_percent", say("Links' ratio"), "ρ_w", punch.links, PERCENTAGE)
        how = f"min(250 + 0.25 d, {STRESS.to_metric(self.fyd):.1f})"
        work.design("link_stress", say("Steel stress"), "f_ywd,ef", stress, STRESS, how)
        work.add("inner", say("Links' perimeter over the control perimeter"), "λ", inner)
        work.design(
            "unaided", say("Resistance of the concrete alone"), "v_0", alone, STRESS, unaided
        )
        return linked, "min(0.75 v_0 + 1.5 ρ_w λ f_ywd,ef, 1.5 v_0)"

    def pile_moment(self, section: Round, concrete: float, steel: float, axial: Array) -> Array:
        """MRd of 6.1."""
        domains = round_section.ultimate_domains(*section, concrete, steel)
        return round_section.moment_resistance(domains, axial)

    def pile_shear(self, depth: float, steel_ratio: float, stress: Array, factor: float) -> Numbers:
        """That of 6.2.2."""
        return self._shear(depth, steel_ratio, stress, self.fcd / factor).strength / factor

    def plain_shear(self, work: Worksheet, stress: Array) -> Numbers:
        """fcvd of 12.6.3."""
        strengths = self.plain_compression, self.plain_tension
        tensile = STRESS.to_metric(self.plain_tension)
        limit = STRESS.to_metric(plain_section.crushing_limit(*strengths))
        formula = f"√({tensile:.3f} ({tensile:.3f} + σ) − max(σ − {limit:.2f}, 0)² / 4)"
        how = formula if stress.any() else ""
        strength = plain_section.plain_shear_strength(stress, *strengths)
        return work.design("shear_strength", say("Shear strength"), "f_v", strength, STRESS, how)
