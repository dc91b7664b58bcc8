"""k-medians: Lloyd's loop, with city-block distances and coordinate-wise medians."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Labels, Matrix, Seed, Vector
from .criterion import Norm
from .lloyd import alternate
from .problem import validate
from .results import Clustering


def city_block(points: Matrix, centres: Matrix) -> Matrix:
    """Return the sum of the absolute differences from each point to each centre."""
    from scipy.spatial.distance import cdist

    return cdist(points, centres, "cityblock")


def medians(points: Matrix, labels: Labels, k: int) -> Matrix:
    """Return the median of each column in each cluster."""
    return np.array([np.median(points[labels == c], axis=0) for c in range(k)])


def _assign(points: Matrix, centres: Matrix) -> Labels:
    # Ties are the rule here, not the exception, and must not be left to rounding.
    distances = city_block(points, centres)
    return (distances <= distances.min(axis=1, keepdims=True) * (1 + 1e-12)).argmax(axis=1)


def _shares(points: Matrix, labels: Labels, centres: Matrix) -> Vector:
    return np.abs(points - centres[labels]).sum(axis=1)


L1 = Norm(_assign, medians, _shares)


def kmedians(
    X: ArrayLike,
    k: int,
    *,
    init: str | ArrayLike = "k-means++",
    labels: ArrayLike | None = None,
    restarts: int = 1,
    seed: Seed = None,
    empty: str = "split",
    max_iter: int = 1000,
    tol: float = 0,
) -> Clustering:
    """Split the points into k clusters whose centres are medians, which resist outliers.

    This is Lloyd's loop with two changes. The distance is the city-block distance, which adds up
    the absolute differences in all the columns. And a centre is the median of each column.

    Parameters
    ----------
    X, k, init, labels, restarts, seed, empty, max_iter, tol
        As for `lloyd`.

    Returns
    -------
    Clustering
        Its `.inertia` is the sum of the city-block distances to the centres, not squared. Its
        `.predict` uses the city-block distance too.

    Examples
    --------
    >>> kmedians([0, 1, 2, 3, 100], 1).centres.tolist()
    [[2.0]]
    """
    problem = validate(X, k, init, labels, seed, empty, max_iter, tol, L1)
    return problem.best_of(restarts, alternate)
