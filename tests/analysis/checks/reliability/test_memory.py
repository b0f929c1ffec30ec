"""Samples are taken in batches, and each batch is freed without the garbage collector."""

import gc
import tracemalloc

import numpy as np
import pytest
from support.foundation_models import pad
from support.plain_walls import SAND, plain_wall

from freecad_retwall.analysis.actions.loadings import load
from freecad_retwall.analysis.actions.wall.loading import load_wall, sample_wall
from freecad_retwall.analysis.checks.reliability import reliability
from freecad_retwall.analysis.checks.rigid_body.retaining_body import RetainingBody
from freecad_retwall.structures.registry import assembly_of

FRICTION = "foundation[1].friction_angle"


def peak_of(make, path, samples):
    options = {"samples": samples, "variable": [{"input": path, "variation": 0.08}]}
    loading = load(assembly_of(make(foundation=[SAND], reliability=options)))
    gc.disable()
    tracemalloc.start()
    try:
        reliability.check_reliability(loading)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
        gc.enable()


@pytest.mark.parametrize("make", [plain_wall, pad])
def test_four_times_the_samples_take_no_more_memory(make, monkeypatch):
    monkeypatch.setattr(reliability, "_chunk", lambda *_: 500)
    few, many = (peak_of(make, FRICTION, samples) for samples in (1000, 4000))
    assert many < 1.1 * few


def test_samples_of_the_ground_share_the_thrust_that_each_would_have_found():
    wall = plain_wall(
        key={"depth": 0.5, "width": 0.5},
        embedment={"depth": 1.5},
        ground=[{"length": 3, "rise": 1, "surcharge": 10}],
        assumptions={"passive": "rankine"},
    )
    ground = {FRICTION: np.array([25.0, 30.0, 38.0])}
    apart = ground | {"backfill[1].unit_weight": np.full(3, SAND["unit_weight"])}
    shared, own = (sample_wall(load_wall(wall).assembly, one) for one in (ground, apart))
    assert (len(shared.fill.rows), len(own.fill.rows)) == (1, 3)
    assert shared.base.eccentricity == pytest.approx(own.base.eccentricity)
    for one, other in zip(
        *(RetainingBody.of(each).sliding() for each in (shared, own)), strict=True
    ):
        assert one.demand == pytest.approx(other.demand)
        assert one.resistance == pytest.approx(other.resistance)
