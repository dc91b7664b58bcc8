"""Ways to start a run."""

import numpy as np
from numpy.random import Generator

from .._arrays import Labels, Matrix
from .criterion import SQUARES, Norm
from .results import Step
from .seeding import parallel, plus_plus

METHODS = ("points", "partition", "box", "k-means++", "k-means||")


def random_points(points: Matrix, k: int, rng: Generator) -> Matrix:
    """Draw k of the points. They differ in value, or a cluster would start empty."""
    chosen: dict[tuple[float, ...], int] = {}
    for i in rng.permutation(len(points)):
        chosen.setdefault(tuple(points[i]), i)
        if len(chosen) == k:
            break
    return points[list(chosen.values())]


def random_partition(n: int, k: int, rng: Generator) -> Labels:
    """Give one random point to each cluster, and a random cluster to each other point."""
    return rng.permutation(np.concatenate([np.arange(k), rng.integers(k, size=n - k)]))


def random_box(points: Matrix, k: int, rng: Generator) -> Matrix:
    """Draw k places uniformly in the smallest box that holds the points."""
    return rng.uniform(points.min(axis=0), points.max(axis=0), size=(k, points.shape[1]))


def from_centres(centres: Matrix) -> Step:
    """Return the first step of a run whose points have no cluster yet."""
    return Step("initialisation", None, centres, None)


def from_labels(points: Matrix, labels: Labels, k: int, norm: Norm) -> Step:
    """Return the first step of a run that starts from a partition."""
    centres = norm.centres(points, labels, k)
    return Step("initialisation", labels, centres, norm.within(points, labels, centres))


def start(points: Matrix, k: int, method: str, rng: Generator, norm: Norm = SQUARES) -> Step:
    """Return the first step of a run, drawn by one of `METHODS`."""
    if method == "partition":
        return from_labels(points, random_partition(len(points), k, rng), k, norm)
    draw = {
        "points": random_points,
        "box": random_box,
        "k-means++": plus_plus,
        "k-means||": parallel,
    }[method]
    return from_centres(draw(points, k, rng))
