"""Numbers that say how well a partition fits, and can be compared across different k."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..data.points import points_to_cluster
from ..partition.criterion import barycentres, shares, squared_distances
from .clustered import clustered, unit_free

MOST_FOR_GOODMAN_KRUSKAL = 10_000  # points


def davies_bouldin(X: ArrayLike, labels: ArrayLike) -> float:
    """Compare the clusters' widths with the gaps between them. Lower is better.

    Let gi be the barycentre of cluster i, and σi the mean distance from its points to gi. For each
    cluster i, take the largest ratio (σi + σj) / ‖gi − gj‖ over the other clusters j. The index is
    the mean of these ratios (Davies and Bouldin 1979).

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, one in each row.
    labels : list or array
        The cluster of each point, as a number or a name. There must be at least two clusters.
        Points with the label -1 are noise, and are left out.

    Returns
    -------
    float
        0 or more. It is infinite if two clusters have the same barycentre.

    Examples
    --------
    >>> davies_bouldin([0, 2, 10, 14], [0, 0, 1, 1]) == (1 + 2) / 11
    True
    """
    points = points_to_cluster(X)
    rows, codes, sizes = clustered(labels, len(points))
    points = unit_free(points[rows])
    centres = barycentres(points, codes, len(sizes))
    radii = np.bincount(codes, np.sqrt(shares(points, codes, centres))) / sizes
    gaps = np.sqrt(squared_distances(centres, centres))
    ratios = np.divide(radii[:, None] + radii, gaps, out=np.full_like(gaps, np.inf), where=gaps > 0)
    np.fill_diagonal(ratios, 0)
    return float(ratios.max(axis=1).mean())


def goodman_kruskal(X: ArrayLike, labels: ArrayLike) -> float:
    """Measure how often distances within clusters are the shorter ones. Higher is better.

    Each distance within a cluster is compared with each distance between two clusters. S⁺ counts
    the times that the distance within is shorter, and S⁻ the times that it is longer. The index is
    (S⁺ − S⁻) / (S⁺ + S⁻) (Goodman and Kruskal 1954).

    Parameters
    ----------
    X : Table, DataFrame, array or list of rows
        The points, one in each row.
    labels : list or array
        The cluster of each point, as a number or a name. There must be at least two clusters.
        Points with the label -1 are noise, and are left out.

    Returns
    -------
    float
        From −1 to 1. Ties are not counted, and if there are only ties the result is 0.

    Examples
    --------
    >>> goodman_kruskal([0, 2, 10, 14], [0, 0, 1, 1])
    1.0
    """
    from scipy.spatial.distance import pdist

    points = points_to_cluster(X)
    rows, codes, _ = clustered(labels, len(points), MOST_FOR_GOODMAN_KRUSKAL)
    distances = pdist(unit_free(points[rows]))
    together = np.concatenate([codes[i + 1 :] == code for i, code in enumerate(codes)])
    inside, across = np.sort(distances[together]), np.sort(distances[~together])
    longer = int(np.searchsorted(across, inside, side="left").sum(dtype=np.int64))
    shorter = int((len(across) - np.searchsorted(across, inside, side="right")).sum(dtype=np.int64))
    return (shorter - longer) / (shorter + longer) if shorter + longer else 0.0
