"""Section formulas against published figures, structuralcodes and closed forms."""

import math

import numpy as np
import pytest
from scipy.optimize import fsolve

from freecad_retwall.mechanics import concrete_shear as shear
from freecad_retwall.mechanics.bond import Bond, least_gap, least_mandrel
from freecad_retwall.mechanics.concrete_bending import (
    bending_resistance,
    mean_tensile_strength,
    minimum_steel_ratio,
    required_steel,
    secant_modulus,
)
from freecad_retwall.mechanics.cracked_section import (
    crack_width,
    cracked_stresses,
    steel_for_stress,
)
from freecad_retwall.mechanics.plain_section import eccentricity_of, plain_shear_strength
from freecad_retwall.mechanics.round_section import (
    Round,
    allowable_domains,
    moment_resistance,
    ultimate_domains,
)
from freecad_retwall.mechanics.working import Working


def recommended_shear(depth, ratio, stress, fck, fcd, work=None):
    alone = shear.strength_alone(work or Working(), depth, ratio, fck, 0.18 / 1.5)
    return shear.under_axial_stress(work or Working(), alone, stress, fcd, 0.15)[0]


def lines_of(work):
    return {line.key: line.si_value for line in work.at()}


def test_required_steel_matches_csi_example_001():
    """CSI, EN 2-2004 example 001, which uses the rectangular stress block."""
    fcd, fyd = 0.85 * 30e3 / 1.5, 460e3 / 1.15
    area = required_steel(165.015, 0.0, 0.55, 0.49, 0.23 * fcd, fyd, fullness=0.8, centroid=0.4)
    assert area == pytest.approx(0.000933, rel=0.002)
    assert area * fyd / (0.23 * 0.49 * fcd) == pytest.approx(0.1947, rel=0.002)
    moment, *_ = bending_resistance(0.55, [(0.000933, 0.49)], 0.0, 0.23 * fcd, fyd)
    assert moment / (0.23 * 0.49**2 * fcd) == pytest.approx(0.1758, rel=0.005)
    assert minimum_steel_ratio(mean_tensile_strength(Working(), 30e3), 460e3, 0.0013)[
        0
    ] * 0.23 * 0.49 == pytest.approx(0.0001845, rel=0.002)


def test_shear_matches_csi_example_001():
    strength = recommended_shear(0.49, 0.0, 0.0, 30e3, 20e3, work := Working())
    assert lines_of(work)["size_factor"] == pytest.approx(1.6389, rel=0.002)
    assert strength * 0.23 * 0.49 == pytest.approx(45.3, rel=0.002)
    strut = shear.cracked_share(Working(), 30e3) * 20e3
    _, links, struts = shear.truss(0.0002495, 0.23, 0.9 * 0.49, 460e3 / 1.15, strut, 2.5)
    assert links == pytest.approx(110.01, rel=0.002)
    assert struts == pytest.approx(369.345, rel=0.002)


def test_bending_resistance_matches_eurocodeapplied():
    layers = [(0.00120637, 0.526), (7.54e-05, 0.068)]
    moment, *_ = bending_resistance(0.6, layers, 0.0, 25e3 / 1.5, 500e3 / 1.15)
    assert moment == pytest.approx(268.71, rel=0.003)


def test_expression_6_2a_matches_the_xc_sheet():
    recommended_shear(0.526, 0.001282 / 0.526, -3.3, 25e3, 25e3 / 1.5, work := Working())
    stress = lines_of(work)["shear_strength"] + 0.15 * lines_of(work)["axial_stress"]
    assert stress * 0.526 == pytest.approx(186.14, rel=0.002)


def peer_resistance(outline, bars, normal, fck, fyk):
    """structuralcodes works in N and mm, with tension positive."""
    from shapely import Polygon
    from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
    from structuralcodes.materials.concrete import ConcreteEC2_2004
    from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
    from structuralcodes.sections import BeamSection

    concrete = ConcreteEC2_2004(fck / 1000, alpha_cc=0.85, gamma_c=1.5)
    steel = ReinforcementEC2_2004(
        fyk / 1000, 200000, fyk / 1000, 0.075, 1.15, constitutive_law="elasticperfectlyplastic"
    )
    geometry = SurfaceGeometry(Polygon(1000 * np.array(outline)), concrete)
    for y, z, area in bars:
        diameter = 1000 * math.sqrt(4 * area / math.pi)
        geometry = add_reinforcement(geometry, (1000 * y, 1000 * z), diameter, steel)
    result = BeamSection(geometry).section_calculator.calculate_bending_strength(n=-1000 * normal)
    return abs(result.m_y) / 1e6


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 200))]
)
def test_bending_resistance_agrees_with_structuralcodes(seed):
    random = np.random.default_rng(seed)
    thickness, edge = random.uniform(0.2, 1.5), random.uniform(0.035, 0.07)
    fck, fyk = random.uniform(20e3, 50e3), random.uniform(375e3, 500e3)
    fcd, fyd = 0.85 * fck / 1.5, fyk / 1.15
    layers = [(random.uniform(0.0015, 0.03) * thickness, thickness - edge)]
    if seed % 2:
        layers.append((random.uniform(0.0005, 0.01) * thickness, edge))
    normal = random.uniform(-0.3 * layers[0][0] * fyd, random.choice([0.05, 0.6]) * fcd * thickness)
    half = thickness / 2
    outline = [(-0.5, -half), (0.5, -half), (0.5, half), (-0.5, half)]
    bars = [(0.0, half - depth, area) for area, depth in layers]
    moment, *_ = bending_resistance(thickness, layers, normal, fcd, fyd)
    assert moment == pytest.approx(peer_resistance(outline, bars, normal, fck, fyk), rel=0.005)


@pytest.mark.parametrize("normal", [-400.0, 0.0, 900.0, 2500.0])
def test_a_round_section_agrees_with_structuralcodes(normal):
    angles = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    outline = 0.3 * np.column_stack((np.cos(angles), np.sin(angles)))
    bars = [(0.21 * math.sin(a), 0.21 * math.cos(a), 3.14e-4) for a in angles[::12]]
    domains = ultimate_domains(Round(0.6, 0.21, 10, 3.14e-4), 0.85 * 25e3 / 1.5, 450e3 / 1.15)
    expected = peer_resistance(outline, bars, normal, 25e3, 450e3)
    assert moment_resistance(domains[:1], normal) == pytest.approx(expected, rel=0.005)
    assert moment_resistance(domains, normal) <= moment_resistance(domains[:1], normal)


def test_an_uncracked_round_section_follows_the_elastic_formula():
    area = math.pi * 0.3**2 + 15 * 10 * 3e-4
    inertia = math.pi * 0.3**4 / 4 + 15 * 10 * 3e-4 * 0.2**2 / 2
    domains = allowable_domains(Round(0.6, 0.2, 10, 3e-4), 9750, 255e3)
    expected = (9750 - 2200 / area) * inertia / 0.3
    assert moment_resistance(domains, 2200.0) == pytest.approx(expected, rel=1e-6)
    assert moment_resistance(domains, -1.01 * 10 * 3e-4 * 255e3) < 0


def test_required_steel_gives_back_the_moment():
    moment, normal = np.array([80.0, 200.0, 300.0]), np.array([-100.0, 0.0, 400.0])
    area = required_steel(moment, normal, 0.5, 0.45, 14167, 391e3)
    assert bending_resistance(0.5, [(area, 0.45)], normal, 14167, 391e3)[0] == pytest.approx(moment)
    assert required_steel(1300.0, 0.0, 0.5, 0.45, 14167, 391e3) == np.inf


def test_axial_tension_is_never_read_as_compression():
    normal = np.array([-200.0, 0.0, 200.0])
    moment, *_ = bending_resistance(0.4, [(0.001, 0.35)], normal, 14167, 391e3)
    assert np.all(np.diff(moment) > 0)
    assert np.all(np.diff(recommended_shear(0.35, 0.003, normal / 0.4, 25e3, 14167)) > 0)
    assert np.all(np.diff(cracked_stresses(80.0, normal, 0.4, 0.35, 0.001).steel) < 0)
    assert eccentricity_of(np.array(1.0), np.array(-100.0)) > 100


def test_too_much_axial_force_leaves_no_bending_resistance():
    moment, *_ = bending_resistance(0.4, [(0.001, 0.35)], np.array([-392.0, 6100.0]), 14167, 391e3)
    assert np.all(moment == -np.inf)


def test_shear_capacity_is_never_negative():
    assert recommended_shear(0.35, 0.003, -50e3, 25e3, 14167) == 0
    assert plain_shear_strength(20e3, 14167, 1000) == 0


def test_the_cap_on_axial_stress_in_shear_is_applied():
    def strength(stress):
        return recommended_shear(0.35, 0.003, stress, 25e3, 14000)

    assert strength(9000.0) == strength(2800.0) == pytest.approx(strength(0.0) + 0.15 * 2800)


def test_shear_agrees_with_structuralcodes():
    from structuralcodes.codes import ec2_2004

    random = np.random.default_rng(1)
    for _ in range(50):
        depth, ratio = random.uniform(0.1, 1.5), random.uniform(0, 0.03)
        stress, fck = random.uniform(-1000, 6000), random.uniform(20, 50)
        peer = ec2_2004.VRdc(
            fck, 1e3 * depth, 1e6 * ratio * depth, 1e3, 1e3 * stress, 1e6, fck / 1.5
        )
        ours = recommended_shear(depth, ratio, stress, 1e3 * fck, 1e3 * fck / 1.5) * depth
        assert ours == pytest.approx(peer / 1000, rel=1e-9)


@pytest.mark.parametrize("normal", [-300.0, -50.0, 0.0, 150.0, 700.0])
def test_cracked_stresses_balance_the_actions(normal):
    def unbalanced(unknowns):
        concrete, x = unknowns
        push, pull = concrete * x / 2, 0.0015 * 15 * concrete * (0.45 - x) / x
        return push - pull - normal, push * (0.25 - x / 3) + pull * 0.2 - 120

    concrete, x = fsolve(unbalanced, (4000, 0.1))
    found = cracked_stresses(120.0, normal, 0.5, 0.45, 0.0015)
    assert tuple(found) == pytest.approx((concrete, 15 * concrete * (0.45 - x) / x, x))
    area = steel_for_stress(np.array(120.0), np.array(normal), 0.5, 0.45, float(found.steel))
    assert area == pytest.approx(0.0015)


def test_a_section_all_compressed_or_all_stretched_follows_statics():
    assert cracked_stresses(10.0, 500.0, 0.5, 0.45, 0.001)[:2] == pytest.approx((1240, 0))
    assert cracked_stresses(4.0, -100.0, 0.5, 0.45, 0.001)[:2] == pytest.approx((0, 60e3))
    assert cracked_stresses(0.0, 0.0, 0.5, 0.45, 0.0)[:2] == pytest.approx((0, 0), abs=5)


@pytest.mark.parametrize("moment", [40.0, 160.0])
def test_crack_width_agrees_with_structuralcodes(moment):
    from structuralcodes.codes import ec2_2004 as peer

    area, fctm, ecm = (
        0.00157,
        mean_tensile_strength(Working(), 30e3),
        secant_modulus(Working(), 30e3),
    )
    assert (fctm, ecm) == pytest.approx((1e3 * peer.fctm(30), 1e3 * peer.Ecm(38)))
    stresses = cracked_stresses(moment, 50.0, 0.5, 0.45, area)
    ratio = 1570 / (1000 * peer.hc_eff(500, 450, 1000 * float(stresses.neutral_axis)))
    strain = peer.eps_sm_eps_cm(float(stresses.steel) / 1e3, 2e8 / ecm, ratio, 0.4, fctm / 1e3, 2e5)
    expected = peer.wk(peer.sr_max_close(40, 20, ratio, 0.8, 0.5), strain)
    crack = crack_width(Working(), stresses, 0.5, 0.45, area, 0.02, 0.2, fctm, ecm)
    assert 1000 * crack == pytest.approx(expected)


def test_anchorage_and_laps_follow_section_8():
    bond = Bond(435e3, 2700, 16667, 10, 0.1)
    basic = 0.02 / 4 * 435 / 2.7
    assert bond.anchorage(0.02, 0.02) == pytest.approx(basic)
    assert bond.anchorage(0.02, 0.04, poor=True) == pytest.approx(0.85 * basic / 0.7)
    assert bond.lap(0.02, 0.2) == pytest.approx(1.5 * 0.7 * basic)
    assert bond.basic_length(0.04) == pytest.approx(2 * basic / 0.92)
    assert bond.full_mandrel(0.02, 0.1) == pytest.approx(136.66 * 35 / 16667, rel=1e-4)
    assert least_mandrel(np.array([0.016, 0.02])) == pytest.approx([0.064, 0.14])
    assert least_gap(np.array([0.012, 0.032]), 0.02) == pytest.approx([0.025, 0.032])


def test_a_long_leg_past_a_tight_bend_adds_no_anchorage():
    bond = Bond(435e3, 2700, 16667, 10, 0.1)
    credits = [bond.hook_credit(0.016, 0.064, leg, math.pi / 2, 0.6, 0.1) for leg in (0.5, 2.0)]
    assert credits[0] == credits[1] < 0.2


def test_plain_shear_strength_is_the_principal_tension_criterion():
    strength = float(plain_shear_strength(1500.0, 14167, 1000))
    assert math.hypot(750, strength) - 750 == pytest.approx(1000)
