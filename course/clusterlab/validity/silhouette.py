"""The silhouette: how much nearer a point is to its own cluster than to the next one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Indices, Matrix, Vector
from .._progress import progress
from ..data.distance_tables import one_source
from ..data.points import points_to_cluster
from ..hierarchy.distances import distances_of
from ..partition.criterion import squared_distances
from .clustered import Clustered, clustered, unit_free

MOST_POINTS = 100_000
BLOCK = 2_000_000  # distances held at a time

# Gives the distances from some of the clustered points (a row for each) to all of them.
Measure = Callable[[Indices], Matrix]


def silhouette(
    X: ArrayLike | None = None,
    labels: ArrayLike | None = None,
    *,
    distances: ArrayLike | None = None,
) -> float:
    """Return the mean silhouette of the points. Higher is better.

    A point's silhouette is near 1 when the point is much nearer to its own cluster than to any
    other. `silhouettes` gives the formula, and the value for each point.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows, optional
        The points, one in each row. Give either `X` or `distances`.
    labels : list or array
        The cluster of each point, as a number or a name. There must be at least two clusters.
        Points with the label -1 are noise, and are left out.
    distances : Table, DataFrame, array or list, optional
        The distances between the points: a square table, or the condensed list that SciPy's
        ``pdist`` returns.

    Returns
    -------
    float
        The mean over the points that are not noise, from −1 to 1.

    Examples
    --------
    >>> round(silhouette([0, 2, 10, 14], [0, 0, 1, 1]), 3)
    0.72
    >>> round(silhouette(labels=[0, 0, 1, 1], distances=[2, 10, 14, 8, 12, 4]), 3)
    0.72
    """
    return float(np.nanmean(silhouettes(X, labels, distances=distances)))


def silhouettes(
    X: ArrayLike | None = None,
    labels: ArrayLike | None = None,
    *,
    distances: ArrayLike | None = None,
) -> Vector:
    """Return the silhouette of each point: (b − a) / max(a, b).

    a is the point's mean distance to the other points of its cluster. b is its mean distance to
    the points of another cluster, the one for which that mean is smallest (Rousseeuw 1987). A
    negative silhouette says that the point is nearer to that other cluster than to its own.

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows, optional
        The points, one in each row. Give either `X` or `distances`.
    labels : list or array
        The cluster of each point, as a number or a name. There must be at least two clusters.
        Points with the label -1 are noise, and are left out.
    distances : Table, DataFrame, array or list, optional
        The distances between the points: a square table, or the condensed list that SciPy's
        ``pdist`` returns.

    Returns
    -------
    array
        One value for each point, from −1 to 1. A point that is alone in its cluster gets 0. A
        noise point has no silhouette, and gets NaN.

    Examples
    --------
    >>> silhouettes([0, 2, 10, 14, 99], [0, 0, 1, 1, -1]).round(2).tolist()
    [0.83, 0.8, 0.56, 0.69, nan]
    """
    if labels is None:
        raise TypeError(
            "The silhouette needs labels. Pass (X, labels), or (labels=labels, distances=D)."
        )
    one_source(X, distances)
    if distances is None:
        points = points_to_cluster(X)
        n, clusters = len(points), clustered(labels, len(points), MOST_POINTS)
        measure = _from_points(unit_free(points[clusters.rows]))
    else:
        table = distances_of(None, distances, "euclidean")
        n, clusters = table.n, clustered(labels, table.n)
        measure = _from_pairs(table.raised(1), n, clusters.rows)
    values = np.full(n, np.nan)
    values[clusters.rows] = _scores(measure, clusters)
    return values


def _scores(measure: Measure, clusters: Clustered) -> Vector:
    _, labels, sizes = clusters
    starts = sizes.cumsum() - sizes
    n, scores = len(labels), np.zeros(len(labels))
    for block in progress(np.array_split(np.arange(n), 1 + n * n // BLOCK), "blocks"):
        sums = np.add.reduceat(measure(block), starts, axis=1)
        rows, own = np.arange(len(block)), labels[block]
        a = sums[rows, own] / np.maximum(sizes[own] - 1, 1)
        sums[rows, own] = np.inf
        b = (sums / sizes).min(axis=1)
        scored = (sizes[own] > 1) & (np.maximum(a, b) > 0)
        scores[block[scored]] = (b - a)[scored] / np.maximum(a, b)[scored]
    return scores


def _from_points(points: Matrix) -> Measure:
    return lambda some: np.sqrt(squared_distances(points[some], points))


def _from_pairs(pairs: Vector, n: int, rows: Indices) -> Measure:
    """Look distances up in a condensed list, which takes half the memory of the square table."""

    def measure(some: Indices) -> Matrix:
        i, j = rows[some, None], rows
        low, high = np.minimum(i, j), np.maximum(i, j)
        return np.where(i == j, 0, pairs[low * (2 * n - low - 3) // 2 + high - 1])

    return measure
