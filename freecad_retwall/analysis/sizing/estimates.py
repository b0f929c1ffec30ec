"""Estimates from the sections tried so far. They choose what to try next, and pass nothing."""

import math
from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np

from freecad_retwall.mechanics.arrays import Array
from freecad_retwall.structures.sizing_variables import Variables

Covariance = Callable[[Array, Array], Array]


def kriged(
    covariance: Covariance, tried: Array, found: Array, wanted: Array, prior: float
) -> tuple[Array, Array]:
    """Simple kriging about the mean: each column of `found` at `wanted`, and its deviation.

    The deviation is scaled to how rough that column has proved to be; the covariance's own
    scale counts as `prior` trials.
    """
    own = covariance(tried, tried)
    weights = _whitening(own + 1e-7 * np.eye(len(tried)))
    mean, links = found.mean(axis=0), weights @ covariance(tried, wanted)
    variance = own[0, 0] - np.einsum("ij,ij->j", links, links)
    surprises = weights @ (found - mean)
    roughness = (prior + (surprises**2).sum(axis=0)) / (prior + len(tried) - 1)
    return mean + links.T @ surprises, np.sqrt(np.maximum(variance, 1e-10)[:, None] * roughness)


def margin_covariance(height: float) -> Covariance:
    """The covariance of margins against the ground: smooth, and alike for every dimension."""

    def covariance(first: Array, second: Array) -> Array:
        distance = _distances(first / height, second / height)
        kinks = 0.012**2 * np.exp(-distance / 0.5)  # where another combination takes over
        return np.asarray(0.5**2 * _matern(distance / 0.8) + kinks)

    return covariance


def steel_covariance(variables: Variables[Any], height: float) -> Covariance:
    """Of the logarithm of the mass: a trend, and the jumps of whole bars in each member."""

    def covariance(first: Array, second: Array) -> Array:
        distance = _distances(*(variables.steel_terms(one, height) for one in (first, second)))
        jumps = variables.steel_jumps(first, second) + 0.03**2 * (distance < 1e-6)
        return np.asarray(0.4**2 * _matern(distance / 1.6) + jumps)

    return covariance


def quadratic(tried: Array, found: Array) -> Callable[[Array], Array]:
    """Areas are products of two dimensions, so this gives the cost of all but the steel closely."""
    centre, varies = tried.mean(axis=0), np.ptp(tried, axis=0) > 0
    first, second = np.array(list(combinations_with_replacement(range(varies.sum() + 1), 2))).T

    def terms(sections: Array) -> Array:
        return np.column_stack([np.ones(len(sections)), (sections - centre)[:, varies]])

    products = terms(tried)[:, first] * terms(tried)[:, second]
    form = np.zeros((varies.sum() + 1,) * 2)
    form[first, second] = np.linalg.lstsq(products, found, rcond=1e-9)[0]

    def estimate(sections: Array) -> Array:
        linear = terms(sections)
        return np.asarray(((linear @ form) * linear).sum(axis=1))

    return estimate


def chance_below_zero(mean: Array, deviation: Array) -> Array:
    """The normal distribution, by Page's approximation."""
    score = np.clip(-mean / deviation, -8, 8)
    return np.asarray(0.5 + 0.5 * np.tanh(0.7979 * score * (1 + 0.044715 * score**2)))


def expected_saving(excess: Array, deviation: Array) -> Array:
    """The mean of max(-excess, 0) where the excess is normally distributed."""
    density = np.exp(-0.5 * np.clip(excess / deviation, -8, 8) ** 2) / math.sqrt(math.tau)
    return np.asarray(deviation * density - excess * chance_below_zero(excess, deviation))


def _whitening(covariance: Array) -> Array:
    """The inverse of Cholesky's factor. LAPACK's threads cost far more than so small a matrix."""
    weights = np.zeros_like(covariance)
    for row in range(len(covariance)):
        earlier = weights[:row, :row]
        link = earlier @ covariance[row, :row]
        weights[row, row] = 1 / math.sqrt(max(covariance[row, row] - link @ link, 1e-12))
        weights[row, :row] = -weights[row, row] * (link @ earlier)
    return weights


def _distances(first: Array, second: Array) -> Array:
    squares = (first**2).sum(axis=1)[:, None] + (second**2).sum(axis=1) - 2 * first @ second.T
    return np.asarray(np.sqrt(np.maximum(squares, 0.0)))


def _matern(distance: Array) -> Array:
    scaled = math.sqrt(5) * distance
    return np.asarray((1 + scaled * (1 + scaled / 3)) * np.exp(-scaled))
