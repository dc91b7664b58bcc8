"""Distances in NumPy alone, so that k-means in a browser does not wait for SciPy's download."""

import numpy as np

from ..._arrays import Matrix

BLOCK = 2**17  # differences held at a time


def squared_by_columns(points: Matrix, centres: Matrix) -> Matrix:
    """Return SciPy's `cdist(points, centres, "sqeuclidean")`, adding the columns in its order."""
    squared = np.empty((len(points), len(centres)))
    rows = max(BLOCK // max(centres.size, 1), 1)
    with np.errstate(over="ignore", invalid="ignore"):
        for first in range(0, len(points), rows):
            some = points[first : first + rows]
            gaps = np.subtract(some.T[:, :, None], centres.T[:, None, :], dtype=float, order="C")
            np.square(gaps, out=gaps).sum(axis=0, out=squared[first : first + rows])
    return squared
