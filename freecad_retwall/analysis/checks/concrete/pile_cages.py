"""The cage of a row of piles, and the checks of the pile's section."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from freecad_retwall.analysis.actions.wall.loading import Loading
from freecad_retwall.analysis.checks.concrete.faces import LEVER
from freecad_retwall.analysis.checks.concrete.options import FIXING, rounded_up
from freecad_retwall.analysis.checks.concrete.strips import PileLoad
from freecad_retwall.analysis.checks.concrete.working import line, refused
from freecad_retwall.analysis.core.checks import Check, utilisation_of
from freecad_retwall.codes.concrete_rules import MOST_STEEL, ConcreteRules
from freecad_retwall.geometry.bars.bent_bars import bar_area
from freecad_retwall.geometry.bars.cage import PileCage
from freecad_retwall.geometry.solids.supports import PileAxis
from freecad_retwall.mechanics import concrete_shear, round_section
from freecad_retwall.mechanics.arrays import Array, Numbers
from freecad_retwall.mechanics.bond import least_gap
from freecad_retwall.model.language import say
from freecad_retwall.model.piles import Piles
from freecad_retwall.structures.cantilever.bar_layout import Covers
from freecad_retwall.structures.cantilever.secondary_bars import spread
from freecad_retwall.units.quantities import FORCE, MOMENT, NUMBER, already_scaled

UNCASED_FACTOR = 1.1  # kf on the concrete of a pile cast against the soil, EN 1992-1-1 2.4.2.5
WIDEST_GAP = 0.2  # between main bars, EN 1992-1-1 9.8.5(4)
LEAST_BARS = 6
LEAST_DIAMETER = 0.016


class Ring(NamedTuple):
    """A pile's main bars."""

    number: int
    diameter: float

    @property
    def area(self) -> float:
        return self.number * bar_area(self.diameter)


class PileDesign:
    def __init__(
        self,
        loading: Loading,
        covers: Covers,
        rules: ConcreteRules,
        piles: Piles,
        axis: PileAxis,
        load: PileLoad,
    ) -> None:
        self.loading, self.covers, self.rules, self.piles = loading, covers, rules, piles
        self.axis, self.load = axis, load
        self.reinforcement = loading.wall.reinforcement
        self.cover = loading.wall.concrete.pile_cover / 1000
        uncased = piles.type != "driven"
        # EN 1992-1-1 2.3.4.2: a bore may be narrower than its tool.
        self.diameter = piles.diameter - uncased * min(max(0.05 * piles.diameter, 0.02), 0.05)
        self.fcd = rules.fcd / (UNCASED_FACTOR if uncased else 1.0)
        self.gross = math.pi * piles.diameter**2 / 4
        by_code = min(0.005 * self.gross, max(25e-4, 0.0025 * self.gross))
        self.least = max(piles.steel_ratio / 100 * self.gross, by_code)
        self.place = say("Piles of row {row}", row=axis.row)
        self._moments = cache(self._moments_of)

    def design(self) -> tuple[PileCage | None, tuple[Check, ...]]:
        own = self.reinforcement.own("pile_hoops")
        sizes = [own.diameter] if own else sorted(self.reinforcement.distribution_diameters)
        for size in sizes:
            hoop = size / 1000
            if not (fitting := self._ring(hoop)):
                return None, (self._no_room(),)
            ring = fitting
            spacing = self._hoop_spacing(ring, hoop)
            shear = self._shear(ring, hoop, spacing)
            if shear.ok and hoop >= self._least_hoop(ring):
                break
        checks = (self._bending(ring, hoop), shear, self._limits(ring, hoop, spacing))
        return self._cage(ring, hoop, spacing), checks

    def _radius(self, diameter: float, hoop: float) -> float:
        return self.piles.diameter / 2 - self.cover - hoop - diameter / 2

    def _gap(self, ring: Ring, hoop: float) -> float:
        return (
            2 * self._radius(ring.diameter, hoop) * math.sin(math.pi / ring.number) - ring.diameter
        )

    def _embedment(self, ring: Ring, hoop: float) -> tuple[float, float]:
        """How far the bars reach into the cap, and how far they need to."""
        covers, (x, z), (east, down) = self.covers, self.axis.head, self.axis.direction
        clearance = max(min(self._gap(ring, hoop) / 2, self.cover), 0.0)
        needed = float(self.rules.bond.anchorage(ring.diameter, clearance))
        outer = self._radius(ring.diameter, hoop) + ring.diameter / 2
        room = (covers.top_z(0.0) - z - outer * abs(east)) / -down
        if abs(east) > 1e-9:
            side = (x if east > 0 else covers.wall.width - x) - covers.cover - outer * -down
            room = min(room, side / abs(east))
        # A pile that pulls hangs from the cap's top bars, so its own must reach them.
        wanted = math.inf if self.load.axial.min() < 0 else float(rounded_up(needed))
        return max(min(wanted, math.floor(100 * room) / 100), 0.0), needed

    def _ring(self, hoop: float) -> Ring | None:
        """The lightest that passes, or failing that the heaviest that fits."""
        if own := self.reinforcement.own("pile_main"):
            ring = Ring(own.count or LEAST_BARS, own.diameter / 1000)
            return ring if self._gap(ring, hoop) > 0 else None
        offered = [size / 1000 for size in self.reinforcement.diameters]
        sizes = [size for size in offered if size >= LEAST_DIAMETER] or [max(offered)]
        rings = [ring for size in sizes for ring in self._rings_of(size, hoop)]
        rings.sort(key=lambda ring: ring.area + FIXING * ring.number)
        allowed = [ring for ring in rings if self.least <= ring.area <= MOST_STEEL * self.gross]
        if not allowed:
            return rings[-1] if rings else None

        def passes(index: int) -> bool:
            return bool(np.all(utilisation_of(*self._moments(allowed[index], hoop)[:2]) <= 1))

        first = 0 if passes(0) else bisect_left(range(len(allowed)), True, key=passes)
        # In a thin cap thick bars lose anchorage, so the heaviest are not always the strongest.
        rest = range(0 if first == len(allowed) else first, len(allowed))
        return allowed[next(filter(passes, rest), -1)]

    def _rings_of(self, diameter: float, hoop: float) -> Iterator[Ring]:
        """Those whose gaps are neither too wide nor, at a lap, too narrow."""
        least = float(least_gap(diameter, self.rules.aggregate)) + diameter
        count = LEAST_BARS
        while (gap := self._gap(ring := Ring(count, diameter), hoop)) >= least:
            if gap <= WIDEST_GAP:
                yield ring
            count += 2

    def _moments_of(self, ring: Ring, hoop: float) -> tuple[Array, Array, Array, float]:
        """M, MRd, the axial force that goes with it, and the steel's stress."""
        reach, needed = self._embedment(ring, hoop)
        shape = (
            self.diameter,
            self._radius(ring.diameter, hoop),
            ring.number,
            bar_area(ring.diameter),
        )
        allowable, anchored = self.rules.allowable, max(min(reach / needed, 1.0), 1e-6)
        stress = anchored * (allowable.steel if allowable else self.rules.fyd)
        if allowable:
            domains = round_section.allowable_domains(*shape, allowable.concrete, stress)
        else:
            domains = round_section.ultimate_domains(*shape, self.fcd, stress)
        axial = self.load.axial
        # The shaft sheds load above the largest moment, so compression is also tried at half.
        trials = np.stack((axial, np.minimum(axial, axial / 2)))
        resisted = round_section.moment_resistance(domains, trials)
        if allowable:
            area = math.pi * self.diameter**2 / 4 + 15 * ring.area
            resisted[0, axial > 0.7 * allowable.concrete * area] = -np.inf
        worse = resisted.argmin(axis=0), np.arange(len(axial))
        moment = np.maximum(self.load.moment, axial * max(self.diameter / 30, 0.02))
        return moment, resisted[worse], trials[worse], stress

    def _bending(self, ring: Ring, hoop: float) -> Check:
        moment, resistance, axial, stress = self._moments(ring, hoop)
        row = int(np.argmax(utilisation_of(moment, resistance)))
        allowable = self.rules.allowable
        basis, resisted = "k" if allowable else "d", max(float(resistance[row]), 0.0)
        crushed = say("{place}: the axial force alone is more than it resists.", place=self.place)
        return Check(
            name="pile_bending",
            label=say("Piles, bending with axial force"),
            si_demand=float(moment[row]),
            si_resistance=resisted,
            quantity=MOMENT,
            clause=self.rules.clause("bending"),
            combination=self.loading.combinations.name(int(self.load.rows[row])),
            values=(
                line("row", say("Row of piles"), "", self.axis.row),
                line(
                    "pile_diameter",
                    say("Diameter counted"),
                    "D",
                    self.diameter,
                    already_scaled("mm"),
                ),
                line("count", say("Number of bars"), "n", ring.number),
                line("diameter", say("Bar diameter"), "Ø", ring.diameter, already_scaled("mm")),
                line(
                    "radius",
                    say("Radius of the ring of bars"),
                    "r_s",
                    self._radius(ring.diameter, hoop),
                    already_scaled("mm"),
                ),
                line(
                    "concrete",
                    say("Compressive strength"),
                    "f_c",
                    allowable.concrete if allowable else self.fcd,
                    already_scaled("MPa"),
                    "",
                    basis,
                ),
                line(
                    "steel",
                    say("Steel stress that the cap anchors"),
                    "f_s",
                    stress,
                    already_scaled("MPa"),
                    "",
                    basis,
                ),
                line(
                    "normal",
                    say("Axial force, positive in compression"),
                    "N",
                    axial[row],
                    FORCE,
                    "",
                    basis,
                ),
                line("moment", say("Bending moment"), "M", moment[row], MOMENT, "", basis),
                line("resistance", say("Bending resistance"), "M_Rd", resisted, MOMENT, "", basis),
            ),
            reason=crushed if resistance[row] < 0 else "",
            advice=say(
                "{place}: use wider or closer piles, more bars, or a thicker cap to anchor them.",
                place=self.place,
            ),
        )

    def _is_seismic(self) -> bool:
        return self.rules.family.startswith("NTC") and self.loading.earthquake is not None

    def _least_hoop(self, ring: Ring) -> float:
        return max(0.008 if self._is_seismic() else 0.006, ring.diameter / 4)

    def _widest_hoops(self, ring: Ring) -> float:
        """EN 1992-1-1 9.5.3; eight diameters in an earthquake, NTC 7.2.5."""
        return min((8 if self._is_seismic() else 20) * ring.diameter, self.piles.diameter / 2, 0.4)

    def _hoop_spacing(self, ring: Ring, hoop: float) -> float:
        if own := self.reinforcement.own("pile_hoops"):
            return own.spacing / 1000
        offered = sorted((size / 1000 for size in self.reinforcement.spacings), reverse=True)
        near = [spacing for spacing in offered if spacing <= self._widest_hoops(ring) + 1e-9]
        return next((s for s in near if self._shear(ring, hoop, s).ok), offered[-1])

    def _shear(self, ring: Ring, hoop: float, spacing: float) -> Check:
        """On an equivalent rectangle. A round hoop is π/4 as useful as two straight legs."""
        rules, width = self.rules, 0.9 * self.diameter
        depth = self.diameter / 2 + 2 * self._radius(ring.diameter, hoop) / math.pi
        links, lever = math.pi / 2 * bar_area(hoop) / spacing, LEVER * depth
        stress = np.minimum(self.load.axial, self.load.axial / 2) / (math.pi * self.diameter**2 / 4)
        alone: Numbers
        if rules.allowable:
            alone, cotangent = rules.allowable.shear * width * lever, 1.0
            hoops = links * lever * rules.allowable.steel
            struts = rules.allowable.linked_shear * width * lever
        else:
            ratio, strut = ring.area / 2 / (width * depth), rules.strut * self.fcd / rules.fcd
            strength = concrete_shear.shear_strength(depth, ratio, stress, rules.fck, self.fcd)
            alone = strength * width * depth * self.fcd / rules.fcd
            cotangent = float(concrete_shear.best_cotangent(links, width, rules.fyd, strut))
            hoops = float(concrete_shear.link_resistance(links, lever, rules.fyd, cotangent))
            struts = float(concrete_shear.strut_resistance(width, lever, strut, cotangent))
        unaided = alone * (stress >= 0)
        resistance = np.maximum(unaided, min(hoops, struts))
        row = int(np.argmax(utilisation_of(self.load.shear, resistance)))
        basis = "k" if rules.allowable else "d"
        steel = rules.allowable.steel if rules.allowable else rules.fyd
        return Check(
            name="pile_shear",
            label=say("Piles, shear"),
            si_demand=float(self.load.shear[row]),
            si_resistance=float(resistance[row]),
            quantity=FORCE,
            clause=rules.clause("links"),
            combination=self.loading.combinations.name(int(self.load.rows[row])),
            values=(
                line("row", say("Row of piles"), "", self.axis.row),
                line("width", say("Equivalent width"), "b_w", width, already_scaled("mm")),
                line("effective_depth", say("Effective depth"), "d", depth, already_scaled("mm")),
                line(
                    "links",
                    say("Area of a hoop that is counted"),
                    "A_sw",
                    links * spacing,
                    already_scaled("mm²"),
                ),
                line("spacing", say("Spacing of the hoops"), "s", spacing, already_scaled("mm")),
                line("steel", say("Steel stress"), "f_s", steel, already_scaled("MPa"), "", basis),
                line("cotangent", say("Slope of the struts"), "cot θ", cotangent),
                line("shear", say("Shear force"), "V", self.load.shear[row], FORCE, "", basis),
                line(
                    "unaided",
                    say("Resistance of the concrete alone"),
                    "V_c",
                    unaided[row],
                    FORCE,
                    "",
                    basis,
                ),
                line(
                    "hoops",
                    say("Resistance of the hoops"),
                    "V_s",
                    hoops,
                    FORCE,
                    "0.9 d A_sw f_s cot θ / s",
                    basis,
                ),
                line("struts", say("Resistance of the struts"), "V_max", struts, FORCE, "", basis),
                line(
                    "resistance",
                    say("Shear resistance"),
                    "V_Rd",
                    resistance[row],
                    FORCE,
                    "max(V_c, min(V_s, V_max))",
                    basis,
                ),
            ),
            advice=say("{place}: use wider or closer piles, or heavier hoops.", place=self.place),
        )

    def _limits(self, ring: Ring, hoop: float, spacing: float) -> Check:
        gap = self._gap(ring, hoop)
        lapped = gap - (
            ring.diameter if self.piles.length > self.reinforcement.stock_length - 1 else 0
        )
        rules = (
            (say("Minimum steel"), self.least, ring.area, already_scaled("mm²")),
            (say("Maximum steel"), ring.area, MOST_STEEL * self.gross, already_scaled("mm²")),
            (
                say("Clear gap between bars"),
                float(least_gap(ring.diameter, self.rules.aggregate)),
                lapped,
                already_scaled("mm"),
            ),
            (say("Largest spacing of the main bars"), gap, WIDEST_GAP, already_scaled("mm")),
            (say("Number of bars"), LEAST_BARS, ring.number, NUMBER),
            (say("Diameter of the hoops"), self._least_hoop(ring), hoop, already_scaled("mm")),
            (say("Spacing of the hoops"), spacing, self._widest_hoops(ring), already_scaled("mm")),
            (say("Cover"), self.rules.durability_cover + 0.005, self.cover, already_scaled("mm")),
        )
        label, lower, upper, unit = max(rules, key=lambda rule: rule[1] / max(rule[2], 1e-9))
        values = (
            line("row", say("Row of piles"), "", self.axis.row),
            line("lower", say("{rule}: this", rule=label), "", lower, unit),
            line("upper", say("must not exceed this"), "", max(upper, 0.0), unit),
        )
        return Check(
            name="pile_detailing",
            label=say("Piles, detailing"),
            si_demand=values[1].value,
            si_resistance=values[2].value * (1 + 1e-9),
            quantity=unit,
            clause=self.rules.clause("pile_steel"),
            combination="",
            is_rule=True,
            values=values,
            advice=say("{place}: the cage breaks this rule: {rule}.", place=self.place, rule=label),
        )

    def _no_room(self) -> Check:
        reason = say(
            "{place}: no cage fits inside the cover. Use wider piles, or a steel tube.",
            place=self.place,
        )
        clause = self.rules.clause("pile_steel")
        return refused("pile_detailing", say("Piles, detailing"), clause, reason, is_rule=True)

    def _cage(self, ring: Ring, hoop: float, spacing: float) -> PileCage:
        bond, end = self.rules.bond, self.piles.length - self.cover
        hoop_radius = self.piles.diameter / 2 - self.cover - hoop / 2
        clearance = max(min((self._gap(ring, hoop) - ring.diameter) / 2, self.cover), 0.0)
        return PileCage(
            row=self.axis.row,
            head=self.axis.head,
            direction=self.axis.direction,
            spacing=self.axis.spacing,
            count=ring.number,
            diameter=ring.diameter,
            radius=self._radius(ring.diameter, hoop),
            start=-round(self._embedment(ring, hoop)[0], 6),
            end=end,
            lap=round(float(rounded_up(bond.lap(ring.diameter, clearance))), 6),
            hoop_diameter=hoop,
            hoop_spacing=spacing,
            hoop_radius=hoop_radius,
            hoop_lap=round(float(rounded_up(bond.lap(hoop, self.cover))), 6),
            hoops=tuple(spread(0.05, end - 0.05, spacing)),
        )
