"""Starts that spread the centres out, by favouring points far from those already drawn."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .._arrays import Counts, Indices, Matrix, Vector
from ..data.points import count_distinct
from .criterion import assign, squared_distances

OVERSAMPLING = 2  # a round of k-means|| draws about this many times k candidates


class Draw(NamedTuple):
    """The chance that each point had, and the points that were drawn."""

    chances: Vector
    drawn: Indices


def proportions(weights: Vector) -> Vector:
    """Turn weights into probabilities; equal ones if all the weights are zero."""
    total = weights.sum()
    return weights / total if total > 0 else np.full(len(weights), 1 / len(weights))


def draw_from(chances: Vector, count: int, rng: Generator) -> Indices:
    """Draw positions with these chances, as `rng.choice` does but without its slow checks."""
    running = chances.cumsum()
    return (running / running[-1]).searchsorted(rng.random(count), side="right")


def plus_plus_draws(
    points: Matrix, k: int, rng: Generator, weights: Counts | None = None
) -> Iterator[Draw]:
    """Draw each centre with a chance in proportion to D² (Arthur and Vassilvitskii 2007).

    D is a point's distance to the nearest centre drawn so far. The first draw is uniform. A point
    with a weight counts as that many points.
    """
    counts = np.ones(len(points)) if weights is None else weights.astype(float)
    chances, nearest = proportions(counts), np.full(len(points), np.inf)
    for _ in range(k):
        drawn = draw_from(chances, 1, rng)
        yield Draw(chances, drawn)
        nearest = np.minimum(nearest, squared_distances(points, points[drawn])[:, 0])
        chances = proportions(counts * nearest)


def plus_plus(points: Matrix, k: int, rng: Generator, weights: Counts | None = None) -> Matrix:
    """Return the centres that k-means++ draws."""
    return points[[draw.drawn[0] for draw in plus_plus_draws(points, k, rng, weights)]]


def parallel_draws(points: Matrix, k: int, rng: Generator) -> Iterator[Draw]:
    """Draw the candidates of k-means|| (Bahmani, Moseley, Vattani, Kumar and Vassilvitskii 2012).

    After one uniform draw, each round keeps every point independently, with the chance ℓ·D²/ΣD².
    There are ⌈ln n⌉ rounds, or more if they have not yet found k distinct points.
    """
    draw = next(plus_plus_draws(points, 1, rng))
    candidates, nearest = draw.drawn, np.full(len(points), np.inf)
    rounds_left = int(np.ceil(np.log(len(points))))
    while True:
        yield draw
        for candidate in points[draw.drawn]:
            nearest = np.minimum(nearest, squared_distances(points, candidate[None])[:, 0])
        if count_distinct(points[candidates], k) == k and (rounds_left <= 0 or not nearest.any()):
            return
        chances = np.minimum(OVERSAMPLING * k * proportions(nearest), 1)
        draw = Draw(chances, np.flatnonzero(rng.random(len(points)) < chances))
        candidates, rounds_left = np.concatenate([candidates, draw.drawn]), rounds_left - 1


def followers(points: Matrix, candidates: Matrix) -> Counts:
    """Count the points that are nearest to each candidate."""
    blocks = np.array_split(points, 1 + len(points) * len(candidates) // 10_000_000)
    nearest = np.concatenate([assign(block, candidates) for block in blocks])
    return np.bincount(nearest, minlength=len(candidates))


def parallel(points: Matrix, k: int, rng: Generator) -> Matrix:
    """Return the centres of k-means||: its candidates, weighed, and clustered into k."""
    candidates = points[np.concatenate([draw.drawn for draw in parallel_draws(points, k, rng)])]
    weights = followers(points, candidates)
    centres, labels = plus_plus(candidates, k, rng, weights), np.full(len(candidates), -1)
    for _ in range(100):  # Lloyd's algorithm, with weighted means
        before, labels = labels, assign(candidates, centres)
        if np.array_equal(before, labels):
            break
        masses = np.bincount(labels, weights, k)[:, None]
        sums = np.column_stack([np.bincount(labels, weights * x, k) for x in candidates.T])
        np.divide(sums, masses, out=centres, where=masses > 0)
    return centres
