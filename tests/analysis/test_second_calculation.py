"""The rigid body against a brute-force search of two-part wedges, written from statics alone."""

import pytest
from support import wedge_statics
from support.single_steps import check_stability

from freecad_retwall.analysis.actions.wall.loading import load_wall
from freecad_retwall.model.wall_file import model_from_mapping

NEAR_FAILING = 0.3  # below this utilisation, a few kNm are a large share and mislead nobody
# Walls on which the search finds the eccentricity greater by more than 2 %, and by at most 8 %.
HARSHER = {
    "its worst plane lies between two of ours": (154,),
    "in layers we find a wedge that pushes harder, and its drag steadies the wall": (63,),
    "on a kinked plane it carries the upper force into the lower wedge; H and N agree to 1 %": (
        77,
        140,
        173,
        177,
    ),
}


def ratios(seed):
    wall = wedge_statics.seeded_wall(seed)
    theirs = wedge_statics.utilisations(wall, working_limit=1 / 6)
    ours = {
        c.name: c.utilisation for c in check_stability(load_wall(model_from_mapping(wall))).checks
    }
    names = ("sliding", "overturning", "eccentricity")
    return {n: ours[n] / theirs[n] for n in names if NEAR_FAILING < theirs[n] < 3}


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed >= 20)) for seed in range(200)]
)
def test_no_utilisation_is_lower_than_the_search_finds(seed):
    is_known = any(seed in seeds for seeds in HARSHER.values())
    assert min(ratios(seed).values(), default=1.0) > (0.92 if is_known else 0.98)


@pytest.mark.slow
def test_on_one_layer_with_no_key_and_no_clay_the_two_agree_both_ways():
    """Elsewhere we try more: deeper layers, a smooth base behind a key, wedges to a crack."""
    walls = {seed: wedge_statics.seeded_wall(seed) for seed in range(200)}
    simple = [
        seed
        for seed, wall in walls.items()
        if len(wall["foundation"]) == len(wall["backfill"]) == 1 and "key" not in wall
        if not any(
            "undrained_strength" in soil for soil in (*wall["backfill"], *wall["foundation"])
        )
    ]
    assert len(simple) > 15
    highest = {seed: ratios(seed).get("sliding", 1.0) for seed in simple}
    assert {seed: ratio for seed, ratio in highest.items() if ratio > 1.02} == {}
