"""Ways to start a run."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from .._arguments import generator, one_of
from .._arrays import Labels, Matrix, Seed
from ..data.points import as_points, cluster_count
from .criterion import SQUARES, Norm, exact_origin
from .results import State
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


def from_centres(centres: Matrix) -> State:
    """Return the start of a run whose points have no cluster yet."""
    return State("initialisation", None, centres)


def from_labels(points: Matrix, labels: Labels, k: int, norm: Norm) -> State:
    """Return the start of a run that starts from a partition."""
    return State("initialisation", labels, norm.centres(points, labels, k))


def start(points: Matrix, k: int, method: str, rng: Generator, norm: Norm = SQUARES) -> State:
    """Return the start of a run, drawn by one of `METHODS`."""
    if method == "partition":
        return from_labels(points, random_partition(len(points), k, rng), k, norm)
    draw = {
        "points": random_points,
        "box": random_box,
        "k-means++": plus_plus,
        "k-means||": parallel,
    }[method]
    return from_centres(draw(points, k, rng))


def initialise(X: ArrayLike, k: int, method: str = "k-means++", *, seed: Seed = None) -> Matrix:
    """Draw k starting centres. `lloyd` starts from the same ones, given this method and seed.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The data, with one row for each point.
    k : int
        The number of centres.
    method : str, default "k-means++"
        - "points": k of the data points, all different.
        - "partition": the barycentres of k random clusters.
        - "box": k random places in the box that holds the data. A centre may get no point.
        - "k-means++": k of the data points, drawn one by one. The farther a point is from the
          centres already drawn, the more likely it is to be next.
        - "k-means||": many such points are drawn in a few rounds, and then clustered into k.
    seed : int, optional
        Give the same seed again to get the same centres again.

    Returns
    -------
    array
        A row for each centre.

    Examples
    --------
    >>> initialise([0, 0, 5, 5], 2, "points", seed=0).tolist()
    [[5.0], [0.0]]
    """
    one_of(method, "start", METHODS)
    points = as_points(X)
    k, origin = cluster_count(k, points), exact_origin(points)
    return start(points - origin, k, method, generator(seed)).centres + origin
