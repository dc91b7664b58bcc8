"""k-medians: Lloyd's loop, with city-block distances and coordinate-wise medians."""

import numpy as np

from .._arrays import Labels, Matrix, Vector
from .criterion import Norm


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
