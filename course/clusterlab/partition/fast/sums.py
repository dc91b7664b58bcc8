"""The sum of each cluster's points, without a Python loop over the clusters."""

from typing import Any

import numpy as np

from ..._arrays import Labels, Matrix
from ..._platform import IN_BROWSER

MANY = 8000  # numbers, from which a sparse product repays the time to set it up


def cluster_sums(points: Matrix, labels: Labels, k: int) -> Matrix:
    """Return `points[labels == c].sum(axis=0)` for each c.

    Each of the three ways adds the points in the table's order, so all give the same last bits.
    """
    n, p = points.shape
    if points.size >= MANY and p > 1 and not IN_BROWSER:  # there, SciPy is a long download
        from scipy.sparse import csc_array

        return csc_array((np.ones(n), labels, np.arange(n + 1)), shape=(k, n)) @ points
    sums: Any
    if p < 5:
        sums = np.array([np.bincount(labels, column, k) for column in points.T])
        return sums.T.copy()
    sums = np.bincount((labels[:, None] * p + np.arange(p)).ravel(), points.ravel(), k * p)
    return sums.reshape(k, p)
