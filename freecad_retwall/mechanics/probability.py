"""Sampling distributions, and what a count of failures says."""

import math
from statistics import NormalDist

import numpy as np

from freecad_retwall.mechanics.arrays import Array

_CONFIDENCE = NormalDist().inv_cdf(0.975)


def draw(
    generator: np.random.Generator, distribution: str, mean: float, deviation: float, count: int
) -> Array:
    """`count` samples of a normal or lognormal variable of that mean and standard deviation."""
    standard = generator.standard_normal(count)
    if distribution == "normal":
        return mean + deviation * standard
    spread = math.sqrt(math.log(1 + (deviation / mean) ** 2))
    return np.asarray(mean * np.exp(spread * standard - spread**2 / 2))


def failure_interval(failures: int, samples: int) -> tuple[float, float]:
    """Wilson's 95 % interval of the probability, which keeps its meaning with no failures."""
    square = _CONFIDENCE**2
    middle = (failures + square / 2) / (samples + square)
    reach = _CONFIDENCE * math.sqrt(failures * (samples - failures) / samples + square / 4)
    reach /= samples + square
    return middle - reach if failures else 0.0, middle + reach if failures < samples else 1.0


def reliability_index(probability: float) -> float | None:
    """β = −Φ⁻¹(probability of failure), which has no value at 0 or 1."""
    return -NormalDist().inv_cdf(probability) if 0 < probability < 1 else None
