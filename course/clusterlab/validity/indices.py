"""Numbers that say how well a partition fits, and can be compared across different k."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Counts, Labels, Matrix
from .._progress import progress
from ..data.coercion import as_labels
from ..data.points import as_points
from ..partition.criterion import barycentres, exact_origin, shares, squared_distances

MOST_CLUSTERS = 10_000
MOST_FOR_GOODMAN_KRUSKAL, MOST_FOR_SILHOUETTE = 10_000, 100_000  # points


def _partition(
    X: ArrayLike, labels: ArrayLike, most: int | None = None
) -> tuple[Matrix, Labels, Counts]:
    points = as_points(X)
    if most is not None and len(points) > most:
        raise ValueError(
            f"This index looks at every pair, so it takes up to {most:,} points, "
            f"and the data has {len(points):,}. Take a sample."
        )
    _, codes, sizes = np.unique(
        as_labels(labels, len(points)), return_inverse=True, return_counts=True
    )
    if not 2 <= len(sizes) <= MOST_CLUSTERS:
        raise ValueError(
            f"This index compares clusters, so it needs from 2 to {MOST_CLUSTERS:,}, "
            f"and the labels make {len(sizes):,}."
        )
    return points - exact_origin(points), codes, sizes


def davies_bouldin(X: ArrayLike, labels: ArrayLike) -> float:
    """Return the mean, over the clusters, of the worst (σi + σj) / ‖gi − gj‖. Lower is better.

    σ is the mean distance from a cluster's points to its centre (Davies and Bouldin 1979). Two
    clusters with the same centre make it infinite.

    >>> davies_bouldin([0, 2, 10, 14], [0, 0, 1, 1]) == (1 + 2) / 11
    True
    """
    points, codes, sizes = _partition(X, labels)
    centres = barycentres(points, codes, len(sizes))
    radii = np.bincount(codes, np.sqrt(shares(points, codes, centres))) / sizes
    gaps = np.sqrt(squared_distances(centres, centres))
    ratios = np.divide(radii[:, None] + radii, gaps, out=np.full_like(gaps, np.inf), where=gaps > 0)
    np.fill_diagonal(ratios, 0)
    return float(ratios.max(axis=1).mean())


def goodman_kruskal(X: ArrayLike, labels: ArrayLike) -> float:
    """Return (S⁺ − S⁻) / (S⁺ + S⁻), from −1 to 1. Higher is better.

    Each distance within a cluster is compared with each distance between clusters. S⁺ counts the
    times that it is shorter, and S⁻ the times that it is longer (Goodman and Kruskal 1954). With
    nothing but ties to compare, the result is 0.

    >>> goodman_kruskal([0, 2, 10, 14], [0, 0, 1, 1])
    1.0
    """
    from scipy.spatial.distance import pdist

    points, codes, _ = _partition(X, labels, MOST_FOR_GOODMAN_KRUSKAL)
    distances = pdist(points)
    together = np.concatenate([codes[i + 1 :] == code for i, code in enumerate(codes)])
    inside, across = np.sort(distances[together]), np.sort(distances[~together])
    longer = int(np.searchsorted(across, inside, side="left").sum())
    shorter = int((len(across) - np.searchsorted(across, inside, side="right")).sum())
    return (shorter - longer) / (shorter + longer) if shorter + longer else 0.0


def silhouette(X: ArrayLike, labels: ArrayLike) -> float:
    """Return the mean over the points of (b − a) / max(a, b), from −1 to 1. Higher is better.

    a is a point's mean distance to the rest of its cluster, and b its least mean distance to
    another cluster (Rousseeuw 1987). A point that is alone scores 0.

    >>> round(silhouette([0, 2, 10, 14], [0, 0, 1, 1]), 3)
    0.72
    """
    points, codes, sizes = _partition(X, labels, MOST_FOR_SILHOUETTE)
    by_cluster, starts = points[codes.argsort(kind="stable")], sizes.cumsum() - sizes
    length, total = max(4_000_000 // len(points), 1), 0.0
    for first in progress(range(0, len(points), length), "blocks"):
        own = codes[first : first + length]
        rows = np.arange(len(own))
        sums = np.add.reduceat(
            np.sqrt(squared_distances(points[first : first + length], by_cluster)), starts, axis=1
        )
        a = sums[rows, own] / np.maximum(sizes[own] - 1, 1)
        sums[rows, own] = np.inf
        b = (sums / sizes).min(axis=1)
        scored = (sizes[own] > 1) & (np.maximum(a, b) > 0)
        total += float(((b - a)[scored] / np.maximum(a, b)[scored]).sum())
    return total / len(points)
